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
import type { TableUse } from '../../target/traits/tables.js';
import type { Runtime } from '../runtime.js';
import { BucketArray, Chains, NO_SLOT } from './chains.js';
import type { Entry, Table } from './table.js';

/** A step gives up after this many empty buckets. */
export const EMPTY_VISITS_PER_STEP = 10;
const NO_BUCKETS = new BucketArray(0, 1);

export abstract class TwoTables<V> implements Table<V> {
  size = 0;
  rehashIndex = -1;
  protected readonly chains = new Chains<V>();
  protected current = NO_BUCKETS;
  protected filling = NO_BUCKETS;
  /** The entries that the rehash has still to move. */
  protected unmoved = 0;
  /** The steps after which the last rehash would have ended under any hash seed. */
  private stepsToCertainty = 0;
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
  protected abstract link(array: BucketArray, slot: number): void;
  protected abstract lanesFor(bucketCount: number): number;
  protected abstract get shrinksOnRemove(): boolean;

  get rehashing(): boolean {
    return this.rehashIndex >= 0;
  }

  get bucketCounts(): readonly [number, number] {
    return [this.current.count, this.filling.count];
  }

  find(key: string): Entry<V> | undefined {
    return this.chains.entries[this.findSlot(key)] ?? undefined;
  }

  peek(key: string): Entry<V> | undefined {
    return this.locate(key, this.runtime.hash(key));
  }

  remove(key: string): Entry<V> | undefined {
    const slot = this.findSlot(key);
    if (slot === NO_SLOT) return undefined;
    const entry = this.chains.entry(slot);
    if (!this.chains.release(this.current, slot)) this.chains.release(this.filling, slot);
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
    const { chains } = this;
    for (let table = 0; table < 2; table++) {
      const { heads } = table === 0 ? this.current : this.filling;
      for (let chain = 0; chain < heads.length; chain++) {
        for (let slot = heads[chain]; slot !== NO_SLOT; ) {
          const next = chains.next(slot);
          yield chains.entry(slot);
          slot = next;
        }
      }
    }
  }

  *unordered(): IterableIterator<Entry<V>> {
    const { entries } = this.chains;
    for (let slot = 0; slot < entries.length; slot++) {
      const entry = entries[slot];
      if (entry !== null) yield entry;
    }
  }

  chain(table: 0 | 1, index: number): Entry<V>[] {
    return this.chains.collect(table === 0 ? this.current : this.filling, index);
  }

  /**
   * The cursor counts with its bits reversed. A bucket that has been visited then stays visited when the table doubles
   * or halves between two calls, since the buckets that it splits into or merges with are its neighbours in that order.
   */
  scan(cursor: number, visit: (entry: Entry<V>) => void): number {
    if (this.size === 0) return 0;
    const growing = this.filling.count > this.current.count;
    const large = growing ? this.filling : this.current;
    const small = growing ? this.current : this.filling;
    const found = this.rehashing ? this.chains.collect(small, cursor & (small.count - 1)) : [];
    const extraBits = this.rehashing ? (large.count - 1) ^ (small.count - 1) : 0;
    let next = cursor;
    do {
      this.chains.collect(large, next & (large.count - 1), found);
      next = reversedIncrement(next, large.count);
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
      const index = first + random.below(this.current.count + this.filling.count - first);
      const chain = index < this.current.count ? this.chain(0, index) : this.chain(1, index - this.current.count);
      if (chain.length > 0) return chain[random.below(chain.length)];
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
    if (this.rehashing || this.stepsToCertainty > 0) meter.exact = false;
  }

  protected takeStep(hash: number): void {
    if (this.rehashPauses > 0) return;
    if (this.stepsToCertainty > 0) this.stepsToCertainty--;
    if (this.rehashIndex >= 0) this.stepOnLookup(hash);
  }

  protected locate(key: string, hash: number): Entry<V> | undefined {
    return this.size === 0 ? undefined : (this.chains.entries[this.slotOf(key, hash)] ?? undefined);
  }

  protected insert(key: string, value: V, hash: number): void {
    this.link(this.rehashIndex >= 0 ? this.filling : this.current, this.chains.allocate({ key, value }, hash));
    this.size++;
  }

  /** Starts a rehash, or with `atOnce` just replaces an array that holds nothing. */
  protected resize(bucketCount: number, atOnce: boolean): void {
    this.runtime.guard.spend(bucketCount * POINTER_BYTES);
    const buckets = new BucketArray(bucketCount, this.lanesFor(bucketCount));
    if (atOnce) {
      this.current = buckets;
      return;
    }
    this.filling = buckets;
    this.rehashIndex = 0;
    this.unmoved = this.size;
    const { count } = this.current;
    this.stepsToCertainty = Math.min(count, this.size + Math.floor(count / EMPTY_VISITS_PER_STEP));
    this.trace('rehash-start', `${this.current.count} → ${bucketCount} buckets at ${this.size} entries`, buckets, 1);
  }

  protected moveBucket(index: number): void {
    const { heads, lanes } = this.current;
    for (let chain = index * lanes; chain < (index + 1) * lanes; chain++) {
      for (let slot = heads[chain]; slot !== NO_SLOT; this.unmoved--) {
        const next = this.chains.next(slot);
        this.link(this.filling, slot);
        slot = next;
      }
      heads[chain] = NO_SLOT;
    }
  }

  protected endRehash(): void {
    this.trace('rehash-end', `the old ${this.current.count} buckets are freed`, this.current, -1);
    this.current = this.filling;
    this.filling = NO_BUCKETS;
    this.rehashIndex = -1;
  }

  private findSlot(key: string): number {
    if (this.size === 0) return NO_SLOT;
    const hash = this.runtime.hash(key);
    this.takeStep(hash);
    return this.slotOf(key, hash);
  }

  private slotOf(key: string, hash: number): number {
    const moved = (hash & (this.current.count - 1)) < this.rehashIndex;
    const slot = moved ? NO_SLOT : this.chains.search(this.current, key, hash);
    return slot === NO_SLOT && this.rehashIndex >= 0 ? this.chains.search(this.filling, key, hash) : slot;
  }

  private trace(kind: 'rehash-start' | 'rehash-end', detail: string, buckets: BucketArray, sign: number): void {
    const { tracer, target } = this.runtime;
    if (tracer === null) return;
    const bytes = sign * target.allocator.usable(buckets.count * bucketBytes(target.profile));
    if (this.use === 'keys' || this.use === 'expires') tracer.noteKeyspace(kind, `${this.use} table: ${detail}`, bytes);
    else tracer.note(kind, detail, bytes);
  }
}

/** Adds one at the highest bit of a bucket index and carries downwards. */
function reversedIncrement(cursor: number, bucketCount: number): number {
  let next = cursor & (bucketCount - 1);
  let bit = bucketCount >>> 1;
  for (; next & bit; bit >>>= 1) next ^= bit;
  return next | bit;
}
