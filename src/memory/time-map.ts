/** A map that keeps its keys, which are times, in order: a list of short sorted runs, found by binary search. */
import { RadixCounter, RadixShape } from './radix.js';

const LONGEST_RUN = 512;
const TIME_BYTES = 8;

/** The number of `sorted` times that are at most `time`. */
export function countUpTo(sorted: readonly number[], time: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class TimeMap<V> {
  private readonly byTime = new Map<number, V>();
  private readonly runs: number[][] = [];
  /** The first time of each run. */
  private readonly starts: number[] = [];

  get size(): number {
    return this.byTime.size;
  }

  get earliest(): number | undefined {
    return this.starts[0];
  }

  get(time: number): V | undefined {
    return this.byTime.get(time);
  }

  values(): IterableIterator<V> {
    return this.byTime.values();
  }

  set(time: number, value: V): void {
    const known = this.byTime.has(time);
    this.byTime.set(time, value);
    if (known) return;
    const index = Math.max(0, countUpTo(this.starts, time) - 1);
    this.runs[index] ??= [];
    const run = this.runs[index];
    run.splice(countUpTo(run, time), 0, time);
    this.starts[index] = run[0];
    if (run.length <= LONGEST_RUN) return;
    this.starts.splice(index + 1, 0, run[LONGEST_RUN / 2]);
    this.runs.splice(index + 1, 0, run.splice(LONGEST_RUN / 2));
  }

  delete(time: number): void {
    if (!this.byTime.delete(time)) return;
    const index = countUpTo(this.starts, time) - 1;
    const run = this.runs[index];
    run.splice(countUpTo(run, time) - 1, 1);
    if (run.length > 0) this.starts[index] = run[0];
    else {
      this.runs.splice(index, 1);
      this.starts.splice(index, 1);
    }
  }

  /** The latest key that is not after `time`. */
  upTo(time: number): number | undefined {
    const index = countUpTo(this.starts, time) - 1;
    return index < 0 ? undefined : this.runs[index][countUpTo(this.runs[index], time) - 1];
  }

  /** The earliest key that is after `time`. */
  after(time: number): number | undefined {
    const next = countUpTo(this.starts, time);
    const run = next > 0 ? this.runs[next - 1] : [];
    return run[countUpTo(run, time)] ?? this.starts[next];
  }

  /** The nodes of a radix tree that holds the keys as big-endian numbers of `keyBytes`. */
  asRadixTree(keyBytes: number): RadixShape {
    const shape = new RadixShape();
    const counter = new RadixCounter();
    const key = Buffer.alloc(TIME_BYTES);
    counter.begin(shape);
    for (const run of this.runs) {
      for (const time of run) {
        key.writeUInt32BE(Math.floor(time / 2 ** 32), 0);
        key.writeUInt32BE(time % 2 ** 32, TIME_BYTES / 2);
        counter.add(key, TIME_BYTES - keyBytes, keyBytes);
      }
    }
    counter.end();
    return shape;
  }
}
