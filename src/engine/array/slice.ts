/**
 * The elements of one slice of an array, and the form that the server gives it. memory/array.ts draws both forms.
 * Here the elements are always a sorted list, so that an empty slot costs this process nothing.
 */
import { ElementKind, elementKind } from '../../encodings/array-element.js';
import {
  denseSliceBytes,
  doubledTo,
  FIRST_SPARSE_CAPACITY,
  meterElements,
  meterSlices,
  SMALLEST_WINDOW,
  sparseSliceBytes,
} from '../../memory/array.js';
import type { Meter } from '../../memory/meter.js';
import type { Settings } from '../../target/settings.js';

/** A dense slice goes back to sparse only from a window this many times as large, and if it takes a quarter more. */
const DEMOTION_WINDOWS = 4;
const DEMOTION_GAIN = 5 / 4;

export class Slice {
  /** Ascending, and from the start of the slice. */
  offsets: number[] = [];
  elements: string[] = [];
  dense = false;
  /** The width of a dense slice's window, or the capacity of a sparse one. */
  slots: number;
  windowStart = 0;

  /** A slice for the `size` indexes from `start`, in which `count` consecutive ones from `offset` are about to be set. */
  constructor(
    readonly start: bigint,
    private readonly size: number,
    { arraySparseKmax }: Settings,
    offset: number,
    count: number,
  ) {
    this.slots = Math.min(FIRST_SPARSE_CAPACITY, arraySparseKmax);
    if (count > arraySparseKmax) this.openWindow(offset, SMALLEST_WINDOW);
  }

  /** The position of the first element from `offset` on. */
  placeOf(offset: number): number {
    const { offsets } = this;
    let [low, high] = [0, offsets.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (offsets[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  get(offset: number): string | null {
    const at = this.placeOf(offset);
    return this.offsets[at] === offset ? this.elements[at] : null;
  }

  /** Makes the slice dense at once if setting `count` consecutive elements would. */
  expectRun(offset: number, count: number, { arraySparseKmax }: Settings): void {
    const replaced = this.placeOf(offset + count) - this.placeOf(offset);
    if (!this.dense && this.offsets.length + count - replaced > arraySparseKmax) this.makeDense();
  }

  /** Tells whether the element is a new one. */
  set(offset: number, element: string, { arraySparseKmax }: Settings): boolean {
    const { offsets, elements } = this;
    const at = this.placeOf(offset);
    if (offsets[at] === offset) {
      elements[at] = element;
      return false;
    }
    if (!this.dense && offsets.length >= arraySparseKmax) this.makeDense();
    if (this.dense) this.cover(offset);
    else if (offsets.length >= this.slots) this.slots = Math.min(2 * this.slots, arraySparseKmax);
    offsets.splice(at, 0, offset);
    elements.splice(at, 0, element);
    return true;
  }

  /** Deletes the elements from `first` to `last`, and returns their number. */
  delete(first: number, last: number, { arraySparseKmin: few, arraySparseKmax }: Settings): number {
    const at = this.placeOf(first);
    const count = this.placeOf(last + 1) - at;
    this.offsets.splice(at, count);
    this.elements.splice(at, count);
    const roomy = this.slots > SMALLEST_WINDOW && this.slots >= DEMOTION_WINDOWS * few;
    const gains = denseSliceBytes(this.slots) >= Math.floor(sparseSliceBytes(few) * DEMOTION_GAIN);
    if (this.dense && this.offsets.length <= Math.min(few, arraySparseKmax) && roomy && gains) {
      this.dense = false;
      this.slots = few;
    }
    return count;
  }

  clone(settings: Settings): Slice {
    const copy = new Slice(this.start, this.size, settings, 0, 0);
    return Object.assign(copy, this, { offsets: [...this.offsets], elements: [...this.elements] });
  }

  measure(meter: Meter): void {
    const strings = this.elements.filter((element) => elementKind(element) === ElementKind.STRING);
    meter.subject = this;
    meterSlices(meter, this.dense, this.slots, this.elements.length, this.elements.length - strings.length, 1);
    for (const element of strings) {
      meter.subject = element;
      meterElements(meter, element.length, 1);
    }
  }

  private makeDense(): void {
    const [first] = this.offsets;
    this.openWindow(first, doubledTo(SMALLEST_WINDOW, this.offsets[this.offsets.length - 1] - first + 1));
  }

  /** Doubles the window, away from the side that stays, until it has `offset`. */
  private cover(offset: number): void {
    const end = this.windowStart + this.slots;
    if (offset >= end) this.openWindow(this.windowStart, doubledTo(this.slots, offset - this.windowStart + 1));
    else if (offset < this.windowStart) {
      const slots = doubledTo(this.slots, end - offset);
      this.openWindow(Math.max(0, end - slots), slots);
    }
  }

  private openWindow(start: number, slots: number): void {
    this.dense = true;
    this.slots = slots;
    this.windowStart = Math.min(start, this.size - slots);
  }
}
