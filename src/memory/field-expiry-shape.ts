/** The TTLs of a dumped hash, reduced to what their cost depends on. Its fields and values are the shape's elements. */
import { KEPT_FIELD_TTLS } from '../base/limits.js';
import { listpackIntegerSize } from '../encodings/listpack.js';
import { NEVER, NO_PACKED_TTL } from './field-expiry.js';
import { Tally } from './tally.js';

/** No entry takes in a value of this length, so what a TTL adds to a field is the same for all longer ones. */
const SEPARATE_VALUE = 128;
const VALUE_CLASSES = SEPARATE_VALUE + 1;

export class FieldExpiryShape {
  /** How the dump holds the hash, if it is of a type with TTLs. */
  stored: 'pack' | 'table' | null = null;
  /** The fields with a TTL, and those that were left out because the clock has passed it. */
  expiring = 0;
  expired = 0;
  /** What the times take in a `listpackex`. */
  packedBytes = 0;
  /** The times of the first fields, with `NEVER` for those that have none. */
  readonly times: number[] = [];
  private readonly lengths = new Tally();

  begin(stored: 'pack' | 'table'): void {
    this.stored = stored;
    this.expiring = this.expired = this.packedBytes = this.times.length = 0;
    this.lengths.clear();
  }

  add(field: number, value: number, time: number): void {
    if (this.times.length < KEPT_FIELD_TTLS) this.times.push(time);
    this.packedBytes += listpackIntegerSize(time === NEVER ? NO_PACKED_TTL : time);
    if (time === NEVER) return;
    this.expiring++;
    this.lengths.add(field * VALUE_CLASSES + (field < SEPARATE_VALUE ? Math.min(value, SEPARATE_VALUE) : 0), 1);
  }

  /** Visits the fields with a TTL by their length, each with a length of value that makes the TTL cost the same. */
  visitLengths(visitor: (field: number, value: number, count: number) => void): void {
    for (const [both, count] of this.lengths) visitor(Math.floor(both / VALUE_CLASSES), both % VALUE_CLASSES, count);
  }
}
