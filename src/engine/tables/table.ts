/**
 * What Redis's dict and Valkey's bucket table have in common. Both resize a step at a time, and each `find`, `add` and
 * `remove` takes such a step. So a command must make the same calls as the server, or its tables end in another state.
 */
import type { Meter } from '../../memory/meter.js';

export class Entry<V> {
  /** The next entry of a dict's chain. */
  next: Entry<V> | null = null;

  constructor(
    readonly key: string,
    public value: V,
    readonly hash: number,
  ) {}
}

/** What a table is for. That decides its kind and the shape of its entries on each profile. */
export type TableUse = 'keys' | 'expires' | 'hash' | 'set' | 'zset';

export interface Table<V> {
  readonly size: number;
  readonly rehashing: boolean;
  /** The buckets of the table in use, and of the one that a rehash is filling (else 0). */
  readonly bucketCounts: readonly [number, number];
  find(key: string): Entry<V> | undefined;
  /** Looks without a rehash step, for questions that the server does not ask. */
  peek(key: string): Entry<V> | undefined;
  /** Adds the key and returns undefined, or returns the entry that already has it and leaves that as it is. */
  add(key: string, value: V): Entry<V> | undefined;
  /** Removes the key. Where the profile's table shrinks by itself on a delete, this one does too. */
  remove(key: string): Entry<V> | undefined;
  /** Makes room for `count` entries, as `dictExpand` and `hashtableExpand` do. */
  expand(count: number): void;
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
  /** Visits the entries at one cursor position and returns the next cursor, or 0 at the end. */
  scan(cursor: number, visit: (entry: Entry<V>) => void): number;
  /** Any entry. The table must not be empty. */
  random(): Entry<V>;
  /** Lists the table's own allocations (its struct, buckets and entries), but not keys or values. */
  measure(meter: Meter): void;
}
