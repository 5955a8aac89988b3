/**
 * Reads an array from a dump.
 *
 *     array    = count | 0, or 1 and the index of the last insert | element …        in ascending order
 *     element  = index | kind | a string, or 8 bytes of an integer or a double
 */
import {
  ElementKind,
  elementKind,
  formatSlotDouble,
  LONGEST_SHORT_STRING,
  LONGEST_SLOT_TEXT,
  slotDouble,
} from '../../encodings/array-element.js';
import type { ArrayShape } from '../../memory/array-shape.js';
import type { RdbInput } from '../input.js';

/** The highest 64-bit number, which stands for "none" and is no index. */
export const NO_INDEX = 2n ** 64n - 1n;

export interface ArrayFront {
  readonly count: number;
  readonly lastInsert: bigint;
}

export function readArrayFront(input: RdbInput): ArrayFront {
  const count = input.length();
  if (count === 0) input.fail('an array has no elements');
  const hasCursor = input.length();
  if (hasCursor > 1) input.fail(`an array's insert flag is ${hasCursor}, not 0 or 1`);
  return { count, lastInsert: hasCursor ? input.bigLength() : NO_INDEX };
}

export function readArrayIndex(input: RdbInput): bigint {
  const index = input.bigLength();
  if (index === NO_INDEX) input.fail(`${index} is not an array index`);
  return index;
}

/** The text of the next element, if it is a number. If it is a string, opens it and returns null. */
export function openArrayElement(input: RdbInput): string | null {
  const kind = input.length();
  if (kind === ElementKind.DOUBLE) return formatSlotDouble(slotDouble(input.double()));
  if (kind === ElementKind.INTEGER) {
    const value = input.int64();
    return String(Number.isSafeInteger(value) ? value : input.lastInt64());
  }
  if (kind !== ElementKind.STRING && kind !== ElementKind.SHORT_STRING)
    input.fail(`no array element is of kind ${kind}`);
  if (input.open() > LONGEST_SHORT_STRING && kind === ElementKind.SHORT_STRING) {
    input.fail(`an array element of ${input.stringLength} bytes claims to be short`);
  }
  return null;
}

export function loadOpenedElement(input: RdbInput): string {
  input.load();
  return input.block.bytes.toString('latin1', input.start, input.end);
}

/** Fills `shape` anew. */
export function readArray(input: RdbInput, shape: ArrayShape): void {
  shape.clear();
  let previous = -1n;
  for (let left = readArrayFront(input).count; left > 0; left--) {
    const index = readArrayIndex(input);
    shape.ordered &&= index > previous;
    previous = index;
    shape.addIndex(Number(index >> 32n), Number(BigInt.asUintN(32, index)));

    let text = openArrayElement(input);
    if (text === null && input.stringLength <= LONGEST_SLOT_TEXT) text = loadOpenedElement(input);
    else if (text === null) input.drop();
    const length = text?.length ?? input.stringLength;
    shape.largestElement = Math.max(shape.largestElement, length);
    if (text === null || elementKind(text) === ElementKind.STRING) shape.stringLengths.add(length, 1);
  }
  shape.end();
}

export function skipArray(input: RdbInput): void {
  for (let left = readArrayFront(input).count; left > 0; left--) {
    input.length();
    if (openArrayElement(input) === null) input.drop();
  }
}
