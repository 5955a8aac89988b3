/** `keys --format parquet`. One row group is in memory at a time. */
import { isUtf8 } from 'node:buffer';
import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import type { Write } from '../../base/output.js';
import { escapeBytes } from '../../base/text.js';
import type { KeyRecord } from '../../memory/key-record.js';
import { type Cells, columnsFor, type KeyColumn, listCells, type RowOptions, type RowWriter } from './columns.js';

/** A row group ends at either limit. */
const GROUP_ROWS = 8192;
const GROUP_KEY_BYTES = 4 * 1024 * 1024;
/** A dump has its keys in no order, so only these columns' least and greatest values ever let a query skip a group. */
const WITH_STATISTICS: readonly KeyColumn['name'][] = ['db', 'allocated'];
/** The writer takes integers as bigints, and making one for each cell is most of the garbage. */
const SMALL_INTEGERS = Array.from({ length: 4096 }, (_, value) => BigInt(value));

const TYPES: Record<KeyColumn['type'], Partial<SchemaElement>> = {
  integer: { type: 'INT64' },
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
  flag: { type: 'BOOLEAN' },
};

const NAME_COLUMNS: readonly KeyColumn[] = [
  { name: 'db', type: 'integer' },
  { name: 'key', type: 'text' },
  { name: 'keyBase64', type: 'text', absent: 'omit' },
];

export class ParquetRowWriter implements RowWriter, Cells {
  private readonly bytes = new ByteWriter();
  private readonly file: ParquetWriter;
  private readonly columns: readonly KeyColumn[];
  private readonly cells: (bigint | string | Uint8Array | boolean | null)[][];
  private readonly options: RowOptions;
  private column = 0;
  private keyBytes = 0;

  constructor(
    private readonly write: Write,
    options: RowOptions,
  ) {
    // Files from many machines are queried as one table, so each names its source.
    this.options = { ...options, nameSources: true };
    this.columns = [...NAME_COLUMNS, ...columnsFor(this.options)];
    this.cells = this.columns.map(() => []);
    const fields = this.columns.map(
      ({ name, type, absent }): SchemaElement => ({
        name,
        repetition_type: absent ? 'OPTIONAL' : 'REQUIRED',
        ...TYPES[type],
      }),
    );
    this.file = new ParquetWriter({
      writer: this.bytes,
      schema: [{ name: 'keys', num_children: fields.length }, ...fields],
    });
  }

  add(record: KeyRecord, source: string): void {
    const name = record.key();
    const isText = isUtf8(name);
    this.column = 0;
    this.integer(record.db);
    this.text(isText ? name : escapeBytes(name));
    this.text(isText ? null : name.toString('base64'));
    listCells(this, record, source, this.options);
    this.keyBytes += name.length;
    if (this.cells[0].length === GROUP_ROWS || this.keyBytes >= GROUP_KEY_BYTES) this.writeGroup();
  }

  integer(value: number | bigint | null): void {
    this.cells[this.column++].push(
      typeof value === 'number'
        ? value < SMALL_INTEGERS.length && value >= 0
          ? SMALL_INTEGERS[value]
          : BigInt(value)
        : value,
    );
  }

  text(value: string | Uint8Array | null): void {
    this.cells[this.column++].push(value);
  }

  flag(value: boolean): void {
    this.cells[this.column++].push(value);
  }

  finish(): void {
    this.writeGroup();
    this.file.finish();
    this.drain();
  }

  private writeGroup(): void {
    const columnData = this.columns.map(({ name }, at) => ({
      name,
      data: this.cells[at].splice(0),
      offsetIndex: false,
      statistics: WITH_STATISTICS.includes(name),
    }));
    this.keyBytes = 0;
    this.file.write({ columnData, rowGroupSize: GROUP_ROWS });
    this.drain();
  }

  private drain(): void {
    this.write(this.bytes.getBytes());
    this.bytes.index = 0;
  }
}
