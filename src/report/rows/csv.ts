/** `keys --format csv`, and `--format rdbtools` with the columns of redis-rdb-tools' memory report. */
import { isUtf8 } from 'node:buffer';
import { isoDate } from '../../base/figures.js';
import type { Write } from '../../base/output.js';
import { printable, textOf } from '../../base/text.js';
import type { KeyRecord } from '../../memory/key-record.js';
import { columnsFor, type KeyColumn, type RowOptions, type RowWriter, type Value } from './columns.js';
import { LineBuffer, plainBytes } from './line-buffer.js';

const [COMMA] = Buffer.from(',');
/** A spreadsheet runs a cell that starts so, unless it is just a number. */
const FORMULA = /^(?![+-]\d+(\.\d+)?$)\s*[=+\-@]/;
/** Marks the characters that a cell can start with and need no second look. */
const PLAIN_START = plainBytes('=+-@ ');
const NEEDS_QUOTES = /^$|[",\r\n\t]|^ | $/;

/** Line breaks and tabs stay. What a terminal or a spreadsheet would act on does not. */
function inert(text: string): string {
  const shown = text.replace(/[^\r\n\t]+/g, printable);
  return FORMULA.test(shown) ? `'${shown}` : shown;
}

const quoted = (text: string): string => (NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

class CsvLines extends LineBuffer {
  constructor(write: Write, header: readonly string[]) {
    super(write, plainBytes('",'));
    this.text(header.join(','));
    this.endLine();
  }

  /** A cell after the first. */
  cell(value: Value): void {
    this.byte(COMMA);
    if (typeof value === 'string') {
      if (PLAIN_START[value.charCodeAt(0)] !== 1 || !this.tryText(value)) this.text(quoted(inert(value)));
    } else if (value !== null) this.literal(value);
  }

  /** Returns whether the cell is the name exactly. */
  keyCell(record: KeyRecord): boolean {
    const { keyBytes, keyStart, keyEnd } = record;
    this.byte(COMMA);
    if (keyEnd > keyStart && PLAIN_START[keyBytes[keyStart]] === 1 && this.tryBytes(keyBytes, keyStart, keyEnd)) {
      return true;
    }
    const name = record.key();
    const text = textOf(name);
    const shown = inert(text);
    this.text(quoted(shown));
    return shown === text && isUtf8(name);
  }
}

export class CsvWriter implements RowWriter {
  private readonly out: CsvLines;
  private readonly columns: readonly KeyColumn[];

  constructor(write: Write, options: RowOptions) {
    this.columns = columnsFor(options);
    this.out = new CsvLines(write, ['db', 'key', ...this.columns.map(({ name }) => name), 'keyBase64']);
  }

  add(record: KeyRecord, source: string): void {
    const { out, columns } = this;
    out.literal(record.db);
    const isExact = out.keyCell(record);
    for (let at = 0; at < columns.length; at++) out.cell(columns[at].of(record, source));
    out.byte(COMMA);
    if (!isExact) out.text(record.key().toString('base64'));
    out.endLine();
  }

  finish(): void {
    this.out.flush();
  }
}

const RDBTOOLS_HEADER = 'database type key size_in_bytes encoding num_elements len_largest_element expiry'.split(' ');
/** Python's dates end with the year 9999. */
const LAST_PYTHON_DATE = Date.UTC(10_000, 0) - 1;

/** As Python's `isoformat` writes it: microseconds, or no fraction at all. */
function pythonDate(milliseconds: number): string | null {
  const date = isoDate(Math.min(milliseconds, LAST_PYTHON_DATE));
  return date?.replace(/\.000Z$|Z$/, (ending) => (ending === 'Z' ? '000' : '')) ?? null;
}

export class RdbToolsWriter implements RowWriter {
  private readonly out: CsvLines;

  constructor(write: Write) {
    this.out = new CsvLines(write, RDBTOOLS_HEADER);
  }

  add(record: KeyRecord): void {
    const { out } = this;
    const { type, length, expiresAt } = record;
    out.literal(record.db);
    out.cell(type === 'zset' ? 'sortedset' : type);
    out.keyCell(record);
    out.cell(record.cost.allocated);
    out.cell(type === 'string' ? 'string' : type === 'module' ? record.subtype : record.cost.encoding);
    out.cell(length);
    out.cell(type === 'string' ? length : (record.largestElement ?? 0));
    out.cell(expiresAt === null ? null : pythonDate(expiresAt));
    out.endLine();
  }

  finish(): void {
    this.out.flush();
  }
}
