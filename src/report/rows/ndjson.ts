/** `keys --format ndjson`: a `KeyRow` on each line. */
import { isUtf8 } from 'node:buffer';
import type { Write } from '../../base/output.js';
import { textOf } from '../../base/text.js';
import type { KeyRecord } from '../../memory/key-record.js';
import { jsonLine } from '../json.js';
import { columnsFor, type KeyColumn, type RowOptions, type RowWriter } from './columns.js';
import { LineBuffer, plainBytes } from './line-buffer.js';

const [QUOTE, CLOSE] = Buffer.from('"}');
const BEFORE_DB = Buffer.from('{"db":');
const BEFORE_KEY = Buffer.from(',"key":"');

const escaped = (text: string): string => jsonLine(text).slice(1, -1);

export class NdjsonWriter implements RowWriter {
  private readonly out: LineBuffer;
  private readonly columns: readonly KeyColumn[];
  private readonly labels: readonly Buffer[];

  constructor(write: Write, options: RowOptions) {
    this.out = new LineBuffer(write, plainBytes('"\\'));
    this.columns = columnsFor(options);
    this.labels = this.columns.map(({ name }) => Buffer.from(`,"${name}":`));
  }

  add(record: KeyRecord, source: string): void {
    const { out, columns, labels } = this;
    out.syntax(BEFORE_DB);
    out.literal(record.db);
    out.syntax(BEFORE_KEY);
    if (!out.tryBytes(record.keyBytes, record.keyStart, record.keyEnd)) this.addOddName(record.key());
    out.byte(QUOTE);
    for (let at = 0; at < columns.length; at++) {
      const value = columns[at].of(record, source);
      if (value === null && columns[at].absent === 'omit') continue;
      out.syntax(labels[at]);
      if (typeof value === 'string') this.addString(value);
      else out.literal(value);
    }
    if (record.expiresAtBeyondSafe !== null) out.text(`,"expiresAtExact":"${record.expiresAtBeyondSafe}"`);
    out.byte(CLOSE);
    out.endLine();
  }

  finish(): void {
    this.out.flush();
  }

  private addOddName(name: Buffer): void {
    this.out.text(escaped(textOf(name)));
    if (!isUtf8(name)) this.out.text(`","keyBase64":"${name.toString('base64')}`);
  }

  private addString(text: string): void {
    const { out } = this;
    out.byte(QUOTE);
    if (!out.tryText(text)) out.text(escaped(text));
    out.byte(QUOTE);
  }
}
