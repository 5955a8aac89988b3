/** Reads a hash with field TTLs into its shape. A field that the clock has expired is left out, as a server drops it. */
import { decimalLength } from '../../encodings/integer.js';
import { LISTPACK_HEADER } from '../../encodings/listpack.js';
import { packEntryAt } from '../../encodings/pack-survey.js';
import { LATEST_BUCKET_TIME, NEVER, NO_PACKED_TTL } from '../../memory/field-expiry.js';
import type { ValueShape } from '../../memory/shape.js';
import { RdbType } from '../format.js';
import type { RdbInput } from '../input.js';
import { surveyPack } from './blob.js';
import { checkedTime, FieldTimes } from './field-times.js';

export interface HashReading {
  readonly shape: ValueShape;
  /** The clock in Unix milliseconds. */
  readonly now: number;
  /** The fields that the shape may hold at once. */
  readonly keptEntries: number;
  /** Sizes the fields that the shape holds, and empties it. */
  spill(): void;
}

/** Settles the field and the value that were added to the elements last. */
function finishField(reading: HashReading, time: number): void {
  const { shape } = reading;
  const { elements, fieldExpiry } = shape;
  if (time < reading.now) {
    elements.count -= 2;
    fieldExpiry.expired++;
    return;
  }
  const field = elements.lengths[elements.count - 2];
  const value = elements.lengths[elements.count - 1];
  fieldExpiry.add(field, value, time);
  shape.length++;
  shape.largestElement = Math.max(shape.largestElement, field, value);
  if (elements.count > 2 * reading.keptEntries) reading.spill();
}

function readPacked(input: RdbInput, rdbType: number, reading: HashReading): void {
  if (rdbType === RdbType.HASH_LISTPACK_TTL) input.int64();
  const { entries } = surveyPack(input, 'listpack', false);
  if (entries % 3 !== 0) input.fail(`a listpack of ${entries} entries does not hold fields, values and TTLs`);
  const { elements } = reading.shape;
  for (let at = input.start + LISTPACK_HEADER, index = 1; index <= entries; index++) {
    const { isInteger, integer, dataLength, end } = packEntryAt('listpack', input.block.bytes, at);
    const spelled = isInteger ? integer : Number.NaN;
    if (index % 3 !== 0) elements.add(isInteger ? decimalLength(integer) : dataLength, spelled);
    else finishField(reading, spelled === NO_PACKED_TTL ? NEVER : checkedTime(input, spelled, LATEST_BUCKET_TIME));
    at = end;
  }
}

function readExpanded(input: RdbInput, rdbType: number, reading: HashReading): void {
  const { elements } = reading.shape;
  const times = new FieldTimes(input, rdbType);
  for (let left = times.count; left > 0; left--) {
    times.open();
    elements.add(input.skipString(), input.integer);
    elements.add(input.skipString(), input.integer);
    finishField(reading, times.close());
  }
}

export function readHashWithTtl(input: RdbInput, rdbType: number, reading: HashReading): void {
  const packed = rdbType === RdbType.HASH_LISTPACK_TTL || rdbType === RdbType.HASH_LISTPACK_TTL_PRE_GA;
  reading.shape.begin('hash', 'elements');
  reading.shape.fieldExpiry.begin(packed ? 'pack' : 'table');
  if (packed) readPacked(input, rdbType, reading);
  else readExpanded(input, rdbType, reading);
}
