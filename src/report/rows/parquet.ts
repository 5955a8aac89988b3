/** `keys --format parquet`. One row group is in memory at a time. */
import { isUtf8 } from 'node:buffer';
import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import type { Write } from '../../base/output.js';
import { textOf } from '../../base/text.js';
import type { KeyRecord } from '../../memory/key-record.js';
import { columnsFor, type KeyColumn, type RowOptions, type RowWriter, type Value } from './columns.js';

/** A row group ends at either limit. */
const GROUP_ROWS = 16_384;
const GROUP_KEY_BYTES = 4 * 1024 * 1024;
/** The footer keeps the least and the greatest key of every group, cut to this length. */
const LONGEST_STATISTIC = 64;

const TYPES: Record<KeyColumn['type'], Partial<SchemaElement>> = {
  integer: { type: 'INT64' },
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } },
  flag: { type: 'BOOLEAN' },
};

const nameOf = (record: KeyRecord): Buffer => record.keyBytes.subarray(record.keyStart, record.keyEnd);

const NAME_COLUMNS: readonly KeyColumn[] = [
  { name: 'db', type: 'integer', of: (record) => record.db },
  { name: 'key', type: 'text', of: (record) => textOf(nameOf(record)) },
  {
    name: 'keyBase64',
    type: 'text',
    absent: 'omit',
    of: (record) => (isUtf8(nameOf(record)) ? null : nameOf(record).toString('base64')),
  },
];

export class ParquetRowWriter implements RowWriter {
  private readonly bytes = new ByteWriter();
  private readonly file: ParquetWriter;
  private readonly columns: readonly KeyColumn[];
  private readonly cells: Value[][];
  private keyBytes = 0;

  constructor(
    private readonly write: Write,
    options: RowOptions,
  ) {
    // Files from many machines are queried as one table, so each names its source.
    this.columns = [...NAME_COLUMNS, ...columnsFor({ ...options, nameSources: true })];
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
      statisticsTruncateLength: LONGEST_STATISTIC,
    });
  }

  add(record: KeyRecord, source: string): void {
    const { columns, cells } = this;
    for (let at = 0; at < columns.length; at++) cells[at].push(columns[at].of(record, source));
    this.keyBytes += record.keyEnd - record.keyStart;
    if (cells[0].length === GROUP_ROWS || this.keyBytes >= GROUP_KEY_BYTES) this.writeGroup();
  }

  finish(): void {
    this.writeGroup();
    this.file.finish();
    this.drain();
  }

  private writeGroup(): void {
    const columnData = this.columns.map(({ name }, at) => ({
      name,
      data: this.cells[at].splice(0).map((value) => (typeof value === 'number' ? BigInt(value) : value)),
      offsetIndex: false,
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
