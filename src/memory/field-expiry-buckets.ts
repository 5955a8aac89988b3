/**
 * Redis's `ebuckets`, which orders a hash's fields by TTL. The fields are linked through their own metadata, so up to 16
 * of them cost nothing. Beyond that, a radix tree leads from a time to a bucket: a list of the fields from then on.
 *
 *     rax ─┬─ 1000 ─► | FirstSegHdr | ─► 1000 → 1004 → 1250            a full bucket splits near its middle
 *          └─ 1300 ─► | FirstSegHdr | ─► 1300 → 1300                   one that holds a single time cannot,
 *                     | NextSegHdr  | ─► 1300 × 16                     and gets a further segment instead
 */
import type { ExpiryIndex } from './field-expiry.js';
import type { Meter } from './meter.js';
import { countUpTo, TimeMap } from './time-map.js';

const SEGMENT_ITEMS = 16;
export const UNINDEXED_ITEMS = SEGMENT_ITEMS;
const FIRST_HEADER_BYTES = 16;
const NEXT_HEADER_BYTES = 24;
const KEY_BYTES = 6;
/** The tree's struct is followed by a count of all fields. */
const TREE_METADATA_BYTES = 8;

/** A bucket of several segments, whose fields all have one time. A field lies in the segment that was open for it. */
class Chain {
  segments = 1;
  /** For each segment that was ever opened and is not on top and empty: its first ticket, and its fields. */
  private readonly firstTickets = [0];
  private readonly counts = [SEGMENT_ITEMS];

  constructor(readonly time: number) {}

  get total(): number {
    return this.counts.reduce((sum, count) => sum + count, 0);
  }

  add(ticket: number): void {
    const top = this.counts.length - 1;
    if (this.counts[top] < SEGMENT_ITEMS) this.counts[top]++;
    else {
      this.firstTickets.push(ticket);
      this.counts.push(1);
      this.segments++;
    }
  }

  remove(ticket: number): void {
    if (--this.counts[countUpTo(this.firstTickets, ticket) - 1] === 0) this.segments--;
    while (this.counts.at(-1) === 0) {
      this.counts.pop();
      this.firstTickets.pop();
    }
  }
}

/** Where a full segment is cut: between two different times, as near to the middle as can be. Zero if nowhere. */
function splitPoint(times: readonly number[]): number {
  const middle = SEGMENT_ITEMS / 2;
  let best = 0;
  let distance = middle;
  for (let at = 1; at < SEGMENT_ITEMS; at++) {
    // The server takes a cut in the first half to be one step further from the middle than it is.
    const offset = at <= middle ? middle - at + 1 : at - middle;
    if (times[at] === times[at - 1] || (at > middle && offset >= distance)) continue;
    best = at;
    distance = offset;
  }
  return best;
}

function insertSorted(times: number[], time: number): void {
  let at = times.length;
  for (; at > 0 && times[at - 1] > time; at--) times[at] = times[at - 1];
  times[at] = time;
}

export class ExpiryBuckets implements ExpiryIndex {
  /** The times, while there is no tree. */
  private list: number[] = [];
  private tree: TimeMap<number[] | Chain> | null = null;
  private tickets = 0;

  add(time: number): number {
    const ticket = ++this.tickets;
    if (this.tree === null && this.list.length === UNINDEXED_ITEMS) {
      this.tree = new TimeMap();
      this.tree.set(this.list[0], this.list);
      this.list = [];
    }
    if (this.tree === null) insertSorted(this.list, time);
    else addToTree(this.tree, time, ticket);
    return ticket;
  }

  remove(time: number, ticket: number): void {
    const { tree } = this;
    const key = tree?.upTo(time) ?? time;
    const bucket = tree?.get(key) ?? this.list;
    if (bucket instanceof Chain) {
      bucket.remove(ticket);
      if (bucket.segments === 1) tree?.set(key, new Array(bucket.total).fill(time));
      return;
    }
    bucket.splice(bucket.indexOf(time), 1);
    if (bucket.length === 0) tree?.delete(key);
    if (tree?.size === 0) this.tree = null;
  }

  move(from: number, to: number, ticket: number): number {
    this.remove(from, ticket);
    return this.add(to);
  }

  measure(meter: Meter): void {
    if (this.tree === null) return;
    let further = 0;
    for (const bucket of this.tree.values()) if (bucket instanceof Chain) further += bucket.segments - 1;
    meter.subject = this;
    meter.allocate('rax of TTLs', meter.profile.radixTreeBytes + TREE_METADATA_BYTES, 0, 0, 1);
    this.tree.asRadixTree(KEY_BYTES).measureNodes(meter, 'raxNode of TTLs');
    meter.allocate('FirstSegHdr', FIRST_HEADER_BYTES, 0, 0, this.tree.size);
    meter.allocate('NextSegHdr', NEXT_HEADER_BYTES, 0, 0, further);
  }
}

function addToTree(tree: TimeMap<number[] | Chain>, time: number, ticket: number): void {
  const key = tree.upTo(time) ?? time;
  const bucket = tree.get(key);
  if (bucket === undefined) tree.set(time, [time]);
  else if (bucket instanceof Chain) {
    if (bucket.time === time) bucket.add(ticket);
    else tree.set(time, [time]);
  } else if (bucket.length < SEGMENT_ITEMS) insertSorted(bucket, time);
  else {
    const cut = splitPoint(bucket);
    const [first] = bucket;
    if (cut > 0) tree.set(bucket[cut], bucket.splice(cut));
    else {
      // A bucket of a single time moves up to that time, to leave the earlier ones to a new bucket.
      if (time <= first) tree.delete(key);
      tree.set(time <= first ? first : key, time === first ? new Chain(first) : bucket);
      if (time !== first) tree.set(time, []);
    }
    addToTree(tree, time, ticket);
  }
}
