/** The traits that decide which allocations a value makes, and what `MEMORY USAGE` says of them. */

/** What a table is for. That decides the shape of its entries. */
export type TableUse = 'keys' | 'expires' | 'hash' | 'set' | 'zset';

export interface LayoutTraits {
  /** How an SDS header is picked; see `encodings/sds.ts`. */
  readonly sdsHeader: 'len-and-free' | 'by-length' | 'by-allocation';
  /** Whether an SDS takes the allocator's rounding as capacity. */
  readonly sdsKeepsRounding: boolean;
  /** The longest string that is made in one allocation with its object header. */
  readonly embstrLimit: number;
  /**
   * When 0 to 9999 point to objects that all keys share. An LRU or LFU policy needs a header for each key, and turns
   * sharing off; the oldest releases forget that while they load a dump.
   */
  readonly sharedIntegers: 'unless-evicting-after-load' | 'unless-evicting' | 'never';
  /** Whether an `embstr` that turns out to be an integer keeps its allocation. */
  readonly integersKeepEmbstr: boolean;
  /** Whether the members of an expanded collection are whole objects, not bare strings. */
  readonly elementsAreObjects: boolean;

  /** Where a key's name lives: in an SDS of its own, inside its table entry, or inside the value's object. */
  readonly keyspaceEntry: 'dictEntry' | 'embeddedEntry' | 'kvobj';
  /** The largest key object that still takes a string value in. */
  readonly kvobjEmbedLimit: number;
  /** Whether that test counts the expiry. */
  readonly kvobjLimitCountsExpiry: boolean;
  /** Whether that test takes every name to have the smallest header. */
  readonly kvobjLimitRoundsName: boolean;
  /** Whether an embedded value starts where the pointer to it would be. */
  readonly kvobjReusesPointer: boolean;
  /** Whether eight bytes of rounding become a slot for a later expiry. */
  readonly kvobjClaimsRounding: boolean;
  /** Whether a load makes the key object first and gives it its expiry afterwards. */
  readonly loadAddsExpiryLater: boolean;

  /** Chained entries, or Valkey's buckets of seven. */
  readonly table: 'dict' | 'buckets';
  readonly tableStructBytes: number;
  /** What the struct carries besides, by use. */
  readonly tableMetadataBytes: Readonly<Record<TableUse, number>>;
  /** The dicts without values: a bucket points straight at its last element, and only the others need an entry. */
  readonly bareDicts: readonly TableUse[];
  /** Whether a table is made big enough before a pack is converted into it. */
  readonly presizesConvertedHash: boolean;
  readonly presizesConvertedZset: boolean;
  readonly presizesSpoiledSet: boolean;
  /** What a load makes room for when it expands a hash: nothing, the fields still to come, or all of them. */
  readonly loadPresizesHash: 'never' | 'remaining' | 'all';
  readonly loadPresizesZset: boolean;
  /** Whether a request for room while a rehash runs finishes that rehash, instead of being refused. */
  readonly expandFinishesRehash: boolean;
  /** Whether a keyspace table puts off a growth that would cross `maxmemory`, until it is badly overfull. */
  readonly growthMindsMaxmemory: boolean;
  /** Whether the cron job grows a keyspace table that is exactly full. */
  readonly cronGrowsFullTables: boolean;

  /** A hash's field and value: two strings, the same with a field that can carry metadata, or one entry. */
  readonly hashEntry: 'two-strings' | 'mstr-field' | 'entry';
  /** Whether a small set of strings is a listpack. */
  readonly packsSets: boolean;

  /** A list that has outgrown one pack, and whether a small one is a bare pack. */
  readonly list: 'linkedlist' | 'quicklist' | 'listpack-then-quicklist';
  readonly quicklistBytes: number;
  readonly quicklistNodeBytes: number;
  readonly quicklistLzfHeaderBytes: number;

  /** Zero where the header node is the list's struct. */
  readonly skiplistBytes: number;
  readonly skiplistLevels: number;
  /** A node's bytes besides its levels and its embedded member. */
  readonly skiplistNodeBytes: number;
  readonly skiplistEmbedsMember: boolean;

  readonly modules: boolean;

  /** How cluster mode finds the keys of a slot. */
  readonly slotIndex: 'skiplist' | 'radix-tree' | 'entry-links' | 'table-per-slot';

  /** Null where there is no `MEMORY USAGE`. */
  readonly usage: UsageRules | null;
}

/** What `MEMORY USAGE` counts for each part. */
export interface UsageRules {
  /** The header, the recorded capacity and the zero byte, or the whole allocation. */
  readonly sds: 'capacity' | 'allocated';
  /** A pack's or an intset's own size, or its whole allocation. */
  readonly pack: 'size' | 'allocated';
  /** An object that holds a string or a name: the string and two bytes, what was asked for, or the whole allocation. */
  readonly embstr: 'length' | 'requested' | 'allocated';
  /** An object that holds a name but no value. */
  readonly kvobj: 'header' | 'requested' | 'allocated';
  /** The name in the keyspace, or the client's argument in its place. */
  readonly name: 'stored' | 'argument';
  /** What cluster mode adds to each key. */
  readonly clusterBytes: number;
  /** Each element's dict entry: a flat figure whatever it really takes, or the truth. */
  readonly entry: Readonly<Record<'hash' | 'set' | 'zset', number | 'real'>>;
  /** A hash entry's parts as their headers record them, or their whole allocations. */
  readonly hashEntry: 'capacity' | 'allocated';
  /** Whether a sorted set's dict struct, list struct and header node count. */
  readonly zsetFrame: boolean;
  /** Whether quicklist and skiplist structs count with their rounding. */
  readonly roundsStructs: boolean;
  /** A sum that is divided by its count and multiplied again in floating point may lose one byte. */
  readonly averages: 'by-node' | 'by-element' | 'never';
}

/** The rules of the first release that has the command. */
export const FIRST_USAGE_RULES: UsageRules = {
  sds: 'capacity',
  pack: 'size',
  embstr: 'length',
  kvobj: 'header',
  name: 'argument',
  clusterBytes: 0,
  entry: { hash: 24, set: 24, zset: 24 },
  hashEntry: 'allocated',
  zsetFrame: false,
  roundsStructs: false,
  averages: 'by-node',
};
