/** Decides how wide each column of a page's tables is, and which ones a narrow terminal goes without. */
import { printable } from '../base/text.js';
import { type Cell, drawBar, isBar, spanText, type TableBlock } from './document.js';
import { shorten, widthOf } from './text-width.js';

export const GAP = '  ';
const BAR_WIDTH = { least: 8, most: 24, ofRoom: 0.15 };
/**
 * A name gives way down to its share `ofRoom` before a column is left out, down to `fair` before the bar is, and then
 * down to `least`.
 */
const NAME_WIDTH = { least: 8, fair: 20, ofRoom: 0.53, most: 200 };

export const cellText = (cell: Cell, width: number): string =>
  isBar(cell) ? drawBar(cell.bar, width) : shorten(printable(spanText(cell)), width);

const totalOf = (widths: readonly number[]): number =>
  widths.reduce((sum, width) => sum + (width && width + GAP.length), -GAP.length);

/** The width of each column, 0 for one that is left out. */
function fitColumns({ columns, rows }: TableBlock, room: number): number[] {
  const bar = Math.min(BAR_WIDTH.most, Math.max(BAR_WIDTH.least, Math.floor(room * BAR_WIDTH.ofRoom)));
  const wanted = columns.map(({ kind, title }, at) =>
    kind === 'bar'
      ? bar
      : rows.reduce((most, row) => Math.max(most, widthOf(cellText(row[at], NAME_WIDTH.most))), widthOf(title)),
  );
  const widths = wanted.map((width, at) =>
    columns[at].kind === 'name' ? Math.min(width, Math.floor(room * NAME_WIDTH.ofRoom)) : width,
  );
  const spare = (): number => room - totalOf(widths);
  const resize = (kind: string, least: number): void => {
    for (const [at, column] of columns.entries()) {
      if (column.kind !== kind || widths[at] === 0) continue;
      widths[at] = Math.min(wanted[at], Math.max(least, widths[at] + spare()));
    }
  };
  const rank = (at: number): number => columns[at].optional ?? -1;
  const optional = [...columns.keys()].filter((at) => rank(at) >= 0).sort((a, b) => rank(b) - rank(a));
  for (const at of optional) if (spare() < 0) widths[at] = 0;
  resize('name', NAME_WIDTH.fair);
  for (const [at, { kind }] of columns.entries()) if (kind === 'bar' && spare() < 0) widths[at] = 0;
  resize('name', NAME_WIDTH.least);
  if (spare() < 0) resize('text', NAME_WIDTH.least);
  return widths;
}

export interface PageLayout {
  /** Of the widest table. */
  readonly width: number;
  /** For each table, the width of each column. */
  readonly widths: readonly (readonly number[])[];
}

/** Tables that end in a bar are all made equally wide, so that their figures and bars line up down the page. */
export function layOut(tables: readonly TableBlock[], room: number): PageLayout {
  const widths = tables.map((table) => fitColumns(table, room));
  const barred = [...tables.keys()].filter((at) => tables[at].columns.at(-1)?.kind === 'bar');
  const common = Math.min(room, Math.max(0, ...barred.map((at) => totalOf(widths[at]))));
  for (const at of barred) {
    const own = widths[at];
    const firstFigure = tables[at].columns.findIndex(({ kind }) => kind === 'figure');
    const stretched = own.findLastIndex((width, column) => width > 0 && column < Math.max(1, firstFigure));
    if (stretched >= 0) own[stretched] += Math.max(0, common - totalOf(own));
  }
  return { width: Math.max(0, ...widths.map(totalOf)), widths };
}
