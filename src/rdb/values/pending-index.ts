/**
 * Counts the nodes of the two trees that newer servers build from a stream's pending entries while they load it: one
 * of each group's entries by delivery time, and one of the ids that any group waits for. A dump has neither in order,
 * so the entries are kept, up to a limit. Beyond it the counts are scaled from what was kept.
 */
import { KEPT_PENDING_ENTRIES } from '../../base/limits.js';
import { STREAM_ID_BYTES } from '../../encodings/stream-id.js';
import { RadixCounter, RadixShape } from '../../memory/radix.js';

const TIME_BYTES = 8;
/** A key of the tree by time: the delivery time, big-endian, and then the id. */
const RECORD_BYTES = TIME_BYTES + STREAM_ID_BYTES;
const FIRST_CAPACITY = 64;

function compareIds(a: Uint8Array, aAt: number, b: Uint8Array, bAt: number): number {
  for (let i = 0; i < STREAM_ID_BYTES; i++) if (a[aAt + i] !== b[bAt + i]) return a[aAt + i] - b[bAt + i];
  return 0;
}

function copyId(from: Uint8Array, fromAt: number, to: Uint8Array, toAt: number): void {
  for (let i = 0; i < STREAM_ID_BYTES; i++) to[toAt + i] = from[fromAt + i];
}

export class PendingIndex {
  /** False once entries have gone by that were not kept. */
  complete = true;
  /** The first entries of the current group, in the order of their ids. */
  private records = Buffer.allocUnsafe(FIRST_CAPACITY * RECORD_BYTES);
  private kept = 0;
  private seen = 0;
  private inTimeOrder = true;
  private lastTime = 0;
  /** The lowest ids of all finished groups, in ascending runs. Each run is at most half the one before. */
  private readonly runs: Buffer[] = [];
  private largestGroup = 0;
  private readonly counter = new RadixCounter();
  private readonly sample = new RadixShape();

  clear(): void {
    this.complete = this.inTimeOrder = true;
    this.kept = this.seen = this.lastTime = this.largestGroup = 0;
    this.runs.length = 0;
  }

  add(id: Buffer, deliveredAt: number): void {
    if (++this.seen > KEPT_PENDING_ENTRIES) {
      this.complete = false;
      return;
    }
    const at = this.kept * RECORD_BYTES;
    if (at === this.records.length) this.records = Buffer.concat([this.records], 2 * at);
    this.records.writeInt32BE((deliveredAt / 2 ** 32) | 0, at);
    this.records.writeInt32BE(deliveredAt | 0, at + 4);
    copyId(id, 0, this.records, at + TIME_BYTES);
    if (deliveredAt < this.lastTime) this.inTimeOrder = false;
    this.lastTime = deliveredAt;
    this.kept++;
  }

  /** Whether the current group is known not to wait for `id`. */
  lacks(id: Buffer): boolean {
    let low = 0;
    for (let high = this.kept; low < high; ) {
      const middle = (low + high) >>> 1;
      const order = compareIds(this.records, middle * RECORD_BYTES + TIME_BYTES, id, 0);
      if (order === 0) return false;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return low < this.kept || this.kept === this.seen;
  }

  /** Adds the current group's tree by time to `byTime`, and starts the next group. */
  endGroup(byTime: RadixShape): void {
    const order = new Uint32Array(this.kept).map((_, index) => index);
    if (!this.inTimeOrder) order.sort((a, b) => this.timeOf(a) - this.timeOf(b) || a - b);
    this.sample.clear();
    this.counter.begin(this.sample, false);
    for (const index of order) this.counter.add(this.records, index * RECORD_BYTES, RECORD_BYTES);
    this.counter.end();
    byTime.addScaled(this.sample, this.kept === 0 ? 1 : this.seen / this.kept);

    if (this.kept > 0) this.addRun();
    this.largestGroup = Math.max(this.largestGroup, this.seen);
    this.kept = this.seen = this.lastTime = 0;
    this.inTimeOrder = true;
  }

  /** Adds the tree of all pending ids to `references`, if there are any. `pending` is the sum over the groups. */
  endStream(references: RadixShape, pending: number): void {
    while (this.runs.length > 1) this.mergeLastRuns();
    const union = this.runs.pop();
    if (union === undefined) return;
    const ids = union.length / STREAM_ID_BYTES;
    this.sample.clear();
    this.counter.begin(this.sample);
    for (let i = 0; i < ids; i++) this.counter.add(union, i * STREAM_ID_BYTES, STREAM_ID_BYTES);
    this.counter.end();
    // The true number lies between the largest group's and the sum.
    const estimate = this.complete ? ids : (Math.max(ids, this.largestGroup) + pending) / 2;
    references.addScaled(this.sample, estimate / ids);
  }

  private timeOf(index: number): number {
    const at = index * RECORD_BYTES;
    return this.records.readUInt32BE(at) * 2 ** 32 + this.records.readUInt32BE(at + 4);
  }

  /** Merges only runs of like size, so that a stream with very many groups takes no quadratic time. */
  private addRun(): void {
    const { runs } = this;
    const run = Buffer.allocUnsafe(this.kept * STREAM_ID_BYTES);
    for (let i = 0; i < this.kept; i++) copyId(this.records, i * RECORD_BYTES + TIME_BYTES, run, i * STREAM_ID_BYTES);
    runs.push(run);
    while (runs.length > 1 && 2 * runs[runs.length - 1].length > runs[runs.length - 2].length) this.mergeLastRuns();
  }

  private mergeLastRuns(): void {
    const [a, b] = this.runs.splice(-2);
    const merged = Buffer.allocUnsafe(Math.min(a.length + b.length, KEPT_PENDING_ENTRIES * STREAM_ID_BYTES));
    let [inA, inB, filled] = [0, 0, 0];
    for (; (inA < a.length || inB < b.length) && filled < merged.length; filled += STREAM_ID_BYTES) {
      const order = inA === a.length ? 1 : inB === b.length ? -1 : compareIds(a, inA, b, inB);
      if (order <= 0) copyId(a, inA, merged, filled);
      else copyId(b, inB, merged, filled);
      if (order <= 0) inA += STREAM_ID_BYTES;
      if (order >= 0) inB += STREAM_ID_BYTES;
    }
    if (inA < a.length || inB < b.length) this.complete = false;
    this.runs.push(merged.subarray(0, filled));
  }
}
