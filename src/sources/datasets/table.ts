/** Reads the rows of a CSV or TSV file, a piece at a time. */
import { CsvError, Parser } from 'csv-parse';
import type { ByteStream } from '../../base/byte-stream.js';
import { AnatomyError } from '../../base/error.js';
import { plural } from '../../base/figures.js';
import { LARGEST_DATASET_ROW } from '../../base/source-limits.js';
import { DamagedInput, type Player } from '../commands/player.js';
import { prepend, readChunk, readUpTo } from '../input/queued-stream.js';
import { quoteText, Row, type RowSink } from './row.js';
import { csvOptions, findLayout, type TableLayout } from './table-layout.js';

const SAMPLE_BYTES = 256 * 1024;
const CHUNK_BYTES = 64 * 1024;
const LINE_END = /\r\n|\n|\r/g;
const BYTE_ORDER_MARK = /^\ufeff/;
/** What a README, psql, SQL Server or DOS puts around or among the rows. */
const TRIMMING = /^(```\w*|\(\d+ rows?( affected)?\)|[-+]{3,}|\cZ)$/;
const TOTALS = /^(grand )?(totals?|sum|summe|gesamt):?$/i;
const UNCLOSED_QUOTE = 'a quote opens here and is not closed. Inside quotes, a quote is written twice: ""';
const FAULTS: Readonly<Record<string, string>> = {
  CSV_QUOTE_NOT_CLOSED: UNCLOSED_QUOTE,
  CSV_MAX_RECORD_SIZE: `the row is over the limit of ${LARGEST_DATASET_ROW} bytes, or its quote is not closed`,
  CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE: 'text follows a closing quote. Inside quotes, write a quote twice: ""',
};

/** A quote that was left open and ran on until another one lines below, which the parser lets pass. */
const ranOn = (cell: string): boolean => cell.startsWith('"') && cell.split('"').length % 2 === 0;

/** Keeps the records of each write. The parser's own hook describes every record in an object, which is slow. */
class CollectingParser extends Parser {
  readonly records: string[][] = [];

  override push(record: string[] | null): boolean {
    if (record !== null) this.records.push(record);
    return true;
  }
}

class TableReader {
  /** Where the record that is being read begins. */
  line = 1;
  private records = 0;
  /** The positions of the columns that have a name. */
  private readonly named: number[];
  private readonly names: string[];
  private readonly warned = new Set<string>();
  /** A row that looks like totals, which is data only if another follows. */
  private held: { record: string[]; line: number } | null = null;

  constructor(
    private readonly layout: TableLayout,
    private readonly endsLinesInCrlf: boolean,
    private readonly player: Player,
    private readonly sink: RowSink,
  ) {
    this.named = layout.names.flatMap((name, at) => (name === '' ? [] : [at]));
    this.names = layout.names.filter(Boolean);
    if (this.names.length === 0)
      throw new AnatomyError(`${player.name} has no header, or a quote in it is not closed.`);
    sink.beginTable(this.names, layout.dialect.delimiter);
    const twice = this.names.find((name, at) => this.names.indexOf(name) < at);
    if (twice !== undefined) player.warn(`${player.name} has two columns named ${quoteText(twice)}.`);
    if (layout.titleRows > 0) {
      const lines = plural(layout.titleRows, 'line');
      player.warn(`${player.name}: passed over ${lines} above the table.`);
    }
    if (layout.hasHeader && sink.columns.length === 0 && this.names.length === 1) {
      player.warn(`${player.name}: the first row was taken as a header. If it is data, add --value 1.`);
    }
  }

  read(record: string[]): void {
    let lines = 1;
    for (const [at, cell] of record.entries()) {
      if (!cell.includes('\n') && !cell.includes('\r')) continue;
      if (ranOn(cell)) throw new DamagedInput(`${this.player.place()}: ${UNCLOSED_QUOTE}.`);
      lines += cell.match(LINE_END)?.length ?? 0;
      if (this.endsLinesInCrlf) record[at] = cell.replaceAll('\r\n', '\n');
    }
    if (++this.records > this.layout.rowsAbove && this.isData(record)) {
      this.release();
      if (this.names.length > 1 && TOTALS.test(record[0])) this.held = { record, line: this.line };
      else this.send(record);
    }
    this.line += lines;
  }

  finish(): void {
    if (this.held) this.player.warn(`${this.player.place(this.held.line)} was taken as totals, and left out.`);
  }

  private release(): void {
    const { held, line } = this;
    if (held === null) return;
    this.held = null;
    this.line = held.line;
    this.send(held.record);
    this.line = line;
  }

  /** Files that were joined with `cat` repeat their header. */
  private isData(record: readonly string[]): boolean {
    if (!record.some(Boolean) || (record.length === 1 && TRIMMING.test(record[0]))) return false;
    const { names, hasHeader } = this.layout;
    const isHeader = (name: string, at: number): boolean => name === (record[at] ?? '').replace(BYTE_ORDER_MARK, '');
    return !(hasHeader && names.length > 1 && names.every(isHeader));
  }

  private send(record: string[]): void {
    const { named, names, layout, sink } = this;
    if (record.length === named.length && named.length === layout.names.length) {
      sink.take(new Row(names, record));
      return;
    }
    const counts = `${plural(record.length, 'cell')} for ${plural(names.length, 'column')}`;
    if (record.slice(layout.names.length).some(Boolean)) {
      sink.reject(new Row(names, record), `it has ${counts}. A cell that holds the delimiter needs quotes`);
    } else if (record.length === 1 && names.length > 1) {
      sink.reject(new Row(names, record), `it has ${counts}`);
    } else {
      if (record.length <= (named.at(-1) ?? 0)) this.warnOnce('short', `has ${counts}. Missing cells count as empty.`);
      const unnamed = record.findIndex((cell, at) => cell !== '' && layout.names[at] === '');
      if (unnamed >= 0) this.warnOnce('unnamed', `fills column ${unnamed + 1}, which has no name and was left out.`);
      const cells = named.map((at) => record[at] ?? '');
      sink.take(new Row(names, cells));
    }
  }

  private warnOnce(kind: string, warning: string): void {
    if (!this.warned.has(kind)) this.player.warn(`${this.player.place()} ${warning}`);
    this.warned.add(kind);
  }
}

/** `text` is UTF-8. */
export async function readTable(text: ByteStream, player: Player, sink: RowSink, delimiter?: string): Promise<void> {
  if (delimiter !== undefined && /^$|["\r\n]/.test(delimiter)) {
    throw new AnatomyError('--delimiter takes the character between cells, such as ";" or "tab".');
  }
  const head = readUpTo(text, SAMPLE_BYTES);
  const sample = head.toString();
  const layout = findLayout(sample, sink.columns, delimiter);
  const reader = new TableReader(layout, /^[^\n]*\r\n/.test(sample), player, sink);
  player.line = () => reader.line;

  const parser = new CollectingParser(csvOptions(layout.dialect));
  // Each write's own callback is given the error.
  parser.on('error', () => {});
  const stream = prepend(head, text);
  for (let more = true; more; ) {
    const chunk = readChunk(stream, CHUNK_BYTES);
    more = chunk.length > 0;
    const error = await new Promise((settle) => (more ? parser.write(chunk, settle) : parser.end(settle)));
    for (const record of parser.records.splice(0)) reader.read(record);
    if (error instanceof CsvError) throw new DamagedInput(`${player.place()}: ${FAULTS[error.code] ?? error.message}.`);
    if (error) throw error;
    await player.hasRead(chunk.length);
  }
  reader.finish();
}
