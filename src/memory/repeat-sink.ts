import type { KeyRecord } from './key-record.js';

/**
 * Most keys of a large dump repeat an earlier one in all that a report sums. A visitor that offers this lets the source
 * count such keys, and hand them over in bulk instead of one by one.
 */
export interface RepeatSink {
  /** A number that only names of one pattern get, or -1. Three more bytes must follow the name. */
  groupOf(bytes: Uint8Array, words: DataView, start: number, end: number): number;
  /** A number below 256 that only keys in the same bands of time get. NaN and -1 mean none. */
  bandsOf(expiresAt: number, idle: number): number;
  /** Whether a key must be visited for its idle time or its frequency. */
  ranksByUse(idle: number, frequency: number, bytes: Uint8Array, start: number, end: number): boolean;
  /**
   * For a key that has just been visited: later keys of its size and length need no visit, unless their names sort
   * before the one returned. Null if all of them need one.
   */
  barForRepeatsOf(record: KeyRecord): Buffer | null;
  /** `count` keys like `record`, of whose name only the length is left. */
  addRepeats(record: KeyRecord, group: number, count: number): void;
  /** Set by the source. The sink calls it for what has been counted, before its groups change their meaning. */
  collect: () => void;
}
