/** The result of an analysis. It is plain JSON: what `analyze --format json` prints, what is saved, and what merges. */
import type { KeyType } from '../memory/key-record.js';
import type { ScanSummary } from '../memory/scan-summary.js';
import type { TargetName } from '../target/target.js';
import type { KeyFilter } from './filter.js';
import type { KeyRow } from './key-row.js';

export const SCHEMA_VERSION = 1;
/** The pattern row that holds whatever has no row of its own. */
export const OTHER_PATTERN = '(other)';

export interface Report {
  schemaVersion: number;
  /** Where sources differ, `server` and `allocator` list each name, and `config` has what they agree on. */
  target: TargetName;
  /** True if a source was not read to its end. `sources` says why. */
  partial: boolean;
  /** True if a source held commands that are not implemented. `sources` names them. */
  incomplete: boolean;
  /** Only where key names have been left out. */
  redacted?: true;
  /** Null if every key was counted. */
  filter: KeyFilter | null;
  /** The `--separator` that patterns were found with, or null for any punctuation. */
  separator: string | null;
  totals: Totals;
  /** Largest first. The rows sum to the totals. */
  patterns: PatternRow[];
  databases: DatabaseRow[];
  types: TypeRow[];
  encodings: EncodingRow[];
  /** Keys by their allocated bytes, in powers of two. */
  sizes: Band[];
  /** Keys by seconds left to live. Those without a TTL are the band named `none`. */
  ttls: Band[];
  /** Keys by seconds since their last use. Empty unless the source has idle times. */
  idle: Band[];
  bigKeys: KeyRow[];
  /** The keys longest unused, and those with the highest LFU counter, where the source has either. */
  idleKeys: KeyRow[];
  hotKeys: KeyRow[];
  /** The largest of the keys that just miss a compact encoding. Advice takes its examples from them. */
  nearMisses?: KeyRow[];
  /** Largest saving first. */
  advice: Advice[];
  /** A row a shard, in the order given. */
  sources: SourceRow[];
  warnings: string[];
}

export interface Usage {
  keys: number;
  allocated: number;
  /** Null where a server has no `MEMORY USAGE`. */
  memoryUsage: number | null;
}

export interface Totals extends Usage {
  /** `allocated` plus `keyspaceTables`: the growth of `used_memory` over an empty server. */
  usedMemory: number;
  /** These four sum to `allocated`. */
  payload: number;
  headers: number;
  spare: number;
  rounding: number;
  /** Zero under a filter, since the tables belong to no key. */
  keyspaceTables: number;
  /** Bytes of all key names. */
  keyBytes: number;
  keysWithTtl: number;
  /** The keys whose rows say `exact: false`, and their bytes. */
  estimatedKeys: number;
  estimatedAllocated: number;
  /** Keys that the clock has expired. They are in no other figure. */
  expiredKeys: number;
  expiredAllocated: number;
}

export interface PatternRow extends Usage {
  /** A glob that every key of the row matches, or `(other)`. */
  pattern: string;
  /** What `*` stands for: ids, told by their look; names, told by their number; or whatever `--pattern` was given. */
  origin: 'ids' | 'names' | 'given';
  payload: number;
  keyBytes: number;
  /** The sum of the keys' `length`. */
  length: number;
  keysWithTtl: number;
  allocatedWithTtl: number;
  estimatedKeys: number;
  /** The most `allocated` and the most `length` of any one key. */
  maxAllocated: number;
  maxLength: number;
  types: KeyType[];
  encodings: string[];
  /** Further sums that an analysis has attached, by name. Zeros are left out. */
  extra: Record<string, number>;
}

export interface DatabaseRow {
  db: number;
  keys: number;
  allocated: number;
  keysWithTtl: number;
}

/** Percentiles of `allocated`: exact up to 1 KiB, and above that at most 1/32 too high. */
export interface Percentiles {
  p50: number;
  p90: number;
  p99: number;
  max: number;
}

export interface TypeRow extends Usage, Percentiles {
  type: KeyType;
  length: number;
  /** The top keys by `allocated` and by `length`. */
  biggest: KeyRow[];
  longest: KeyRow[];
}

export interface EncodingRow extends Usage, Percentiles {
  type: KeyType;
  /** `hyperloglog`, or the name of a module's type. */
  subtype: string | null;
  encoding: string;
  length: number;
  histogram: Histogram;
}

/** Buckets of `allocated` in rising order, without the empty ones. */
export type Histogram = [upTo: number, keys: number, allocated: number][];

export interface Band {
  name: string;
  /** The band's inclusive upper limit, or null if it has none. */
  upTo: number | null;
  keys: number;
  allocated: number;
}

export interface Advice {
  /** A stable name for the kind of advice. */
  kind: string;
  /** The pattern that it is about, or null for the whole dataset. */
  pattern: string | null;
  keys: number;
  /** Bytes. */
  saves: number;
  /** Set where the saving is an upper bound. */
  atMost?: boolean;
  /** What was found, and what to do about it: a sentence each. */
  finding: string;
  action: string;
  /** A sentence on one of the keys. */
  example?: string;
}

export interface SourceRow extends ScanSummary {
  totals: Totals;
}
