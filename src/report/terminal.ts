/** Draws a document for a terminal of a given width, with or without colour. */
import { Chalk, type ChalkInstance } from 'chalk';
import Table from 'cli-table3';
import { printable } from '../base/text.js';
import { type Block, type Cell, drawBar, isBar, type Span, spanText, type TableBlock, type Tone } from './document.js';
import { shorten, widthOf } from './text-width.js';

export interface Terminal {
  readonly width: number;
  readonly colour: boolean;
}

const INDENT = '  ';
const GAP = '  ';
/** Prose is hard to read in longer lines. */
const WIDEST_PROSE = 110;
const BAR_WIDTH = { least: 8, most: 24 };
/** A name gives way down to `fair` before any column is left out, and down to `least` after all have been. */
const NAME_WIDTH = { least: 8, fair: 28, most: 200 };
const BORDER_PARTS =
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid';
const NO_BORDERS = { ...Object.fromEntries(BORDER_PARTS.split(' ').map((part) => [part, ''])), middle: GAP };

/** The sixteen basic colours only, so that the user's own theme keeps them readable. */
export function painter(terminal: Terminal): ChalkInstance {
  return new Chalk({ level: terminal.colour ? 1 : 0 });
}

function paint(chalk: ChalkInstance, text: string, tone: Tone | undefined): string {
  if (tone === undefined) return text;
  const styles = { strong: 'bold', faint: 'dim', good: 'green', warn: 'yellow', bad: 'red', accent: 'cyan' } as const;
  return chalk[styles[tone]](text);
}

const toneOf = (span: Span): Tone | undefined => (typeof span === 'string' ? undefined : span.tone);
const isCode = (span: Span): boolean => typeof span !== 'string' && span.code === true;

/** Breaks at spaces, but not inside something to type if it fits on a line. */
function wrap(chalk: ChalkInstance, spans: readonly Span[], width: number, tone?: Tone): string[] {
  const lines = [''];
  let used = 0;
  let space = '';
  for (const span of spans) {
    const text = printable(spanText(span));
    for (const word of isCode(span) && widthOf(text) <= width ? [text] : text.split(/( +)/)) {
      if (word.trim() === '') {
        space += word;
        continue;
      }
      if (space && used > 0 && used + space.length + widthOf(word) > width) {
        lines.push('');
        used = 0;
        space = '';
      }
      lines[lines.length - 1] += space + paint(chalk, word, toneOf(span) ?? (isCode(span) ? 'accent' : tone));
      used += space.length + widthOf(word);
      space = '';
    }
  }
  return lines;
}

const cellText = (cell: Cell, width: number): string =>
  isBar(cell) ? drawBar(cell.bar, width) : shorten(printable(spanText(cell)), width);

/** The width of each column, 0 for one that is left out. */
function fitColumns({ columns, rows }: TableBlock, room: number): number[] {
  const wanted = columns.map(({ kind, title }, at) =>
    kind === 'bar'
      ? BAR_WIDTH.most
      : rows.reduce((most, row) => Math.max(most, widthOf(cellText(row[at], NAME_WIDTH.most))), widthOf(title)),
  );
  const widths = columns.map(({ kind }, at) =>
    kind === 'bar' ? BAR_WIDTH.least : kind === 'name' ? Math.min(wanted[at], NAME_WIDTH.fair) : wanted[at],
  );
  const spare = (): number => widths.reduce((left, width) => left - (width && width + GAP.length), room + GAP.length);
  const resize = (kind: string, least: number): void => {
    for (const [at, column] of columns.entries()) {
      if (column.kind !== kind || widths[at] === 0) continue;
      widths[at] = Math.min(wanted[at], Math.max(least, widths[at] + spare()));
    }
  };
  const rank = (at: number): number => columns[at].optional ?? (columns[at].kind === 'bar' ? 0 : -1);
  const optional = [...columns.keys()].filter((at) => rank(at) >= 0).sort((a, b) => rank(b) - rank(a));
  for (const at of optional) if (spare() < 0) widths[at] = 0;
  resize('name', NAME_WIDTH.least);
  resize('bar', BAR_WIDTH.least);
  if (spare() < 0) resize('text', NAME_WIDTH.least);
  return widths;
}

function drawTable(chalk: ChalkInstance, block: TableBlock, room: number): string[] {
  const widths = fitColumns(block, room);
  const shown = [...widths.keys()].filter((at) => widths[at] > 0);
  const grid = new Table({
    chars: NO_BORDERS,
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
    colAligns: shown.map((at) => (block.columns[at].kind === 'figure' ? 'right' : 'left')),
  });
  const draw = (cell: Cell, at: number): string =>
    paint(chalk, cellText(cell, widths[at]), isBar(cell) ? (cell.tone ?? 'accent') : toneOf(cell));
  if (block.columns.some((column) => column.title)) {
    grid.push(shown.map((at) => draw({ text: block.columns[at].title, tone: 'faint' }, at)));
  }
  for (const row of block.rows) grid.push(shown.map((at) => draw(row[at], at)));
  return grid.toString().split('\n');
}

export function renderTerminal(blocks: readonly Block[], terminal: Terminal): string {
  const chalk = painter(terminal);
  const prose = Math.min(terminal.width, WIDEST_PROSE);
  const lines: string[] = [];
  let indent = '';
  for (const block of blocks) {
    if (block.kind === 'table') {
      for (const line of drawTable(chalk, block, terminal.width - indent.length)) lines.push(indent + line);
    } else if (block.kind === 'paragraph') {
      lines.push(...wrap(chalk, block.spans, prose - indent.length).map((line) => indent + line));
    } else if (block.kind === 'item') {
      const wrapped = wrap(chalk, block.spans, prose - indent.length - INDENT.length);
      lines.push(...wrapped.map((line, at) => `${indent}${at === 0 ? '• ' : INDENT}${line}`));
    } else {
      if (lines.length > 0) lines.push('');
      lines.push(...wrap(chalk, block.spans, prose, 'strong'));
      indent = block.kind === 'heading' ? INDENT : '';
    }
  }
  return `${lines.map((line) => line.trimEnd()).join('\n')}\n`;
}
