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
}

/** 'redis-3.0' gives every trait; each later release gives what changed. */
export const ORDERED: Readonly<Record<string, Partial<OrderedTraits>>> = {
  'redis-3.0': {
    ziplistKeepsWidePrevlen: false,
    ziplistReplacesInPlace: false,
    listpackWidensBacklenEarly: true,
    scoreFormat: 'printf',
    replyDoubleFormat: 'printf',
  },
  'redis-3.2': { ziplistKeepsWidePrevlen: true },
  'redis-6.2': { ziplistReplacesInPlace: true },
  'redis-7.0': { scoreFormat: 'printf-long' },
  'redis-7.2': { scoreFormat: 'grisu', replyDoubleFormat: 'grisu' },
  'redis-8.8': { listpackWidensBacklenEarly: false },
  'valkey-9.1': { listpackWidensBacklenEarly: false },
};
