/**
 * Valkey's hash table. A bucket is one cache line with seven entries. When an eighth comes, the last slot becomes a
 * pointer to a child bucket, and a delete pulls an entry back from the end of the chain.
 *
 *     | presence | 7 hash bytes | e | e | e | e | e | e | child |──►| presence | 7 hash bytes | e | e | … |
 *
 * A chain thus never has holes, and its number of child buckets follows from its length. It is held here as a list.
 */
import { BUCKET_SLOTS, bucketsFor, childrenFor } from '../../memory/table.js';
import { type BucketArray, MOST_LANES } from './chains.js';
import type { Entry } from './table.js';
import { EMPTY_VISITS_PER_STEP, TwoTables } from './two-tables.js';

/** The fill, in percent, above which a table grows and at which it shrinks. */
const FILL = { grow: 100, shrink: 13 };
const FILL_DURING_FORK = { grow: 500, shrink: 3 };
/** From this many buckets on, chance decides the order of entries anyway, and short chains matter more. */
const FEWEST_BUCKETS_WITH_LANES = 64;

export class BucketTable<V> extends TwoTables<V> {
  add(key: string, value: V): Entry<V> | undefined {
    const existing = this.find(key);
    if (existing !== undefined) return existing;
    this.growIfFull();
    // During a fork a lookup takes no step, so that reading dirties no page. Writes take it instead.
    if (this.runtime.forked && this.rehashPauses === 0) this.rehash(1);
    this.insert(key, value, this.runtime.hash(key));
    return undefined;
  }

  expand(count: number): void {
    if (count >= this.size) this.resizeFor(count);
  }

  shrinkIfSparse(): void {
    if (this.rehashing || this.shrinkPauses > 0) return;
    const { shrink } = this.runtime.forked ? FILL_DURING_FORK : FILL;
    if (this.size * 100 <= this.current.count * BUCKET_SLOTS * shrink) this.resizeFor(this.size);
  }

  rehash(steps: number): void {
    const eager = this.runtime.profile.bucketsRehashEagerly;
    for (let step = 0; step < steps && this.rehashing; step++) {
      let visits = eager && this.filling.count < this.current.count ? EMPTY_VISITS_PER_STEP : 1;
      while (visits-- > 0 && this.rehashing) {
        if (!this.current.isEmpty(this.rehashIndex)) visits = 0;
        this.moveBucket(this.rehashIndex++);
        if (eager ? this.unmoved === 0 : this.rehashIndex === this.current.count) this.endRehash();
      }
    }
  }

  protected countLinks(): number {
    let children = 0;
    for (const array of [this.current, this.filling]) {
      for (let bucket = 0; bucket < array.count; bucket++) children += childrenFor(this.chains.countIn(array, bucket));
    }
    return children;
  }

  protected stepOnLookup(): void {
    if (!this.runtime.forked) this.rehash(1);
  }

  protected link(array: BucketArray, slot: number): void {
    this.chains.append(array, slot);
  }

  protected lanesFor(bucketCount: number): number {
    return bucketCount < FEWEST_BUCKETS_WITH_LANES ? 1 : MOST_LANES;
  }

  protected get shrinksOnRemove(): boolean {
    return true;
  }

  growIfFull(): void {
    const capacity = (this.rehashing ? this.filling : this.current).count * BUCKET_SLOTS;
    const fill = ((this.size + 1) * 100) / capacity;
    if (this.rehashing && this.runtime.profile.bucketsRehashEagerly) {
      if (this.filling.count < this.current.count && fill > FILL_DURING_FORK.grow) this.reverseRehash();
    } else if (fill > (this.runtime.forked ? FILL_DURING_FORK : FILL).grow) this.resizeFor(this.size + 1);
  }

  /** Gives up a shrink that new entries have overtaken, and moves everything back to the larger array. */
  private reverseRehash(): void {
    [this.current, this.filling] = [this.filling, this.current];
    this.unmoved = this.size - this.unmoved;
    this.rehashIndex = 0;
  }

  private resizeFor(count: number): void {
    const buckets = bucketsFor(this.runtime.profile, count);
    if (buckets === (this.rehashing ? this.filling : this.current).count) return;
    if (this.rehashing) {
      if (!this.runtime.profile.expandFinishesRehash || this.rehashPauses > 0) return;
      this.rehash(this.current.count);
    }
    this.resize(buckets, this.size === 0);
  }
}
