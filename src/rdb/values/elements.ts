/** Reads a hash, set or sorted set that is stored element by element into its shape. */
import { LONGEST_KEPT_FIELD, type ValueShape } from '../../memory/shape.js';
import { RdbType } from '../format.js';
import type { RdbInput } from '../input.js';

/** Only in a hash this small can one long value be what keeps it from being packed. */
const NAMED_FIELDS = 1024;

export interface ElementReading {
  /** The fields or members that a shape holds before they are sized and dropped. */
  readonly keptEntries: number;
  spill(): void;
}

const fieldName = Buffer.alloc(LONGEST_KEPT_FIELD);

/** Passes over the opened field, with a copy of it in `fieldName`. */
function keepName(input: RdbInput): void {
  input.load();
  const { bytes } = input.block;
  for (let at = input.start; at < input.end; at++) fieldName[at - input.start] = bytes[at];
}

export function readFields(input: RdbInput, shape: ValueShape, reading: ElementReading): void {
  shape.begin('hash', 'elements');
  shape.length = input.length();
  const { elements } = shape;
  for (let left = shape.length; left > 0; left--) {
    if (elements.count === 2 * reading.keptEntries) reading.spill();
    const field = input.open();
    elements.add(field, input.integer);
    const isKept = field <= LONGEST_KEPT_FIELD && shape.length <= NAMED_FIELDS;
    if (isKept) keepName(input);
    else input.drop();
    const value = input.skipString();
    elements.add(value, input.integer);
    if (field <= shape.largestElement && value <= shape.largestElement) continue;
    shape.largestElement = Math.max(field, value);
    shape.fieldNameLength = isKept && value > field ? field : 0;
    for (let at = 0; at < shape.fieldNameLength; at++) shape.fieldName[at] = fieldName[at];
  }
}

export function readMembers(input: RdbInput, rdbType: number, shape: ValueShape, reading: ElementReading): void {
  shape.begin(rdbType === RdbType.SET ? 'set' : 'zset', 'elements');
  shape.length = input.length();
  const { elements } = shape;
  for (let left = shape.length; left > 0; left--) {
    if (elements.count === reading.keptEntries) reading.spill();
    const length = input.skipString();
    if (length > shape.largestElement) shape.largestElement = length;
    if (rdbType === RdbType.SET) elements.add(length, input.integer);
    else elements.addScored(length, input.integer, rdbType === RdbType.ZSET_2 ? input.double() : input.textDouble());
  }
}
