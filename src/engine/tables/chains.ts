/**
 * How this process holds a table's chains. They are numbers in typed arrays, not pointers between objects: a lookup
 * then touches little memory, and the collector has nothing to follow.
 *
 *     heads    [ 0 | 3 | 0 | 1 ]                           the first slot of each chain; 0 is none
 *     links    [ – | next, hash | next, hash | … ]         by slot
 *     entries  [ – | key, value | key, value | … ]         by slot, and so roughly in the order of insertion
 */
import type { Entry } from './table.js';

export const NO_SLOT = 0;
const FIRST_SLOTS = 8;
/** A lane is picked by the top bits of a hash, which no bucket index reaches. */
const LANE_SHIFT = 29;
export const MOST_LANES = 2 ** (32 - LANE_SHIFT);

/** One array of buckets. A bucket that holds many entries is split into lanes, each a short chain of its own. */
export class BucketArray {
  readonly heads: Int32Array;

  constructor(
    readonly count: number,
    readonly lanes: number,
  ) {
    this.heads = new Int32Array(count * lanes);
  }

  /** The index in `heads` of the chain for `hash`. */
  chainOf(hash: number): number {
    return (hash & (this.count - 1)) * this.lanes + ((hash >>> LANE_SHIFT) & (this.lanes - 1));
  }

  isEmpty(bucket: number): boolean {
    for (let lane = 0; lane < this.lanes; lane++) if (this.heads[bucket * this.lanes + lane] !== NO_SLOT) return false;
    return true;
  }
}

/** The entries of a table, and the links between them. */
export class Chains<V> {
  readonly entries: (Entry<V> | null)[] = [null];
  /** Two numbers a slot: the next slot times two, plus one if the entry went into an empty chain; and the hash. */
  private links = new Int32Array(2 * FIRST_SLOTS);
  /** Free slots are chained too. */
  private firstFree = NO_SLOT;

  entry(slot: number): Entry<V> {
    return this.entries[slot] as Entry<V>;
  }

  next(slot: number): number {
    return this.links[2 * slot] >> 1;
  }

  /** Whether the entry went into an empty chain. A dict without values then points at the key and allocates nothing. */
  isDirect(slot: number): boolean {
    return (this.links[2 * slot] & 1) === 1;
  }

  /** Takes a slot for an entry, which is in no chain yet. */
  allocate(entry: Entry<V>, hash: number): number {
    const slot = this.firstFree || this.entries.length;
    if (slot === this.firstFree) this.firstFree = this.next(slot);
    else if (2 * slot === this.links.length) {
      const larger = new Int32Array(2 * this.links.length);
      larger.set(this.links);
      this.links = larger;
    }
    this.entries[slot] = entry;
    this.links[2 * slot + 1] = hash;
    return slot;
  }

  search(array: BucketArray, key: string, hash: number): number {
    const { links } = this;
    let slot = array.heads[array.chainOf(hash)];
    while (slot !== NO_SLOT && (links[2 * slot + 1] !== hash || this.entry(slot).key !== key))
      slot = links[2 * slot] >> 1;
    return slot;
  }

  prepend(array: BucketArray, slot: number): void {
    const chain = array.chainOf(this.links[2 * slot + 1]);
    const head = array.heads[chain];
    this.links[2 * slot] = head === NO_SLOT ? 1 : head << 1;
    array.heads[chain] = slot;
  }

  append(array: BucketArray, slot: number): void {
    let last = array.heads[array.chainOf(this.links[2 * slot + 1])];
    if (last === NO_SLOT) {
      this.prepend(array, slot);
      return;
    }
    while (this.next(last) !== NO_SLOT) last = this.next(last);
    this.setNext(last, slot);
    this.links[2 * slot] = NO_SLOT;
  }

  /** Takes an entry out of its chain in `array` and frees its slot. False if it is not in that array. */
  release(array: BucketArray, slot: number): boolean {
    const chain = array.chainOf(this.links[2 * slot + 1]);
    let before = array.heads[chain];
    if (before === slot) array.heads[chain] = this.next(slot);
    else {
      while (before !== NO_SLOT && this.next(before) !== slot) before = this.next(before);
      if (before === NO_SLOT) return false;
      this.setNext(before, this.next(slot));
    }
    this.entries[slot] = null;
    this.links[2 * slot] = this.firstFree << 1;
    this.firstFree = slot;
    return true;
  }

  /** Adds the entries of one bucket to `found`, and returns that. */
  collect(array: BucketArray, bucket: number, found: Entry<V>[] = []): Entry<V>[] {
    for (let chain = bucket * array.lanes; chain < (bucket + 1) * array.lanes; chain++) {
      for (let slot = array.heads[chain]; slot !== NO_SLOT; slot = this.next(slot)) found.push(this.entry(slot));
    }
    return found;
  }

  countIn(array: BucketArray, bucket: number): number {
    let count = 0;
    for (let chain = bucket * array.lanes; chain < (bucket + 1) * array.lanes; chain++) {
      for (let slot = array.heads[chain]; slot !== NO_SLOT; slot = this.next(slot)) count++;
    }
    return count;
  }

  private setNext(slot: number, next: number): void {
    this.links[2 * slot] = (next << 1) | (this.links[2 * slot] & 1);
  }
}
