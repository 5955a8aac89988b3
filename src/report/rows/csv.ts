/** `keys --format csv`, and `--format rdbtools` with the columns of redis-rdb-tools' memory report. */
import { isUtf8 } from 'node:buffer';
import { isoDate } from '../../base/figures.js';
import type { Write } from '../../base/output.js';
import { printable, textOf } from '../../base/text.js';
import type { KeyRecord } from '../../memory/key-record.js';
import { type Cells, columnsFor, listCells, type RowOptions, type RowWriter } from './columns.js';
import { LineBuffer, Piece, plainBytes } from './line-buffer.js';

const COMMA = 0x2c;
const COMMA_TRUE = new Piece(',true');
const COMMA_FALSE = new Piece(',false');
const READY_WORDS = 24;
const LONGEST_READY_WORD = 16;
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

/** A row starts with its database, so every other cell starts with a comma. */
abstract class CsvRows implements RowWriter, Cells {
  protected readonly out: LineBuffer;
  private readonly words: string[] = [];
  private readonly pieces: Piece[] = [];

  constructor(write: Write, header: readonly string[]) {
    this.out = new LineBuffer(write, plainBytes('",'));
    this.out.text(header.join(','));
    this.out.endLine();
  }

  abstract add(record: KeyRecord, source: string): void;

  finish(): void {
    this.out.flush();
  }

  integer(value: number | bigint | null): void {
    this.out.integerAfter(COMMA, value);
  }

  text(value: string | null): void {
    if (value === null) this.out.byte(COMMA);
    else this.word(value);
  }

  flag(value: boolean): void {
    this.out.piece(value ? COMMA_TRUE : COMMA_FALSE);
  }

  /** Types and encodings are few, so the first plain words are kept ready. */
  private word(value: string): void {
    const { out, words, pieces } = this;
    for (let at = 0; at < words.length; at++) {
      if (words[at] !== value) continue;
      out.piece(pieces[at]);
      return;
    }
    out.byte(COMMA);
    if (PLAIN_START[value.charCodeAt(0)] !== 1 || !out.tryText(value)) out.text(quoted(inert(value)));
    else if (words.length < READY_WORDS && value.length <= LONGEST_READY_WORD) {
      words.push(value);
      pieces.push(new Piece(`,${value}`));
    }
  }

  /** Returns whether the cell is the name exactly. */
  protected key(record: KeyRecord): boolean {
    const { out } = this;
    const { keyBytes, keyStart, keyEnd } = record;
    out.byte(COMMA);
    if (keyEnd > keyStart && PLAIN_START[keyBytes[keyStart]] === 1 && out.tryBytes(keyBytes, keyStart, keyEnd))
      return true;
    const name = record.key();
    const text = textOf(name);
    const shown = inert(text);
    out.text(quoted(shown));
    return shown === text && isUtf8(name);
  }
}

export class CsvWriter extends CsvRows {
  constructor(
    write: Write,
    private readonly options: RowOptions,
  ) {
    super(write, ['db', 'key', ...columnsFor(options).map(({ name }) => name), 'keyBase64']);
  }

  add(record: KeyRecord, source: string): void {
    const { out } = this;
    out.integer(record.db);
    const isExact = this.key(record);
    listCells(this, record, source, this.options);
    out.byte(COMMA);
    if (!isExact) out.text(record.key().toString('base64'));
    out.endLine();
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

export class RdbToolsWriter extends CsvRows {
  constructor(write: Write) {
    super(write, RDBTOOLS_HEADER);
  }

  add(record: KeyRecord): void {
    const { type, length, expiresAt } = record;
    this.out.integer(record.db);
    this.text(type === 'zset' ? 'sortedset' : type);
    this.key(record);
    this.integer(record.cost.allocated);
    this.text(type === 'string' ? 'string' : type === 'module' ? record.subtype : record.cost.encoding);
    this.integer(length);
    this.integer(type === 'string' ? length : (record.largestElement ?? 0));
    this.text(expiresAt === null ? null : pythonDate(expiresAt));
    this.out.endLine();
  }
}
