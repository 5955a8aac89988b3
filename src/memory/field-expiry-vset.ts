/**
 * Valkey's `vset`, which orders a hash's fields by TTL. One field costs nothing and up to 127 are a vector of pointers.
 * Beyond that, a radix tree leads from the end of a time window to the fields that expire in it.
 *
 *     rax ─┬─  8192 ─► entry                           a window is 8192 ms at first
 *          ├─ 12304 ─► | len, alloc | entry | … |      a full vector narrows or splits its window, down to 16 ms
 *          └─ 12320 ─► hashtable                       and becomes a table when it can do neither
 */
import type { Profile } from '../target/profile.js';
import type { ExpiryIndex } from './field-expiry.js';
import type { Meter } from './meter.js';
import { POINTER_BYTES } from './string.js';
import { bucketsFor, capacityOf, expectedLinks, meterLinks, meterTableFrame } from './table.js';
import { TimeMap } from './time-map.js';

const LONGEST_VECTOR = 127;
const VECTOR_HEADER_BYTES = 8;
const NARROW_WINDOW = 16;
const WIDE_WINDOW = 8192;
const KEY_BYTES = 8;
const SHRINKING_FILL = 0.13;

const endOfWindow = (time: number, window: number): number => time - (time % window) + window;
/** Nothing depends on where in its narrow window a time lies, so each is held as the window's start. */
const coarse = (time: number): number => time - (time % NARROW_WINDOW);

/** A table of pointers. It hashes addresses, so its child buckets are a matter of chance. */
class Crowd {
  entries = 0;
  buckets = 1;
  /** The array that a rehash is emptying, one bucket with each operation, and the buckets still to move. */
  otherBuckets = 0;
  private unmoved = 0;

  constructor(private readonly profile: Profile) {
    while (this.entries < LONGEST_VECTOR) this.change(1);
  }

  change(by: 1 | -1): void {
    if (this.unmoved > 0 && --this.unmoved === 0) this.otherBuckets = 0;
    this.entries += by;
    const fill = this.entries / capacityOf(this.profile, this.buckets);
    const buckets = bucketsFor(this.profile, this.entries);
    if (this.unmoved > 0 || buckets === this.buckets || (by > 0 ? fill <= 1 : fill > SHRINKING_FILL)) return;
    this.unmoved = this.otherBuckets = this.buckets;
    this.buckets = buckets;
  }

  measure(meter: Meter): void {
    const { entries, buckets, otherBuckets } = this;
    const waiting = otherBuckets > 0 ? Math.round((entries * this.unmoved) / otherBuckets) : 0;
    const links =
      expectedLinks(this.profile, 'set', entries - waiting, buckets) +
      expectedLinks(this.profile, 'set', waiting, this.unmoved || 1);
    meterTableFrame(meter, 'set', { entries, buckets, otherBuckets, links }, 0);
    meterLinks(meter, 'set', links);
    meter.exact = false;
  }
}

/** One field's time, a vector of times, or a table, of which only the size matters. */
type Bucket = number | number[] | Crowd;

function withTime(bucket: Bucket | undefined, time: number): Bucket {
  if (bucket === undefined) return time;
  if (typeof bucket === 'number') return [bucket, time];
  if (bucket instanceof Crowd) bucket.change(1);
  else bucket.push(time);
  return bucket;
}

function withoutTime(bucket: Bucket | undefined, time: number): Bucket | undefined {
  if (bucket instanceof Crowd) {
    bucket.change(-1);
    return bucket.entries > 1 ? bucket : time;
  }
  if (!Array.isArray(bucket)) return undefined;
  bucket.splice(bucket.indexOf(time), 1);
  return bucket.length > 1 ? bucket : bucket[0];
}

const isFull = (bucket: Bucket | undefined): bucket is number[] =>
  Array.isArray(bucket) && bucket.length === LONGEST_VECTOR;

/** The key of the bucket whose window holds `time`, whether or not that bucket exists. */
function keyFor(tree: TimeMap<Bucket>, time: number): number {
  return Math.min(tree.after(time) ?? Number.POSITIVE_INFINITY, endOfWindow(time, WIDE_WINDOW));
}

/** Narrows the window of a full vector, or splits it near the middle, or makes it a table. */
function relieve(profile: Profile, tree: TimeMap<Bucket>, key: number, times: number[]): void {
  const ends = times.sort((a, b) => a - b).map((time) => endOfWindow(time, NARROW_WINDOW));
  const last = ends[ends.length - 1];
  if (last < key) {
    tree.delete(key);
    tree.set(last, times);
  } else if (ends[0] === last) tree.set(key, new Crowd(profile));
  else {
    const middle = ends.length >> 1;
    let cut = middle;
    while (!(ends[cut - 1] < ends[cut])) cut = cut < middle ? 2 * middle - cut : 2 * middle - cut - 1;
    tree.set(ends[cut - 1], times.splice(0, cut));
  }
}

function addToTree(profile: Profile, tree: TimeMap<Bucket>, time: number): void {
  for (;;) {
    const key = keyFor(tree, time);
    const bucket = tree.get(key);
    if (!isFull(bucket)) {
      tree.set(key, withTime(bucket, time));
      return;
    }
    relieve(profile, tree, key, bucket);
  }
}

function removeFromTree(tree: TimeMap<Bucket>, time: number): void {
  const key = keyFor(tree, time);
  const rest = withoutTime(tree.get(key), time);
  if (rest === undefined) tree.delete(key);
  else tree.set(key, rest);
}

function measureBucket(meter: Meter, bucket: Bucket | undefined): void {
  if (Array.isArray(bucket)) meter.allocate('pVector', VECTOR_HEADER_BYTES + bucket.length * POINTER_BYTES, 0, 0, 1);
  else if (bucket instanceof Crowd) bucket.measure(meter);
}

export class VolatileSet implements ExpiryIndex {
  /** The only bucket, while there is no tree. */
  private root: Bucket | undefined;
  private tree: TimeMap<Bucket> | null = null;

  constructor(private readonly profile: Profile) {}

  add(time: number): number {
    if (isFull(this.root)) {
      this.tree = new TimeMap();
      for (const moved of this.root) addToTree(this.profile, this.tree, moved);
      this.root = undefined;
    }
    if (this.tree === null) this.root = withTime(this.root, coarse(time));
    else addToTree(this.profile, this.tree, coarse(time));
    return 0;
  }

  remove(time: number): void {
    if (this.tree === null) {
      this.root = withoutTime(this.root, coarse(time));
      return;
    }
    removeFromTree(this.tree, coarse(time));
    const [only] = this.tree.values();
    if (this.tree.size > 1 || only instanceof Crowd || isFull(only)) return;
    this.root = only;
    this.tree = null;
  }

  move(from: number, to: number): number {
    if (coarse(from) === coarse(to)) return 0;
    if (this.tree === null) this.remove(from);
    else removeFromTree(this.tree, coarse(from));
    return this.add(to);
  }

  measure(meter: Meter): void {
    const { allocated, reported } = meter;
    meter.subject = this;
    measureBucket(meter, this.root);
    if (this.tree !== null) {
      meter.allocate('rax of TTLs', meter.profile.radixTreeBytes, 0, 0, 1);
      this.tree.asRadixTree(KEY_BYTES).measureNodes(meter, 'raxNode of TTLs');
      for (const bucket of this.tree.values()) measureBucket(meter, bucket);
    }
    meter.reported = reported + meter.allocated - allocated;
  }
}
