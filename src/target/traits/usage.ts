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
