/** The columns of `keys`, for every format. They are the fields of a `KeyRow`, read straight off the record. */
import type { KeyRow } from '../../analysis/key-row.js';
import type { KeyRecord } from '../../memory/key-record.js';

export type Value = number | bigint | string | boolean | null;

export interface KeyColumn {
  readonly name: keyof KeyRow;
  readonly type: 'integer' | 'text' | 'flag';
  /** What NDJSON does where there is no value. A column without this always has one. */
  readonly absent?: 'null' | 'omit';
  readonly of: (record: KeyRecord, source: string) => Value;
}

export interface RowOptions {
  readonly serialize: boolean;
  /** Whether there are several sources, so that each row has to name its own. */
  readonly nameSources: boolean;
}

/** Takes the keys of any number of sources, and writes as it goes. */
export interface RowWriter {
  add(record: KeyRecord, source: string): void;
  /** Writes whatever is held back. No row may follow. */
  finish(): void;
}

const ALWAYS: readonly KeyColumn[] = [
  { name: 'type', type: 'text', of: (record) => record.type },
  { name: 'encoding', type: 'text', of: (record) => record.cost.encoding },
  { name: 'length', type: 'integer', of: (record) => record.length },
  { name: 'expiresAt', type: 'integer', absent: 'null', of: (key) => key.expiresAtBeyondSafe ?? key.expiresAt },
  { name: 'memoryUsage', type: 'integer', absent: 'null', of: (record) => record.cost.memoryUsage },
  { name: 'allocated', type: 'integer', of: (record) => record.cost.allocated },
  { name: 'exact', type: 'flag', of: (record) => record.cost.exact },
  { name: 'payload', type: 'integer', of: (record) => record.cost.payload },
  { name: 'headers', type: 'integer', of: (record) => record.cost.headers },
  { name: 'spare', type: 'integer', of: (record) => record.cost.spare },
  { name: 'rounding', type: 'integer', of: (record) => record.cost.rounding },
  { name: 'largestElement', type: 'integer', absent: 'null', of: (record) => record.largestElement },
  { name: 'subtype', type: 'text', absent: 'omit', of: (record) => record.subtype },
  { name: 'idleSeconds', type: 'integer', absent: 'omit', of: (record) => record.idleSeconds },
  { name: 'frequency', type: 'integer', absent: 'omit', of: (record) => record.frequency },
  { name: 'method', type: 'text', absent: 'omit', of: (record) => record.method },
];

const SERIALIZED: readonly KeyColumn[] = [
  { name: 'serializedLength', type: 'integer', absent: 'omit', of: (record) => record.serializedLength },
  { name: 'dumpSha1', type: 'text', absent: 'omit', of: (record) => record.dumpSha1 },
];

const SOURCE: KeyColumn = { name: 'source', type: 'text', of: (_, source) => source };

/** All but `db`, `key` and `keyBase64`: each format has its own way to keep a name as text. */
export function columnsFor({ serialize, nameSources }: RowOptions): KeyColumn[] {
  return [...ALWAYS, ...(serialize ? SERIALIZED : []), ...(nameSources ? [SOURCE] : [])];
}
