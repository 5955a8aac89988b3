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
  },
  'redis-3.2': { ziplistKeepsWidePrevlen: true },
  'redis-6.2': { ziplistReplacesInPlace: true },
  'redis-7.0': { scoreFormat: 'printf-long', plainListNodes: 'huge' },
  'redis-7.2': { scoreFormat: 'grisu', replyDoubleFormat: 'grisu', mergeCountsListpackHeader: true },
  'redis-7.4': { plainListNodes: 'over-node-limit' },
  'redis-8.8': { listpackWidensBacklenEarly: false },
  'valkey-8.0': { plainListNodes: 'over-node-limit' },
  'valkey-9.1': { listpackWidensBacklenEarly: false },
};
