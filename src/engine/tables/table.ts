/**
 * What Redis's dict and Valkey's bucket table have in common. Both resize a step at a time, and each `find`, `add` and
 * `remove` takes such a step. So a command must make the same calls as the server, or its tables end in another state.
 */
import type { Meter } from '../../memory/meter.js';
import type { TableState } from '../../memory/table.js';

export interface Entry<V> {
  readonly key: string;
  value: V;
}

export interface Table<V> {
  readonly size: number;
  readonly rehashing: boolean;
  /** The buckets of the table in use, and of the one that a rehash is filling (else 0). */
  readonly bucketCounts: readonly [number, number];
  /** The next bucket that the rehash will move, or -1. */
  readonly rehashIndex: number;
  find(key: string): Entry<V> | undefined;
  /** Looks without a rehash step, for questions that the server does not ask. */
  peek(key: string): Entry<V> | undefined;
  /** Adds the key and returns undefined, or returns the entry that already has it and leaves that as it is. */
  add(key: string, value: V): Entry<V> | undefined;
  /** Removes the key. Where the profile's table shrinks by itself on a delete, this one does too. */
  remove(key: string): Entry<V> | undefined;
  /** Makes room for `count` entries, as `dictExpand` and `hashtableExpand` do. */
  expand(count: number): void;
  /** Starts to grow a table that has no room for one more entry. `add` does so by itself. */
  growIfFull(): void;
  /** Starts to shrink a table that has become too empty: the check that commands make after they delete. */
  shrinkIfSparse(): void;
  /** Runs `work` with the shrinking on delete put off, and shrinks once afterwards if that is due. */
  withoutShrinking(work: () => void): void;
  /** Runs `work` with rehash steps put off, as a safe iterator does. */
  withoutRehashing(work: () => void): void;
  /** Takes up to `steps` rehash steps. */
  rehash(steps: number): void;
  /** Every entry in the server's order. The entry just given may be removed, inside `withoutRehashing`. */
  entries(): IterableIterator<Entry<V>>;
  /** Every entry, in an order that is much quicker to walk. The table must not change meanwhile. */
  unordered(): IterableIterator<Entry<V>>;
  /** The entries with one bucket index, in the table in use (0) or in the one being filled (1). */
  chain(table: 0 | 1, index: number): Entry<V>[];
  /** Visits the entries at one cursor position and returns the next cursor, or 0 at the end. */
  scan(cursor: number, visit: (entry: Entry<V>) => void): number;
  /** Any entry. The table must not be empty. */
  random(): Entry<V>;
  /** Its arrays and links as they stand. This walks the table. */
  state(): TableState;
  /**
   * Lists the allocations of a value's table (its struct, buckets and entries), but not keys or values. `extraBytes`
   * is metadata that the struct carries besides.
   */
  measure(meter: Meter, extraBytes?: number): void;
}
