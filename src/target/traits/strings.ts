/** How a release keeps a string, and the bitmaps and HyperLogLogs that are strings. */

export interface StringTraits {
  /** How an SDS header is picked; see `encodings/sds.ts`. */
  readonly sdsHeader: 'len-and-free' | 'by-length' | 'by-allocation';
  /** Whether an SDS takes the allocator's rounding as capacity. */
  readonly sdsKeepsRounding: boolean;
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

  /** The longest string that is made in one allocation with its object header. */
  readonly embstrLimit: number;
  /**
   * When 0 to 9999 point to objects that all keys share. An LRU or LFU policy needs a header for each key, and turns
   * sharing off; the oldest releases forget that while they load a dump.
   */
  readonly sharedIntegers: 'unless-evicting-after-load' | 'unless-evicting' | 'never';
  /** Whether an `embstr` that turns out to be an integer keeps its allocation. */
  readonly integersKeepEmbstr: boolean;
  /** Whether 0 to 9999 reach the keyspace as shared objects, which are copied into a new key object. */
  readonly integersArriveShared: boolean;
  /** Whether the members of an expanded collection are whole objects, not bare strings. */
  readonly elementsAreObjects: boolean;

  /** How a sparse HyperLogLog's string grows: by doubling, or by 300 bytes at most, with or without the rounding. */
  readonly hllGrowth: 'greedy' | 'stepped' | 'stepped-and-rounded';
  readonly hllEstimator: 'bias-corrected' | 'loglog-beta' | 'ertl';
  /** Whether `PFMERGE` of sparse values gives a sparse one. */
  readonly hllMergeKeepsSparse: boolean;
  /** Whether `BITCOUNT` answers zero for negative ends in the wrong order, even where both lie before the string. */
  readonly bitCountRefusesBackwardRange: boolean;
  /** Whether `BITCOUNT` and `BITPOS` check their arguments before they look the key up. */
  readonly bitRangeParsedFirst: boolean;
}
