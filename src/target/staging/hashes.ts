/**
 * The table operations that storing one element takes. Each may move a rehash on, and an add may start one. `link`
 * looks the element up once, and again only if making room for it started a rehash.
 */
export type InsertCalls = 'add-then-find' | 'find-then-add' | 'add' | 'link';

export interface HashesTraits {
  readonly hashInsert: InsertCalls;
  readonly setInsert: InsertCalls;
  /** Whether `HSET` and `SADD` count their arguments first, and go straight to a table that is big enough. */
  readonly sizesForArguments: boolean;
  /** Whether `HDEL` and `SREM` shrink a table only once, at their end. */
  readonly deletesShrinkOnce: boolean;
  /** Whether `HINCRBY` and `HINCRBYFLOAT` convert a pack for a long field or result, as `HSET` does. */
  readonly incrementsConvertHash: boolean;
  /** Whether `HSETNX` converts a pack for a long value even if the field exists. */
  readonly setnxConvertsFirst: boolean;
  /** Whether a load appends the pair that is too long to the pack, and converts only then. */
  readonly loadPacksLongPair: boolean;
  /** Whether `SINTER` checks the types of the keys that follow a missing one. */
  readonly intersectionChecksAllKeys: boolean;

  /** What keeps a hash's fields in the order of their TTLs. */
  readonly fieldExpiry: 'none' | 'ebuckets' | 'vset';
  /** The `listpackEx` struct, and what a dict's metadata grows by at the first TTL. */
  readonly fieldExpiryHeaderBytes: number;
  /** The writes after which a field that has lost its TTL still has the room for one. */
  readonly expirySlotOutlives: 'no-write' | 'increments' | 'every-write';
  /** Whether the field TTL commands want `FIELDS` at a fixed place, take options anywhere, or search for `FIELDS`. */
  readonly fieldSyntax: 'fixed' | 'free' | 'searched';
  /** Whether cluster mode keeps the hashes that have field TTLs in an index for each slot. */
  readonly indexesHashesBySlot: boolean;
  /** Whether the `serializedlength` of a hash includes the eight-byte times in it. */
  readonly countsSerializedTimes: boolean;
}

/** 'redis-3.0' gives every trait; each later release gives what changed. */
export const HASHES: Readonly<Record<string, Partial<HashesTraits>>> = {
  'redis-3.0': {
    hashInsert: 'add-then-find',
    setInsert: 'add',
    sizesForArguments: false,
    deletesShrinkOnce: false,
    incrementsConvertHash: false,
    setnxConvertsFirst: true,
    loadPacksLongPair: true,
    intersectionChecksAllKeys: false,
    fieldExpiry: 'none',
    fieldExpiryHeaderBytes: 0,
    expirySlotOutlives: 'no-write',
    fieldSyntax: 'fixed',
    indexesHashesBySlot: false,
    countsSerializedTimes: false,
  },
  'redis-4.0': { hashInsert: 'find-then-add' },
  'redis-5.0': { loadPacksLongPair: false },
  'redis-6.0': { intersectionChecksAllKeys: true },
  'redis-7.0': { incrementsConvertHash: true, setnxConvertsFirst: false },
  'redis-7.2': { hashInsert: 'add', sizesForArguments: true },
  'redis-7.4': { fieldExpiry: 'ebuckets', fieldExpiryHeaderBytes: 32, expirySlotOutlives: 'increments' },
  'redis-8.0': { hashInsert: 'find-then-add', expirySlotOutlives: 'every-write' },
  'redis-8.2': { hashInsert: 'link', setInsert: 'link', fieldExpiryHeaderBytes: 24 },
  'redis-8.4': { indexesHashesBySlot: true },
  'redis-8.6': { expirySlotOutlives: 'no-write', fieldSyntax: 'free' },
  'redis-8.8': { deletesShrinkOnce: true },
  'valkey-9.0': { fieldExpiry: 'vset', fieldSyntax: 'searched', indexesHashesBySlot: true },
  'valkey-9.1': { deletesShrinkOnce: true, countsSerializedTimes: true },
};
