/**
 * How an expanded hash with field TTLs is dumped.
 *
 *     Redis, before 7.4 came out                  | count | time, field, value | … |       a time of 0 is none
 *     Redis                        | earliest:8 | count | time - earliest + 1, field, value | … |
 *     Valkey                                      | count | field, value, time:8 | … |     a time of -1 is none
 */
import { LATEST_BUCKET_TIME, LATEST_FIELD_TIME, NEVER } from '../../memory/field-expiry.js';
import { RdbType } from '../format.js';
import type { RdbInput } from '../input.js';

export const VALKEY_NO_TTL = -1;

/** Whether a value of this type is a hash with field TTLs. */
export const hasFieldTtls = (rdbType: number): boolean =>
  (rdbType >= RdbType.HASH_TTL_PRE_GA && rdbType <= RdbType.HASH_LISTPACK_TTL) || rdbType === RdbType.VALKEY_HASH_TTL;

/** Reads the times around the fields of a hash of any expanded type, plain ones included. */
export class FieldTimes {
  readonly count: number;
  private readonly base: number;
  private time = NEVER;

  constructor(
    private readonly input: RdbInput,
    private readonly rdbType: number,
  ) {
    this.base = rdbType === RdbType.HASH_TTL ? input.int64() - 1 : 0;
    this.count = input.length();
  }

  /** Reads what comes before a field. */
  open(): void {
    if (this.rdbType !== RdbType.HASH_TTL && this.rdbType !== RdbType.HASH_TTL_PRE_GA) return;
    const offset = this.input.length();
    this.time = offset === 0 ? NEVER : checkedTime(this.input, this.base + offset, LATEST_BUCKET_TIME);
  }

  /** Reads what comes after its value, and returns the field's time. */
  close(): number {
    if (this.rdbType !== RdbType.VALKEY_HASH_TTL) return this.time;
    const time = Math.min(this.input.int64(), LATEST_FIELD_TIME);
    return time === VALKEY_NO_TTL ? NEVER : checkedTime(this.input, time, LATEST_FIELD_TIME);
  }
}

export function checkedTime(input: RdbInput, time: number, latest: number): number {
  if (!(time >= 0 && time <= latest)) input.fail('the TTL of a hash field is not a time that a server accepts');
  return time;
}
