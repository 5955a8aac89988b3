/** What a hash needs of the encoding that holds its fields. A time is in Unix milliseconds, or `NEVER`. */
import type { Meter } from '../../memory/meter.js';
import type { RdbWriter } from '../../rdb/writer.js';
import type { ElementOrigin } from './element-object.js';

/** In place of a time: the field keeps the TTL that it has. */
export const KEEP_TTL = -1;
const TIME_BYTES = 8;

export type FieldVisitor = (field: string, value: string, expiresAt: number) => void;

export interface Fields {
  readonly encoding: string;
  readonly length: number;
  /** When the first field expires. */
  readonly earliest: number;
  get(field: string): string | undefined;
  expiryOf(field: string): number | undefined;
  /** Returns whether the field is new. A pack takes no time but `NEVER` and `KEEP_TTL`. */
  set(field: string, value: string, expiresAt: number, origin: ElementOrigin): boolean;
  delete(field: string): boolean;
  /** Visits every field in the server's order. */
  visit(visitor: FieldVisitor): void;
  /** The bytes of the longest field or value. */
  longest(): number;
  copy(): Fields;
  measure(meter: Meter): void;
  rdbType(): number;
  serialize(writer: RdbWriter): void;
}

/** Writes a time of eight bytes, which most releases forget to count in a hash's `serializedlength`. */
export function writeTime(writer: RdbWriter, time: number): void {
  writer.int64(time);
  if (!writer.profile.countsSerializedTimes) writer.written -= TIME_BYTES;
}
