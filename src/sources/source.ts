/** What every source of keys offers, whether it is a dump, a script, a dataset or a live server. */
import type { KeyRecord } from '../memory/key-record.js';
import type { RepeatSink } from '../memory/repeat-sink.js';
import type { ScanSummary } from '../memory/scan-summary.js';
import type { Target } from '../target/target.js';

export interface Source {
  /** As the user named it, without any password. */
  readonly name: string;
  /** The request, completed from what the source says of itself. */
  readonly target: Target;
  /** The clock in Unix milliseconds, final by the time that the first key is visited. */
  readonly now: number;
  /** Visits every key once and releases the source. */
  scan(visit: (record: KeyRecord) => void, options?: ScanOptions): Promise<ScanSummary>;
}

export interface ScanOptions {
  /** Fill in `serializedLength` and `dumpSha1`. */
  readonly serialize?: boolean;
  /** Other targets that the visitor will size shapes for: a list's nodes are packed for each while it streams by. */
  readonly alsoFor?: readonly Target[];
  /** Lets a dump count keys that repeat a visited one, instead of visiting each. */
  readonly repeats?: RepeatSink;
  /** Awaited many times a second. It lets signals in, draws progress, and holds the scan back for a slow consumer. */
  readonly breathe?: (progress: Progress) => Promise<void>;
}

export interface Progress {
  readonly unit: 'bytes' | 'keys';
  readonly done: number;
  /** Null for a pipe. */
  readonly total: number | null;
}
