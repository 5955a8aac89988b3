export interface OrderedTraits {
  /** Whether a 5-byte prevlen stays wide when an entry of under 4 bytes is put before it. */
  readonly ziplistKeepsWidePrevlen: boolean;
  /** Whether a ziplist entry is overwritten by a value of equal size, instead of deleted and inserted. */
  readonly ziplistReplacesInPlace: boolean;
  /** Whether a listpack entry of exactly 2^14 - 1, 2^21 - 1 or 2^28 - 1 bytes takes one more byte of backlen. */
  readonly listpackWidensBacklenEarly: boolean;
  /** How a score is written into a pack. */
  readonly scoreFormat: 'printf' | 'printf-long' | 'grisu';
  /** How a double is written into a reply. */
  readonly replyDoubleFormat: 'printf' | 'grisu';
  /** Which list elements get a node with no pack around them: none, those of 1 GiB, or those that no node could hold. */
  readonly plainListNodes: 'never' | 'huge' | 'over-node-limit';
  /** Whether a merge of two list nodes expects to save a listpack's header. Otherwise it is a ziplist's. */
  readonly mergeCountsListpackHeader: boolean;
  /** Whether list-compress-depth is applied with the count of nodes from before a node was added or removed. */
  readonly quicklistDepthLags: boolean;
  /** Whether a new list node is compressed at once, and one in which a read has stopped is compressed again. */
  readonly quicklistAlwaysRecompresses: boolean;
  /** Whether an insert at either edge of a full list node goes beside the node, instead of splitting it. */
  readonly quicklistSeesBothEdges: boolean;
  /** Whether the list that `SORT … STORE` makes follows the list settings, instead of the built-in defaults. */
  readonly sortStoreFollowsSettings: boolean;
  /** What `ZADD` looks at to choose an encoding before it adds anything. */
  readonly zaddForesees: 'first-member' | 'count' | 'count-and-longest';
  /** Whether the member that takes a pack over its limit is added to the pack, and converted with it. */
  readonly zsetConvertsAfterAdding: boolean;
  /** Whether adding a member uses the place that the search for it found, and so takes no second rehash step. */
  readonly zsetAddReusesLookup: boolean;
  /** Whether removing a member searches for it first, and so takes two rehash steps. */
  readonly zsetRemoveLooksFirst: boolean;
  /** Whether `ZREM` shrinks the table once at its end, instead of after any member. */
  readonly zremShrinksOnce: boolean;
  /** Whether a union is gathered in the result's own table, instead of copied into one of the right size. */
  readonly unionGrowsItsResult: boolean;
  /** Whether a dump holds a skiplist's scores as doubles, instead of text. */
  readonly savesBinaryScores: boolean;
  /** How a longitude or latitude is written into a reply. */
  readonly coordinateFormat: 'fixed' | 'grisu';
}

/** 'redis-3.0' gives every trait; each later release gives what changed. */
export const ORDERED: Readonly<Record<string, Partial<OrderedTraits>>> = {
  'redis-3.0': {
    ziplistKeepsWidePrevlen: false,
    ziplistReplacesInPlace: false,
    listpackWidensBacklenEarly: true,
    scoreFormat: 'printf',
    replyDoubleFormat: 'printf',
    plainListNodes: 'never',
    mergeCountsListpackHeader: false,
    quicklistDepthLags: true,
    quicklistAlwaysRecompresses: false,
    quicklistSeesBothEdges: false,
    sortStoreFollowsSettings: false,
    zaddForesees: 'first-member',
    zsetConvertsAfterAdding: true,
    zsetAddReusesLookup: false,
    zsetRemoveLooksFirst: true,
    zremShrinksOnce: false,
    unionGrowsItsResult: false,
    savesBinaryScores: false,
    coordinateFormat: 'fixed',
  },
  'redis-3.2': { ziplistKeepsWidePrevlen: true },
  'redis-4.0': { zsetRemoveLooksFirst: false, savesBinaryScores: true },
  'redis-5.0': { zsetConvertsAfterAdding: false },
  'redis-6.2': { ziplistReplacesInPlace: true, quicklistDepthLags: false },
  'redis-7.0': {
    scoreFormat: 'printf-long',
    plainListNodes: 'huge',
    quicklistAlwaysRecompresses: true,
    quicklistSeesBothEdges: true,
  },
  'redis-7.2': {
    scoreFormat: 'grisu',
    replyDoubleFormat: 'grisu',
    mergeCountsListpackHeader: true,
    zaddForesees: 'count',
  },
  'redis-7.4': { plainListNodes: 'over-node-limit', sortStoreFollowsSettings: true },
  'redis-8.0': { unionGrowsItsResult: true, coordinateFormat: 'grisu' },
  'redis-8.6': { zsetAddReusesLookup: true },
  'redis-8.8': { listpackWidensBacklenEarly: false, zremShrinksOnce: true },
  'valkey-8.0': {
    plainListNodes: 'over-node-limit',
    sortStoreFollowsSettings: true,
    zaddForesees: 'count-and-longest',
    unionGrowsItsResult: true,
  },
  'valkey-9.1': { listpackWidensBacklenEarly: false, zremShrinksOnce: true },
};
