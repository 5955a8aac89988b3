/** A row of a table or an object of JSON. Numbers keep their spelling and members their order, as both cost bytes. */
import { quote } from '../../base/text.js';

/** A number, `true` or `false`, as the file spells it. */
export class Literal {
  constructor(readonly text: string) {}
}

export type Cell = string | Literal | null | Cell[] | Row;

export class Row {
  constructor(
    readonly names: string[],
    readonly cells: Cell[],
  ) {}

  /** The cell of a column, or of a path such as `address.city`. Undefined where there is none. */
  get(column: string): Cell | undefined {
    const at = columnIndex(this.names, column);
    if (at >= 0) return this.cells[at];
    const dot = column.indexOf('.');
    const inner = dot > 0 ? this.get(column.slice(0, dot)) : undefined;
    return inner instanceof Row || Array.isArray(inner) ? rowOf(inner).get(column.slice(dot + 1)) : undefined;
  }
}

/** The name of the only column of a bare JSON value. */
const BARE_VALUE = 'value';

/** Names for columns that have none: `1`, `2` and so on. */
export const numberedColumns = (count: number): string[] => Array.from({ length: count }, (_, at) => String(at + 1));

export function rowOf(cell: Cell): Row {
  if (cell instanceof Row) return cell;
  return Array.isArray(cell) ? new Row(numberedColumns(cell.length), cell) : new Row([BARE_VALUE], [cell]);
}

const folded = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_#\p{Pd}\p{Cf}]/gu, '');

/** `user_id` also finds `User ID` and `userId`, where no column has the very name. */
export function columnIndex(names: readonly string[], column: string): number {
  const exact = names.indexOf(column);
  const wanted = exact < 0 ? folded(column) : '';
  return wanted === '' ? exact : names.findIndex((name) => folded(name) === wanted);
}

/** Without spaces, as `JSON.stringify` writes it. */
export function jsonOf(cell: Cell): string {
  if (cell instanceof Literal) return cell.text;
  if (Array.isArray(cell)) return `[${cell.map(jsonOf).join(',')}]`;
  if (!(cell instanceof Row)) return JSON.stringify(cell);
  return `{${cell.names.map((name, at) => `${JSON.stringify(name)}:${jsonOf(cell.cells[at])}`).join(',')}}`;
}

/** What a client would store for the cell. */
export const storedText = (cell: Cell): string => (typeof cell === 'string' ? cell : jsonOf(cell));

/** Where a reader of rows sends them. */
export interface RowSink {
  /** The columns that the mapping names, by which a reader finds the header or the list of rows. */
  readonly columns: readonly string[];
  /** Called before the rows of a table. Throws if a column that is wanted is not there. */
  beginTable(names: readonly string[], delimiter: string): void;
  /** `name` is the row's own, where rows are the members of an object. */
  take(row: Row, name?: string): void;
  reject(row: Row, reason: string): void;
}

/** A name or a cell in double quotes, shortened, for a message. */
export const quoteText = (text: string, limit?: number): string => quote(Buffer.from(text), limit);
