/** The hash tables of a release: what they cost, and when they grow, shrink and rehash. */

/** What a table is for. That decides the shape of its entries. */
export type TableUse = 'keys' | 'expires' | 'hash' | 'set' | 'zset';

export interface TableTraits {
  /** Chained entries, or Valkey's buckets of seven. */
  readonly table: 'dict' | 'buckets';
  readonly tableStructBytes: number;
  /** What the struct carries besides, by use. */
  readonly tableMetadataBytes: Readonly<Record<TableUse, number>>;
  /** The dicts without values: a bucket points straight at its last element, and only the others need an entry. */
  readonly bareDicts: readonly TableUse[];

  readonly keyHash: 'murmur2' | 'siphash';
  /** What a full dict makes room for. The two differ only after a fork has let it overfill. */
  readonly dictGrowth: 'twice-the-entries' | 'one-more';
  /**
   * Whether a dict shrinks only when a command or the cron job asks, or on every delete. The second kind also spends a
   * lookup's rehash step on the bucket that it looks at.
   */
  readonly dictResizing: 'on-request' | 'automatic';
  /** Whether a request for room while a rehash runs finishes that rehash, instead of being refused. */
  readonly expandFinishesRehash: boolean;
  /** Whether a dict's rehash stands still during a fork. */
  readonly forkHoldsRehash: boolean;
  /** Whether a bucket table's rehash skips empty buckets, ends with its last entry and can give up a shrink. */
  readonly bucketsRehashEagerly: boolean;
}
