/** An array: elements at any of 2^64 indexes, in slices of `array-slice-size`. memory/array.ts draws it. */
import { ElementKind, elementKind, slotDouble } from '../../encodings/array-element.js';
import { streamIdKey } from '../../encodings/stream-id.js';
import { meterArrayHeader } from '../../memory/array.js';
import type { Meter } from '../../memory/meter.js';
import { RdbType } from '../../rdb/format.js';
import type { RdbWriter } from '../../rdb/writer.js';
import type { Runtime } from '../runtime.js';
import { RadixTree } from '../tables/radix-tree.js';
import type { Value } from '../value.js';
import { Directory } from './directory.js';
import { Slice } from './slice.js';

/** A key that sorts as its number does. */
const keyOf = streamIdKey;

export class ArrayValue implements Value {
  length = 0;
  /** Where the next insert goes. */
  cursor = 0n;
  sliceSize: number;
  /** By their first index. The tree only keeps them in order; what the server has in its place is `directory`. */
  readonly slices: RadixTree<Slice>;
  directory = new Directory();
  /** The slice that was last used, since most writes are next to the one before. */
  private recent: Slice | undefined = undefined;

  constructor(readonly runtime: Runtime) {
    this.sliceSize = runtime.settings.arraySliceSize;
    this.slices = new RadixTree(runtime.profile);
  }

  get type(): 'array' {
    return 'array';
  }

  get encoding(): string {
    return 'sliced-array';
  }

  /** One more than the highest index in use. */
  span(): bigint {
    const last = this.slices.last();
    return last ? last.start + BigInt(last.offsets[last.offsets.length - 1] + 1) : 0n;
  }

  get(index: bigint): string | null {
    return this.sliceAt(index)?.get(this.offsetOf(index)) ?? null;
  }

  set(index: bigint, element: string): void {
    const slice = this.sliceAt(index) ?? this.addSlice(index, 1);
    if (slice.set(this.offsetOf(index), element, this.runtime.settings)) this.length++;
  }

  /** Sets consecutive elements. A slice that they will make dense is made so first, which gives it another window. */
  setRun(start: bigint, elements: readonly string[]): void {
    for (const [i, element] of elements.entries()) {
      const index = start + BigInt(i);
      const offset = this.offsetOf(index);
      if (elements.length > 1 && (i === 0 || offset === 0)) {
        const count = Math.min(elements.length - i, this.sliceSize - offset);
        (this.sliceAt(index) ?? this.addSlice(index, count)).expectRun(offset, count, this.runtime.settings);
      }
      this.set(index, element);
    }
  }

  deleteRange(first: bigint, last: bigint): void {
    for (const slice of this.slicesBetween(first, last)) {
      this.length -= slice.delete(Number(first - slice.start), Number(last - slice.start), this.runtime.settings);
      if (slice.offsets.length > 0) continue;
      this.slices.delete(keyOf(slice.start));
      this.directory.remove(this.numberOf(slice.start), this.numberOf(this.slices.last()?.start ?? 0n));
      this.recent = undefined;
    }
  }

  /** The indexes and elements from `start` to `end`, backwards if `start` is the higher. */
  *between(start: bigint, end: bigint): Generator<[bigint, string]> {
    const backwards = start > end;
    const [first, last] = backwards ? [end, start] : [start, end];
    for (const slice of this.slicesBetween(start, end)) {
      const [from, to] = [slice.placeOf(Number(first - slice.start)), slice.placeOf(Number(last - slice.start) + 1)];
      for (let i = from; i < to; i++) {
        const at = backwards ? to - 1 - (i - from) : i;
        yield [slice.start + BigInt(slice.offsets[at]), slice.elements[at]];
      }
    }
  }

  largestElement(): number {
    let longest = 0;
    for (const { elements } of this.slices.values())
      for (const { length } of elements) longest = Math.max(longest, length);
    return longest;
  }

  copy(runtime: Runtime): ArrayValue {
    const { length, cursor, sliceSize } = this;
    const copy = Object.assign(new ArrayValue(runtime), {
      length,
      cursor,
      sliceSize,
      directory: this.directory.clone(),
    });
    for (const slice of this.slices.values()) copy.slices.add(keyOf(slice.start), slice.clone(runtime.settings));
    return copy;
  }

  measure(meter: Meter): void {
    meter.subject = this;
    meterArrayHeader(meter);
    this.directory.measure(meter, this.slices.keys);
    for (const slice of this.slices.values()) slice.measure(meter);
  }

  rdbType(): number {
    return RdbType.ARRAY;
  }

  /** rdb/values/array.ts has the grammar. */
  serialize(writer: RdbWriter): void {
    writer.length(this.length);
    writer.length(Number(this.cursor > 0n));
    if (this.cursor > 0n) writer.length(this.cursor - 1n);
    for (const [index, element] of this.between(0n, this.span())) {
      const kind = elementKind(element);
      writer.length(index);
      writer.length(kind);
      if (kind === ElementKind.INTEGER) writer.int64(BigInt(element));
      else if (kind === ElementKind.DOUBLE) writer.binaryDouble(slotDouble(Number(element)));
      else writer.string(element);
    }
  }

  private offsetOf(index: bigint): number {
    return Number(BigInt.asUintN(32, index)) % this.sliceSize;
  }

  private startOf(index: bigint): bigint {
    return index - BigInt(this.offsetOf(index));
  }

  private numberOf(index: bigint): bigint {
    return index / BigInt(this.sliceSize);
  }

  private sliceAt(index: bigint): Slice | undefined {
    const start = this.startOf(index);
    if (this.recent?.start !== start) this.recent = this.slices.get(keyOf(start));
    return this.recent;
  }

  private addSlice(index: bigint, count: number): Slice {
    const slice = new Slice(this.startOf(index), this.sliceSize, this.runtime.settings, this.offsetOf(index), count);
    this.directory.add(this.numberOf(index), this.slices.keys);
    this.slices.add(keyOf(slice.start), slice);
    return slice;
  }

  /** The slices that reach into the range, in its direction. They may be deleted on the way. */
  private *slicesBetween(start: bigint, end: bigint): Generator<Slice> {
    const [from, to] = [this.startOf(start), this.startOf(end)];
    const step = start > end ? -1n : 1n;
    for (let at = from; (to - at) * step >= 0n; ) {
      const slice = step > 0n ? this.slices.ceiling(keyOf(at)) : this.slices.floor(keyOf(at));
      if (slice === undefined || (to - slice.start) * step < 0n) return;
      yield slice;
      at = slice.start + step;
    }
  }
}
