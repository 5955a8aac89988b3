/**
 * A hash table that resizes without a pause. It keeps the old array of buckets beside the new one, and moves a little
 * with each operation. New entries go to the new array; a lookup tries both.
 *
 *     old  [ moved | moved | a→b |     | c ]        rehashIndex = 2
 *     new  [ d |   |   | e→f |   |   |   |   ]
 *
 * When to resize and how far a step goes is left to `Dict` and `BucketTable`.
 */
import type { Meter } from '../../memory/meter.js';
import { POINTER_BYTES } from '../../memory/string.js';
import { bucketBytes, meterTable, type TableState } from '../../memory/table.js';
import type { TableUse } from '../../target/layout.js';
import type { Runtime } from '../runtime.js';
import { Entry, type Table } from './table.js';

export type Buckets<V> = (Entry<V> | null)[];

const NO_BUCKETS: Buckets<never> = [];

export abstract class TwoTables<V> implements Table<V> {
  size = 0;
  rehashIndex = -1;
  protected current: Buckets<V> = NO_BUCKETS;
  protected filling: Buckets<V> = NO_BUCKETS;
  /** The entries that the rehash has still to move. */
  protected unmoved = 0;
  protected rehashPauses = 0;
  protected shrinkPauses = 0;

  constructor(
    protected readonly runtime: Runtime,
    readonly use: TableUse,
  ) {}

  abstract add(key: string, value: V): Entry<V> | undefined;
  abstract expand(count: number): void;
  abstract growIfFull(): void;
  abstract shrinkIfSparse(): void;
  abstract rehash(steps: number): void;
  /** The entries that a dict has allocated, or the child buckets of a bucket table. */
  protected abstract countLinks(): number;
  /** The rehash work that looking for `hash` pays for. */
  protected abstract stepOnLookup(hash: number): void;
  /** Puts an entry into its chain. */
  protected abstract link(buckets: Buckets<V>, entry: Entry<V>): void;
  protected abstract get shrinksOnRemove(): boolean;

  get rehashing(): boolean {
    return this.rehashIndex >= 0;
  }

  get bucketCounts(): readonly [number, number] {
    return [this.current.length, this.filling.length];
  }

  find(key: string): Entry<V> | undefined {
    if (this.size === 0) return undefined;
    const hash = this.runtime.hash(key);
    if (this.rehashIndex >= 0 && this.rehashPauses === 0) this.stepOnLookup(hash);
    return this.locate(key, hash);
  }

  peek(key: string): Entry<V> | undefined {
    return this.size === 0 ? undefined : this.locate(key, this.runtime.hash(key));
  }

  remove(key: string): Entry<V> | undefined {
    const entry = this.find(key);
    if (entry === undefined) return undefined;
    if (!unlink(this.current, entry)) unlink(this.filling, entry);
    else if (this.rehashing) this.unmoved--;
    this.size--;
    if (this.shrinksOnRemove) this.shrinkIfSparse();
    return entry;
  }

  withoutShrinking(work: () => void): void {
    this.shrinkPauses++;
    try {
      work();
    } finally {
      this.shrinkPauses--;
    }
    this.shrinkIfSparse();
  }

  withoutRehashing(work: () => void): void {
    this.rehashPauses++;
    try {
      work();
    } finally {
      this.rehashPauses--;
    }
  }

  *entries(): IterableIterator<Entry<V>> {
    for (let table = 0; table < 2; table++) {
      const buckets = table === 0 ? this.current : this.filling;
      for (let index = 0; index < buckets.length; index++) {
        for (let entry = buckets[index]; entry !== null; ) {
          const next = entry.next;
          yield entry;
          entry = next;
        }
      }
    }
  }

  chain(table: 0 | 1, index: number): Entry<V>[] {
    return chainFrom((table === 0 ? this.current : this.filling)[index]);
  }

  /**
   * The cursor counts with its bits reversed. A bucket that has been visited then stays visited when the table doubles
   * or halves between two calls, since the buckets that it splits into or merges with are its neighbours in that order.
   */
  scan(cursor: number, visit: (entry: Entry<V>) => void): number {
    if (this.size === 0) return 0;
    const growing = this.filling.length > this.current.length;
    const large = growing ? this.filling : this.current;
    const small = growing ? this.current : this.filling;
    const found = this.rehashing ? chainFrom(small[cursor & (small.length - 1)]) : [];
    const extraBits = this.rehashing ? (large.length - 1) ^ (small.length - 1) : 0;
    let next = cursor;
    do {
      found.push(...chainFrom(large[next & (large.length - 1)]));
      next = reversedIncrement(next, large.length);
    } while (next & extraBits);
    this.withoutRehashing(() => {
      for (const entry of found) visit(entry);
    });
    return next;
  }

