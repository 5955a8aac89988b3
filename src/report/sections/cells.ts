/** The columns and cells that the sections of a report share. */
import { formatBytes, formatPercent, plural } from '../../base/figures.js';
import { type Block, type Cell, type Column, type Span, type Tone, table, toned } from '../document.js';

export const textColumn = (title: string, optional?: number): Column => ({ title, kind: 'text', optional });
export const figureColumn = (title: string, optional?: number): Column => ({ title, kind: 'figure', optional });
export const nameColumn = (title: string, optional?: number): Column => ({ title, kind: 'name', optional });
export const BAR_COLUMN: Column = { title: '', kind: 'bar' };

export const faint = (text: string): Span => toned('faint', text);

/** A key or a pattern. What would not be seen is pointed out. */
export function nameCell(name: string): Span {
  if (name === '') return faint('(empty name)');
  return /^\s|\s$/.test(name) ? `"${name}"` : name;
}

/** The one source that a result is about, or their number. */
export const subjectOf = ({ sources }: { readonly sources: readonly string[] }): string =>
  sources.length === 1 ? sources[0] : plural(sources.length, 'source');

/** Gives a source's name without the folder that all of `sources` are in. */
export function shortNamer(sources: readonly { name: string }[]): (name: string) => string {
  let folder = sources[0].name;
  do folder = folder.replace(/[^/\\]*[/\\]?$/, '');
  while (!sources.every(({ name }) => name.startsWith(folder) && name !== folder) && folder !== '');
  return (name) => name.slice(folder.length);
}

export interface ShareRow {
  readonly cells: readonly Cell[];
  readonly bytes: number;
  /** Of the bar. A faint row has faint figures too. */
  readonly tone?: Tone;
}

/** Ends each row with its bytes, their share of `whole`, and a bar that is full for the largest row. */
export function shareTable(columns: readonly Column[], rows: readonly ShareRow[], whole: number): Block {
  const largest = rows.reduce((most, row) => Math.max(most, row.bytes), 0);
  return withoutEmptyColumns(
    [...columns, figureColumn('Memory'), figureColumn('Share'), BAR_COLUMN],
    rows.map(({ cells, bytes, tone }) => [
      ...columns.map((_, at) => cells[at] ?? ''),
      toned(tone === 'faint' ? tone : 'strong', formatBytes(bytes)),
      tone === 'faint' ? faint(formatPercent(bytes, whole)) : formatPercent(bytes, whole),
      { bar: bytes / largest, tone },
    ]),
  );
}

export function withoutEmptyColumns(columns: readonly Column[], rows: readonly (readonly Cell[])[]): Block {
  const isUsed = columns.map((_, at) => rows.some((row) => row[at] !== ''));
  return table(
    columns.filter((_, at) => isUsed[at]),
    rows.map((row) => row.filter((_, at) => isUsed[at])),
  );
}
