/** How a loaded array's elements fall into slices of every allowed size, and their cost on one target. */
import {
  doubledTo,
  FIRST_SPARSE_CAPACITY,
  FIRST_SUPERDIR_CAPACITY,
  meterArrayHeader,
  meterBlocks,
  meterDirectory,
  meterElements,
  meterSlices,
  meterSuperdir,
  SLICES_PER_BLOCK,
  SMALLEST_WINDOW,
} from './array.js';
import type { Meter } from './meter.js';
import { Tally } from './tally.js';

/** `array-slice-size` is a power of two between these. */
const SMALLEST_SLICE_BITS = 8;
const LARGEST_SLICE_BITS = 16;
/** Above any count of elements in a slice, so that a count and a window make one number. */
const WINDOW_SCALE = 2 ** (LARGEST_SLICE_BITS + 1);
const WORD = 2 ** 32;

/** The slices of one size. An index is given as two 32-bit halves. */
class Slicing {
  /** By `window * WINDOW_SCALE + elements`, where the window is the one that the slice has if it is dense. */
  readonly slices = new Tally();
  sliceCount = 0;
  blocks = 0;
  lastSlice = 0;
  private lastBlock = -1;
  private high = 0;
  private first = 0;
  private last = 0;
  private elements = 0;

  constructor(
    readonly size: number,
    /** The slicing of twice the size, to which each finished slice is passed on whole. */
    private readonly coarser: Slicing | null,
  ) {}

  clear(): void {
    this.slices.clear();
    this.sliceCount = this.blocks = this.elements = 0;
    this.lastBlock = -1;
  }

  /** Adds `elements` elements from `first` to `last`, which lie in one slice and after all earlier ones. */
  add(high: number, first: number, last: number, elements: number): void {
    if (high !== this.high || (first ^ this.first) >>> 0 >= this.size) this.endSlice();
    if (this.elements === 0) {
      this.high = high;
      this.first = first;
    }
    this.last = last;
    this.elements += elements;
  }

  endSlice(): void {
    const { high, first, last, elements, size } = this;
    if (elements === 0) return;
    this.slices.add(doubledTo(SMALLEST_WINDOW, last - first + 1) * WINDOW_SCALE + elements, 1);
    this.sliceCount++;
    this.lastSlice = high * (WORD / size) + Math.floor(first / size);
    const block = high * (WORD / size / SLICES_PER_BLOCK) + Math.floor(first / size / SLICES_PER_BLOCK);
    if (block !== this.lastBlock) this.blocks++;
    this.lastBlock = block;
    this.elements = 0;
    this.coarser?.add(high, first, last, elements);
  }
}

export class ArrayShape {
  length = 0;
  largestElement = 0;
  /** The elements that a slot points to, by length. */
  readonly stringLengths = new Tally();
  /** False if the indexes came out of order, which no server's do. */
  ordered = true;
  /** Smallest slices first. */
  readonly slicings: Slicing[] = [];

  constructor() {
    for (let bits = LARGEST_SLICE_BITS; bits >= SMALLEST_SLICE_BITS; bits--) {
      this.slicings.unshift(new Slicing(2 ** bits, this.slicings[0] ?? null));
    }
  }

  clear(): void {
    this.length = this.largestElement = 0;
    this.stringLengths.clear();
    this.ordered = true;
    for (const slicing of this.slicings) slicing.clear();
  }

  /** Adds an element at the index with these 32-bit halves. Indexes ascend, and `end` follows the last. */
  addIndex(high: number, low: number): void {
    this.length++;
    this.slicings[0].add(high, low, low, 1);
  }

  end(): void {
    for (const slicing of this.slicings) slicing.endSlice();
  }
}

/** Lists what a load makes of the array, without its object header and key. The target must have arrays. */
export function meterArray(meter: Meter, shape: ArrayShape): void {
  const { arraySliceSize, arraySparseKmax } = meter.target.settings;
  const { slices, sliceCount, blocks, lastSlice } = shape.slicings[Math.log2(arraySliceSize) - SMALLEST_SLICE_BITS];
  meter.encoding = 'sliced-array';
  if (!shape.ordered) meter.exact = false;
  meterArrayHeader(meter);
  if (lastSlice < SLICES_PER_BLOCK) meterDirectory(meter, doubledTo(1, lastSlice + 1), sliceCount);
  else {
    meterSuperdir(meter, doubledTo(FIRST_SUPERDIR_CAPACITY, blocks), blocks);
    meterBlocks(meter, sliceCount, blocks);
  }

  let inline = shape.length;
  for (const [length, count] of shape.stringLengths) {
    meterElements(meter, length, count);
    inline -= count;
  }
  for (const [kind, count] of slices) {
    const filled = kind % WINDOW_SCALE;
    const dense = filled > arraySparseKmax;
    const slots = dense
      ? Math.floor(kind / WINDOW_SCALE)
      : Math.min(doubledTo(FIRST_SPARSE_CAPACITY, filled), arraySparseKmax);
    meterSlices(meter, dense, slots, filled, (filled * inline) / shape.length, count);
  }
}
