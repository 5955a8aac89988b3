/** `keys --format ndjson`: a `KeyRow` on each line. */
import { isUtf8 } from 'node:buffer';
import type { Write } from '../../base/output.js';
import { textOf } from '../../base/text.js';
import type { KeyRecord } from '../../memory/key-record.js';
import { jsonLine } from '../json.js';
import { type Cells, columnsFor, type KeyColumn, listCells, type RowOptions, type RowWriter } from './columns.js';
import { FALSE, LineBuffer, Piece, plainBytes, TRUE } from './line-buffer.js';

const [QUOTE, CLOSE] = Buffer.from('"}');
const BEFORE_DB = new Piece('{"db":');
const BEFORE_KEY = new Piece(',"key":"');
const NULL = new Piece('null');

const escaped = (text: string): string => jsonLine(text).slice(1, -1);

export class NdjsonWriter implements RowWriter, Cells {
  private readonly out: LineBuffer;
  private readonly labels: readonly Piece[];
  private column = 0;

  constructor(
    write: Write,
    private readonly options: RowOptions,
  ) {
    this.out = new LineBuffer(write, plainBytes('"\\'));
    this.labels = columnsFor(options).map(({ name }) => new Piece(`,"${name}":`));
  }

  add(record: KeyRecord, source: string): void {
    const { out } = this;
    out.piece(BEFORE_DB);
    out.integer(record.db);
    out.piece(BEFORE_KEY);
    if (!out.tryBytes(record.keyBytes, record.keyStart, record.keyEnd)) this.addOddName(record.key());
    out.byte(QUOTE);
    this.column = 0;
    listCells(this, record, source, this.options);
    if (record.expiresAtBeyondSafe !== null) out.text(`,"expiresAtExact":"${record.expiresAtBeyondSafe}"`);
    out.byte(CLOSE);
    out.endLine();
  }

  finish(): void {
    this.out.flush();
  }

  integer(value: number | bigint | null, _name: string, absent?: KeyColumn['absent']): void {
    if (value === null) this.addNothing(absent);
    else this.labelled().integer(value);
  }

  text(value: string | null, _name: string, absent?: KeyColumn['absent']): void {
    if (value === null) this.addNothing(absent);
    else this.addString(value);
  }

  flag(value: boolean): void {
    this.labelled().piece(value ? TRUE : FALSE);
  }

  private labelled(): LineBuffer {
    this.out.piece(this.labels[this.column++]);
    return this.out;
  }

  private addNothing(absent: KeyColumn['absent']): void {
    if (absent === 'omit') this.column++;
    else this.labelled().piece(NULL);
  }

  private addString(text: string): void {
    const out = this.labelled();
    out.byte(QUOTE);
    if (!out.tryText(text)) out.text(escaped(text));
    out.byte(QUOTE);
  }

  private addOddName(name: Buffer): void {
    this.out.text(escaped(textOf(name)));
    if (!isUtf8(name)) this.out.text(`","keyBase64":"${name.toString('base64')}`);
  }
}
