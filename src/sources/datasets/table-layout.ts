/** Finds a table's delimiter and its header from its first rows, whatever a spreadsheet or an export put above them. */
import type { Options } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { LARGEST_DATASET_ROW } from '../../base/source-limits.js';
import { columnIndex, numberedColumns } from './row.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_ROWS = 100;
/** Excel reads the delimiter from such a first line. */
const DELIMITER_HINT = /^"?sep=(.)"?[\r\n]/i;
const PARTLY_QUOTED_CELL = /(^|\t)"[^"\t\r\n]+" *[^"\s]/m;

export interface Dialect {
  readonly delimiter: string;
  /** False where a quote is a character like any other. */
  readonly hasQuoting: boolean;
}

export interface TableLayout {
  readonly dialect: Dialect;
  /** How many records come before the first row of data. */
  readonly rowsAbove: number;
  /** How many of them stand above the header and are not blank. */
  readonly titleRows: number;
  /** One for each column; empty where the header's cell is. */
  readonly names: readonly string[];
  readonly hasHeader: boolean;
}

export function csvOptions({ delimiter, hasQuoting }: Dialect): Options {
  return {
    delimiter,
    quote: hasQuoting ? '"' : false,
    record_delimiter: ['\r\n', '\n', '\r'],
    trim: delimiter !== ' ',
    relax_quotes: true,
    relax_column_count: true,
    max_record_size: LARGEST_DATASET_ROW,
  };
}

const filledCells = (record: readonly string[]): number => record.filter(Boolean).length;

/** Spreadsheets quote the cells of a TSV file. Databases do not, and a cell of theirs may begin with a quote. */
function dialectOf(text: string, delimiter: string): Dialect {
  return { delimiter, hasQuoting: delimiter !== '\t' || !PARTLY_QUOTED_CELL.test(text) };
}

function sampleOf(text: string, dialect: Dialect): string[][] {
  // The sample may end inside a quoted cell. What is really wrong is reported when the rows are read.
  return parse(text, { ...csvOptions(dialect), to: SAMPLE_ROWS, skip_records_with_error: true });
}

/** The number of cells that most rows have, and the share of rows that have it. */
function usualWidth(records: readonly string[][]): { width: number; share: number } {
  const widths = records.filter(filledCells).map((record) => record.length);
  const tallies = widths.map((width) => ({ width, share: widths.filter((w) => w === width).length / widths.length }));
  return tallies.sort((a, b) => b.share - a.share || b.width - a.width)[0] ?? { width: 0, share: 0 };
}

interface Reading {
  readonly dialect: Dialect;
  readonly records: readonly string[][];
  readonly header: number;
  /** Of two readings, the one with the greater first differing figure is the likelier. */
  readonly merits: readonly number[];
}

function readingWith(delimiter: string, text: string, columns: readonly string[]): Reading {
  const dialect = dialectOf(text, delimiter);
  const records = sampleOf(text, dialect);
  if (DELIMITER_HINT.test(text)) records[0] = [];
  const found = records.map((record) => columns.filter((column) => columnIndex(record, column) >= 0).length);
  const mostFound = Math.max(0, ...found);
  const { width, share } = usualWidth(records);
  const mostFilled = Math.min(width, Math.max(...records.map(filledCells)));
  const isWide = (record: readonly string[]): boolean => filledCells(record) * 2 > mostFilled;
  // A title may be the name of a column, so a row that is as wide as the data comes first.
  const header = [
    records.findIndex((record, at) => found[at] === mostFound && isWide(record)),
    found.indexOf(mostFound),
  ].find((at) => at >= 0);
  const fits = width > 1 && records[header ?? 0].length > 1;
  // With a single column, the best delimiter is one that splits no cell.
  const merits = fits ? [mostFound, share, width, 0] : [mostFound, 0, 0, width === 1 ? share : 0];
  return { dialect, records, header: header ?? 0, merits };
}

function likelierFirst(a: Reading, b: Reading): number {
  return b.merits.map((merit, at) => merit - a.merits[at]).find((difference) => difference !== 0) ?? 0;
}

/** `text` is the start of the file, and `columns` are the names that the user expects in its header. */
export function findLayout(text: string, columns: readonly string[], given?: string): TableLayout {
  const stated = given ?? DELIMITER_HINT.exec(text)?.[1];
  const likeliest = (wanted: readonly string[]): Reading =>
    (stated ? [stated] : DELIMITERS).map((delimiter) => readingWith(delimiter, text, wanted)).sort(likelierFirst)[0];

  const plain = likeliest([]);
  const { width } = usualWidth(plain.records);
  const hasHeader = columns.length === 0 || !columns.every((column) => /^\d+$/.test(column) && Number(column) <= width);
  const { dialect, records, header } = hasHeader ? likeliest(columns) : plain;
  return {
    dialect,
    rowsAbove: hasHeader ? header + 1 : header,
    titleRows: records.slice(0, header).filter(filledCells).length,
    names: hasHeader
      ? (records[header] ?? []).map((name) => name.trim().replace(/^# /, ''))
      : numberedColumns(Math.max(...records.map((record) => record.length))),
    hasHeader,
  };
}
