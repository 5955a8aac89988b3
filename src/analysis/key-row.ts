/** One key as plain data: a line of `keys --format ndjson`, and an entry in a report's lists of keys. */
import { isUtf8 } from 'node:buffer';
import { textOf } from '../base/text.js';
import type { KeyRecord, KeyType } from '../memory/key-record.js';

export interface KeyRow {
  db: number;
  /** UTF-8, or escaped as redis-cli does. */
  key: string;
  /** Only where the name is not UTF-8. */
  keyBase64?: string;
  type: KeyType;
  subtype?: string;
  encoding: string;
  length: number;
  /** Unix milliseconds. */
  expiresAt: number | null;
  /** The same in decimal digits, only where it is beyond 2^53, so that a JSON reader would round it. */
  expiresAtExact?: string;
  memoryUsage: number | null;
  allocated: number;
  exact: boolean;
  payload: number;
  headers: number;
  spare: number;
  rounding: number;
  largestElement: number | null;
  /** Only in a report's `nearMisses`: the field of a hash whose value is the largest element. */
  largestField?: string;
  idleSeconds?: number;
  frequency?: number;
  method?: string;
  serializedLength?: number;
  dumpSha1?: string;
  /** The source that the key is from, only where there are several. */
  source?: string;
}

export function rowOf(record: KeyRecord): KeyRow {
  const name = record.keyBytes.subarray(record.keyStart, record.keyEnd);
  const { cost } = record;
  const row: KeyRow = {
    db: record.db,
    key: textOf(name),
    type: record.type,
    encoding: cost.encoding,
    length: record.length,
    expiresAt: record.expiresAt,
    memoryUsage: cost.memoryUsage,
    allocated: cost.allocated,
    exact: cost.exact,
    payload: cost.payload,
    headers: cost.headers,
    spare: cost.spare,
    rounding: cost.rounding,
    largestElement: record.largestElement,
  };
  if (!isUtf8(name)) row.keyBase64 = name.toString('base64');
  if (record.subtype !== null) row.subtype = record.subtype;
  if (record.expiresAtBeyondSafe !== null) row.expiresAtExact = String(record.expiresAtBeyondSafe);
  if (record.idleSeconds !== null) row.idleSeconds = record.idleSeconds;
  if (record.frequency !== null) row.frequency = record.frequency;
  if (record.method !== null) row.method = record.method;
  if (record.serializedLength !== null) row.serializedLength = record.serializedLength;
  if (record.dumpSha1 !== null) row.dumpSha1 = record.dumpSha1;
  return row;
}

/** The bytes of a row's key. */
export function keyOf(row: KeyRow): Buffer {
  return row.keyBase64 === undefined ? Buffer.from(row.key) : Buffer.from(row.keyBase64, 'base64');
}