  random(): Entry<V> {
    const { random } = this.runtime;
    if (this.rehashPauses === 0) this.rehash(1);
    const first = Math.max(0, this.rehashIndex);
    for (;;) {
      const index = first + random.below(this.current.length + this.filling.length - first);
      const head = index < this.current.length ? this.current[index] : this.filling[index - this.current.length];
      if (head === null) continue;
      const chain = chainFrom(head);
      return chain[random.below(chain.length)];
    }
  }

  state(): TableState {
    const [buckets, otherBuckets] = this.bucketCounts;
    return { entries: this.size, buckets, otherBuckets, links: this.countLinks() };
  }

  measure(meter: Meter, extraBytes = 0): void {
    if (this.use === 'keys' || this.use === 'expires') throw new Error('The keyspace meters its own tables.');
    meter.subject = this;
    meterTable(meter, this.use, this.state(), extraBytes);
    // How far a rehash has come depends on the hash seed.
    if (this.rehashing) meter.exact = false;
  }

  protected locate(key: string, hash: number): Entry<V> | undefined {
    const entry = search(this.current, key, hash);
    return entry === undefined && this.rehashIndex >= 0 ? search(this.filling, key, hash) : entry;
  }

  protected insert(key: string, value: V, hash: number): void {
    this.link(this.rehashIndex >= 0 ? this.filling : this.current, new Entry(key, value, hash));
    this.size++;
  }

  /** Starts a rehash, or with `atOnce` just replaces an array that holds nothing. */
  protected resize(bucketCount: number, atOnce: boolean): void {
    this.runtime.guard.spend(bucketCount * POINTER_BYTES);
    const buckets: Buckets<V> = new Array(bucketCount).fill(null);
    if (atOnce) {
      this.current = buckets;
      return;
    }
    this.filling = buckets;
    this.rehashIndex = 0;
    this.unmoved = this.size;
    this.trace('rehash-start', `${this.current.length} → ${bucketCount} buckets at ${this.size} entries`, buckets, 1);
  }

  protected moveBucket(index: number): void {
    for (let entry = this.current[index]; entry !== null; ) {
      const next = entry.next;
      this.link(this.filling, entry);
      this.unmoved--;
      entry = next;
    }
    this.current[index] = null;
  }

  protected endRehash(): void {
    this.trace('rehash-end', `the old ${this.current.length} buckets are freed`, this.current, -1);
    this.current = this.filling;
    this.filling = NO_BUCKETS;
    this.rehashIndex = -1;
  }

  private trace(kind: 'rehash-start' | 'rehash-end', detail: string, buckets: Buckets<V>, sign: number): void {
    const { tracer, target } = this.runtime;
    if (tracer === null) return;
    const bytes = sign * target.allocator.usable(buckets.length * bucketBytes(target.profile));
    if (this.use === 'keys' || this.use === 'expires') tracer.noteKeyspace(kind, `${this.use} table: ${detail}`, bytes);
    else tracer.note(kind, detail, bytes);
  }
}

function search<V>(buckets: Buckets<V>, key: string, hash: number): Entry<V> | undefined {
  for (let entry = buckets[hash & (buckets.length - 1)]; entry !== null; entry = entry.next) {
    if (entry.hash === hash && entry.key === key) return entry;
  }
  return undefined;
}

function unlink<V>(buckets: Buckets<V>, entry: Entry<V>): boolean {
  const index = entry.hash & (buckets.length - 1);
  let before = buckets[index];
  if (before === entry) {
    buckets[index] = entry.next;
    return true;
  }
  while (before !== null && before.next !== entry) before = before.next;
  if (before !== null) before.next = entry.next;
  return before !== null;
}

function chainFrom<V>(head: Entry<V> | null): Entry<V>[] {
  const chain: Entry<V>[] = [];
  for (let entry = head; entry !== null; entry = entry.next) chain.push(entry);
  return chain;
}

/** Adds one at the highest bit of a bucket index and carries downwards. */
function reversedIncrement(cursor: number, bucketCount: number): number {
  let next = cursor & (bucketCount - 1);
  let bit = bucketCount >>> 1;
  for (; next & bit; bit >>>= 1) next ^= bit;
  return next | bit;
}
