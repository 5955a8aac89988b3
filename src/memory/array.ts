/**
 * The allocations of an array. `MEMORY USAGE` is their sum.
 *
 *     redisArray ─┬─ directory: a pointer for each slice up to the highest        while all are below slice 2,048
 *                 └─ superdir ── block of 2,048 pointers …                        after that
 *
 *     sparse slice   | arSlice | offsets, 2 bytes each | padding | slots |        a few elements
 *     dense slice    | arSlice | slots |                                          a window, a power of two wide
 *
 * A slice covers `array-slice-size` indexes. A slot holds a small element itself and points to a larger one.
 */

import { elementHeaderBytes, SLOT_BYTES } from '../encodings/array-element.js';
import type { Meter } from './meter.js';
import { POINTER_BYTES } from './string.js';

export const SLICES_PER_BLOCK = 2048;
export const SMALLEST_WINDOW = 8;
export const FIRST_SPARSE_CAPACITY = 4;
export const FIRST_SUPERDIR_CAPACITY = 4;

const ARRAY_BYTES = 80;
const SLICE_HEADER = 32;
const SUPERDIR_ENTRY_BYTES = 24;
const OFFSET_BYTES = 2;

export const denseSliceBytes = (window: number): number => SLICE_HEADER + window * SLOT_BYTES;

export const sparseSliceBytes = (capacity: number): number =>
  SLICE_HEADER + Math.ceil((capacity * OFFSET_BYTES) / SLOT_BYTES) * SLOT_BYTES + capacity * SLOT_BYTES;

/** `from` doubled until it is at least `needed`. */
export function doubledTo(from: number, needed: number): number {
  let size = from;
  while (size < needed) size *= 2;
  return size;
}

function add(meter: Meter, name: string, bytes: number, payload: number, spare: number, count: number): void {
  meter.reported += meter.allocate(name, bytes, payload, spare, count) * count;
}

export function meterArrayHeader(meter: Meter): void {
  add(meter, 'redisArray', ARRAY_BYTES, 0, 0, 1);
}

export function meterDirectory(meter: Meter, capacity: number, slices: number): void {
  add(meter, 'directory', capacity * POINTER_BYTES, 0, (capacity - slices) * POINTER_BYTES, 1);
}

export function meterSuperdir(meter: Meter, capacity: number, blocks: number): void {
  add(meter, 'superdir', capacity * SUPERDIR_ENTRY_BYTES, 0, (capacity - blocks) * SUPERDIR_ENTRY_BYTES, 1);
}

/** `count` blocks with `slices` slices between them. */
export function meterBlocks(meter: Meter, slices: number, count: number): void {
  add(
    meter,
    'superdir block',
    SLICES_PER_BLOCK * POINTER_BYTES,
    0,
    (SLICES_PER_BLOCK - slices / count) * POINTER_BYTES,
    count,
  );
}

/** `count` slices that have `slots` slots, of which `filled` are in use and `inline` hold their element themselves. */
export function meterSlices(
  meter: Meter,
  dense: boolean,
  slots: number,
  filled: number,
  inline: number,
  count: number,
): void {
  const bytes = dense ? denseSliceBytes(slots) : sparseSliceBytes(slots);
  add(meter, dense ? 'dense slice' : 'sparse slice', bytes, inline * SLOT_BYTES, (slots - filled) * SLOT_BYTES, count);
}

export function meterElements(meter: Meter, length: number, count: number): void {
  add(meter, 'arString', elementHeaderBytes(length) + length, length, 0, count);
}
