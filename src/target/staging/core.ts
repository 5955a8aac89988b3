export interface CoreTraits {
  readonly keyHash: 'murmur2' | 'siphash';
  /** What a full dict makes room for. The two differ only after a fork has let it overfill. */
  readonly dictGrowth: 'twice-the-entries' | 'one-more';
  /**
   * Whether a dict shrinks only when a command or the cron job asks, or on every delete. The second kind also spends a
   * lookup's rehash step on the bucket that it looks at.
   */
  readonly dictResizing: 'on-request' | 'automatic';
  /** Whether a dict's rehash stands still during a fork. */
  readonly forkHoldsRehash: boolean;
  /** Whether a bucket table's rehash skips empty buckets, ends with its last entry and can give up a shrink. */
  readonly bucketsRehashEagerly: boolean;
  /** Whether the string that `SETRANGE` or `SETBIT` makes is grown from an empty one, and so has spare capacity. */
  readonly zeroedStringsGrow: boolean;
  /** Whether a short `raw` string gives up capacity of more than a tenth of its length when it is stored. */
  readonly trimsShortStrings: boolean;
  /**
   * A long argument is the client's input buffer, taken over. That was made twice as large as needed and is trimmed to
   * a new header or under its old one, or was made to fit.
   */
  readonly longArguments: 'trimmed' | 'trimmed-under-old-header' | 'fitted';
  /** Whether an SDS that is trimmed takes the allocator's rounding as capacity again. */
  readonly trimKeepsRounding: boolean;
  /** Whether a key object that replaces one with a TTL gets a slot for an expiry even though the TTL is dropped. */
  readonly overwriteKeepsExpirySlot: boolean;
  /** Whether 0 to 9999 reach the keyspace as shared objects, which are copied into a new key object. */
  readonly integersArriveShared: boolean;
  /** Whether cluster mode knows of databases other than 0. */
  readonly clusterDatabases: boolean;
  /** What the error for an unknown command shows of it. */
  readonly unknownCommandError: 'name' | 'backquoted-arguments' | 'quoted-arguments';
}

/** 'redis-3.0' gives every trait; each later release gives what changed. */
export const CORE: Readonly<Record<string, Partial<CoreTraits>>> = {
  'redis-3.0': {
    keyHash: 'murmur2',
    dictGrowth: 'twice-the-entries',
    dictResizing: 'on-request',
    forkHoldsRehash: false,
    bucketsRehashEagerly: false,
    zeroedStringsGrow: true,
    trimsShortStrings: true,
    longArguments: 'trimmed',
    trimKeepsRounding: false,
    overwriteKeepsExpirySlot: false,
    integersArriveShared: false,
    clusterDatabases: false,
    unknownCommandError: 'name',
  },
  'redis-3.2': { zeroedStringsGrow: false },
  'redis-4.0': {
    keyHash: 'siphash',
    longArguments: 'trimmed-under-old-header',
    unknownCommandError: 'backquoted-arguments',
  },
  'redis-6.0': { forkHoldsRehash: true },
  'redis-6.2': { dictGrowth: 'one-more' },
  'redis-7.0': { longArguments: 'fitted', unknownCommandError: 'quoted-arguments' },
  'redis-7.2': { trimsShortStrings: false },
  'redis-7.4': { dictResizing: 'automatic' },
  'redis-8.2': { trimKeepsRounding: true, integersArriveShared: true },
  'valkey-8.0': { trimKeepsRounding: true, dictResizing: 'automatic' },
  'valkey-8.1': { overwriteKeepsExpirySlot: true },
  'valkey-9.0': { clusterDatabases: true },
  'valkey-9.1': { bucketsRehashEagerly: true },
};
