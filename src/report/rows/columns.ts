/** The columns of `keys`, for every format. They are the fields of a `KeyRow`, read straight off the record. */
import type { KeyRow } from '../../analysis/key-row.js';
import { KeyRecord } from '../../memory/key-record.js';

export interface KeyColumn {
  readonly name: keyof KeyRow;
  readonly type: 'integer' | 'text' | 'flag';
  /** What NDJSON does where there is no value. A column without this always has one. */
  readonly absent?: 'null' | 'omit';
}

/** Takes the cells of a row in order. One that has its columns already needs only the values. */
export interface Cells {
  integer(value: number | bigint | null, name: KeyColumn['name'], absent?: KeyColumn['absent']): void;
  text(value: string | null, name: KeyColumn['name'], absent?: KeyColumn['absent']): void;
  flag(value: boolean, name: KeyColumn['name']): void;
}

export interface RowOptions {
  readonly serialize: boolean;
  /** Whether to give `largestElement`, for which every pack of a dump has to be expanded. */
  readonly largest: boolean;
  /** Whether there are several sources, so that each row has to name its own. */
  readonly nameSources: boolean;
}

/** Takes the keys of any number of sources, and writes as it goes. */
export interface RowWriter {
  add(record: KeyRecord, source: string): void;
  /** Writes whatever is held back. No row may follow. */
  finish(): void;
}

/** All but `db`, `key` and `keyBase64`: each format has its own way to keep a name as text. */
export function listCells(cells: Cells, record: KeyRecord, source: string, options: RowOptions): void {
  const { cost } = record;
  cells.text(record.type, 'type');
  cells.text(cost.encoding, 'encoding');
  cells.integer(record.length, 'length');
  cells.integer(record.expiresAtBeyondSafe ?? record.expiresAt, 'expiresAt', 'null');
  cells.integer(cost.memoryUsage, 'memoryUsage', 'null');
  cells.integer(cost.allocated, 'allocated');
  cells.flag(cost.exact, 'exact');
  cells.integer(cost.payload, 'payload');
  cells.integer(cost.headers, 'headers');
  cells.integer(cost.spare, 'spare');
  cells.integer(cost.rounding, 'rounding');
  if (options.largest) cells.integer(record.largestElement, 'largestElement', 'null');
  cells.text(record.subtype, 'subtype', 'omit');
  cells.integer(record.idleSeconds, 'idleSeconds', 'omit');
  cells.integer(record.frequency, 'frequency', 'omit');
  cells.text(record.method, 'method', 'omit');
  if (options.serialize) {
    cells.integer(record.serializedLength, 'serializedLength', 'omit');
    cells.text(record.dumpSha1, 'dumpSha1', 'omit');
  }
  if (options.nameSources) cells.text(source, 'source');
}

/** The columns that `listCells` fills. */
export function columnsFor(options: RowOptions): KeyColumn[] {
  const columns: KeyColumn[] = [];
  const cells: Cells = {
    integer: (_, name, absent) => columns.push({ name, type: 'integer', absent }),
    text: (_, name, absent) => columns.push({ name, type: 'text', absent }),
    flag: (_, name) => columns.push({ name, type: 'flag' }),
  };
  listCells(cells, new KeyRecord(), '', options);
  return columns;
}
