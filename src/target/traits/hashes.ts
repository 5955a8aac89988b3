/** How a release keeps hashes, the TTLs of their fields, and sets. */

/**
 * The table operations that storing one element takes. Each may move a rehash on, and an add may start one. `link`
 * looks the element up once, and again only if making room for it started a rehash.
 */
export type InsertCalls = 'add-then-find' | 'find-then-add' | 'add' | 'link';

export interface HashTraits {
  /** A hash's field and value: two strings, the same with a field that can carry metadata, or one entry. */
  readonly hashEntry: 'two-strings' | 'mstr-field' | 'entry';
  readonly hashInsert: InsertCalls;
  /** Whether a table is made big enough before a pack is converted into it. */
  readonly presizesConvertedHash: boolean;
  /** What a load makes room for when it expands a hash: nothing, the fields still to come, or all of them. */
  readonly loadPresizesHash: 'never' | 'remaining' | 'all';
  /** Whether a load appends the pair that is too long to the pack, and converts only then. */
  readonly loadPacksLongPair: boolean;
  /** Whether `HINCRBY` and `HINCRBYFLOAT` convert a pack for a long field or result, as `HSET` does. */
  readonly incrementsConvertHash: boolean;
  /** Whether `HSETNX` converts a pack for a long value even if the field exists. */
  readonly setnxConvertsFirst: boolean;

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

  /** Whether a small set of strings is a listpack. */
  readonly packsSets: boolean;
  readonly setInsert: InsertCalls;
  readonly presizesSpoiledSet: boolean;
  /** Whether `SINTER` checks the types of the keys that follow a missing one. */
  readonly intersectionChecksAllKeys: boolean;

  /** Whether `HSET` and `SADD` count their arguments first, and go straight to a table that is big enough. */
  readonly sizesForArguments: boolean;
  /** Whether `HDEL` and `SREM` shrink a table only once, at their end. */
  readonly deletesShrinkOnce: boolean;
}
