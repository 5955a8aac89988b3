/** A table that can be sorted and searched. Every row is in the page, so it reads without a script too. */
import { parseDuration, parseSize } from '../../analysis/quantities.js';
import { formatBytes, formatCount, plural } from '../../base/figures.js';
import { type Cell, type Column, isBar, type Span, spanText } from '../document.js';
import { type Content, code, cssShare, html, type Markup } from './markup.js';

/** A figure that is sorted by its exact value, not by its rounded text. */
export type Sortable = Exclude<Span, string> & { readonly value: number };
type Row = readonly (Cell | Sortable)[];

interface DataTable {
  /** What the rows are, for a screen reader. */
  readonly name: string;
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  readonly searchable: boolean;
}

/** Rows that are shown until the reader asks for the rest. */
const FOLD = 15;
const FIGURE = /([-−])?~?(\d[\d,]*(?:\.\d+)?)(?: ([KMGT]iB)| (min|[hdy])\b)?/;

export const bytesCell = (value: number, exact = true): Sortable => ({
  value,
  text: (exact ? '' : '~') + formatBytes(value),
});
export const countCell = (value: number): Sortable => ({ value, text: formatCount(value) });

/** A cell without a figure sorts below all others. */
function sortValue(cell: Row[number]): number {
  if (isBar(cell)) return cell.bar;
  if (typeof cell !== 'string' && 'value' in cell) return cell.value;
  const [, minus, digits, sizeUnit, timeUnit] = FIGURE.exec(spanText(cell)) ?? [];
  if (digits === undefined) return -Number.MAX_SAFE_INTEGER;
  const unit = sizeUnit ? parseSize(`1${sizeUnit}`, '') : timeUnit ? parseDuration(`1${timeUnit}`, '') : 1;
  return (minus ? -1 : 1) * Number(digits.replaceAll(',', '')) * unit;
}

export function spanMarkup(span: Span): Content {
  if (typeof span === 'string') return span;
  const text = span.code ? code(span.text) : span.text;
  return span.tone ? html`<span class="${span.tone}">${text}</span>` : text;
}

function cellMarkup(cell: Row[number], { kind }: Column): Markup {
  if (isBar(cell)) {
    const fill = cell.bar > 0 && html`<i style="width:${cssShare(Math.min(cell.bar, 1), 1)}"></i>`;
    return html`<td data-value="${cell.bar}"><span class="meter ${cell.tone}">${fill}</span></td>`;
  }
  if (kind === 'figure') return html`<td class="number" data-value="${sortValue(cell)}">${spanMarkup(cell)}</td>`;
  const isKey = kind === 'name' && (typeof cell === 'string' || cell.tone !== 'faint');
  return isKey ? html`<td class="name">${code(spanText(cell))}</td>` : html`<td>${spanMarkup(cell)}</td>`;
}

function headingMarkup({ title, kind }: Column): Markup {
  if (title === '') return html`<th></th>`;
  return html`<th scope="col"${kind === 'figure' && html` class="number"`}><button type="button">${title}</button></th>`;
}

/** Rows past `limit` are left out, and counted. */
export function dataTable({ name, columns, rows, searchable }: DataTable, limit: number): Markup {
  const tools = html`<div class="tools">
    <input type="search" placeholder="Search" aria-label="Search: ${name}">
    <output></output>
    <button class="more" type="button" hidden>Show all</button>
  </div>`;
  const body = rows
    .slice(0, limit)
    .map((row) => html`<tr>${row.map((cell, at) => cellMarkup(cell, columns[at]))}</tr>`);
  return html`<div class="data" data-fold="${FOLD}">
    ${searchable && tools}
    <div class="scroll" tabindex="-1">
      <table aria-label="${name}"><thead><tr>${columns.map(headingMarkup)}</tr></thead><tbody>${body}</tbody></table>
    </div>
    ${rows.length > limit && html`<p class="faint">${plural(rows.length - limit, 'more row')} in --format json.</p>`}
  </div>`;
}
