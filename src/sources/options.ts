/** How to read a source. Plain data, so that it can go to a worker thread. */
import type { TargetRequest } from '../target/target.js';
import type { Share } from './dump-share.js';
import type { LiveOptions } from './live/options.js';

export const DATASET_TYPES = ['hash', 'string', 'list', 'set', 'zset'] as const;
export type DatasetType = (typeof DATASET_TYPES)[number];

/** How the rows of a CSV, TSV, JSON or NDJSON file become keys. A template names columns in braces: `user:{id}`. */
export interface DatasetMapping {
  readonly as: DatasetType;
  readonly key: string;
  /** A column or a template: the string, element or member. For a hash, the columns to keep, with commas. */
  readonly value?: string;
  /** The column that holds a sorted set's score. */
  readonly score?: string;
  readonly ttlSeconds?: number;
  /** The character between a table's cells, where it cannot be told from the file. */
  readonly delimiter?: string;
}

export interface SourceOptions {
  readonly target?: TargetRequest;
  /** The clock in Unix milliseconds. By default the input's own. */
  readonly now?: number;
  /** Report what was read of damaged input, instead of failing. */
  readonly partial?: boolean;
  /** Fail at the first command that the server would reject, or that the engine does not implement. */
  readonly strict?: boolean;
  /** Decides what chance decides in a real server. */
  readonly seed?: number;
  readonly dataset?: DatasetMapping;
  /** The encoding of a script or dataset that is not UTF-8 and has no byte-order mark. `binary` keeps the bytes. */
  readonly encoding?: string;
  readonly live?: LiveOptions;
  /** Visit only one of the two disjoint parts of a dump's keys, so that threads can split it. */
  readonly share?: Share;
}
