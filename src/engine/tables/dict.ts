/** Redis's dict: a bucket is a pointer to a chain, and the table doubles once it has an entry for each bucket. */
import { bucketsFor, linksVary, SMALLEST_DICT } from '../../memory/table.js';
import type { BucketArray } from './chains.js';
import type { Entry } from './table.js';
import { EMPTY_VISITS_PER_STEP, TwoTables } from './two-tables.js';

/** A table shrinks when it is less than a tenth full, or where it resizes by itself, at most an eighth. */
const SPARSE_ON_REQUEST = 10;
const SPARSE_AUTOMATIC = 8;
/** How many times worse the fill must be before a table resizes during a fork. */
const FORK_RATIO_ON_REQUEST = 5;
const FORK_RATIO_AUTOMATIC = 4;

export class Dict<V> extends TwoTables<V> {
  add(key: string, value: V): Entry<V> | undefined {
    const hash = this.runtime.hash(key);
    this.takeStep(hash);
    // The server grows before it looks, so even adding a key that is there can start a rehash.
    this.growIfFull();
    const existing = this.locate(key, hash);
    if (existing === undefined) this.insert(key, value, hash);
    return existing;
  }

  expand(count: number): void {
    if (this.rehashing || count < this.size || (this.automatic && count <= this.current.count)) return;
    this.resizeFor(count);
  }

  shrinkIfSparse(): void {
    const buckets = this.current.count;
    if (this.rehashing || buckets <= SMALLEST_DICT) return;
    const { forked } = this.runtime;
    const sparse = this.automatic
      ? this.shrinkPauses === 0 && this.size * SPARSE_AUTOMATIC * (forked ? FORK_RATIO_AUTOMATIC : 1) <= buckets
      : !forked && this.size * SPARSE_ON_REQUEST < buckets;
    if (sparse) this.resizeFor(this.size);
  }

  rehash(steps: number): void {
    if (!this.rehashing || this.heldByFork()) return;
    let emptyVisits = steps * EMPTY_VISITS_PER_STEP;
    for (let moved = 0; moved < steps && this.unmoved > 0; ) {
      const index = this.rehashIndex++;
      if (!this.current.isEmpty(index)) {
        this.moveBucket(index);
        moved++;
      } else if (--emptyVisits === 0) return;
    }
    if (this.unmoved === 0) this.endRehash();
  }

  growIfFull(): void {
    if (this.size >= this.current.count && this.rehashIndex < 0) this.grow();
  }

  protected countLinks(): number {
    if (!linksVary(this.runtime.profile, this.use)) return this.size;
    let links = 0;
    const { chains } = this;
    for (let slot = 0; slot < chains.entries.length; slot++)
      if (chains.entries[slot] !== null && !chains.isDirect(slot)) links++;
    return links;
  }

  protected stepOnLookup(hash: number): void {
    const index = hash & (this.current.count - 1);
    if (!this.automatic || this.current.isEmpty(index)) this.rehash(1);
    else if (!this.heldByFork()) {
      this.moveBucket(index);
      if (this.unmoved === 0) this.endRehash();
    }
  }

  protected link(array: BucketArray, slot: number): void {
    this.chains.prepend(array, slot);
  }

  protected lanesFor(): number {
    return 1;
  }

  protected get shrinksOnRemove(): boolean {
    return this.automatic;
  }

  private get automatic(): boolean {
    return this.runtime.profile.dictResizing === 'automatic';
  }

  private grow(): void {
    const buckets = this.current.count;
    const forcedAt = (this.automatic ? FORK_RATIO_AUTOMATIC : FORK_RATIO_ON_REQUEST + 1) * buckets;
    if (this.runtime.forked && this.size < forcedAt) return;
    this.resizeFor(this.runtime.profile.dictGrowth === 'twice-the-entries' ? this.size * 2 : this.size + 1);
  }

  private resizeFor(count: number): void {
    const buckets = bucketsFor(this.runtime.profile, count);
    if (buckets !== this.current.count) {
      this.resize(buckets, this.current.count === 0 || (this.automatic && this.size === 0));
    }
  }

  /** During a fork, only a rehash that was forced goes on. */
  private heldByFork(): boolean {
    if (!this.runtime.forked || !this.runtime.profile.forkHoldsRehash) return false;
    const growth = this.filling.count / this.current.count;
    if (!this.automatic) return Math.max(growth, 1 / growth) < FORK_RATIO_ON_REQUEST;
    return growth > 1 ? growth < FORK_RATIO_AUTOMATIC : 1 / growth < SPARSE_AUTOMATIC * FORK_RATIO_AUTOMATIC;
  }
}
