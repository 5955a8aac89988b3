/** Draws a document for a terminal of a given width, with or without colour. */
import { createRequire } from 'node:module';
import { Chalk, type ChalkInstance } from 'chalk';
import type Table from 'cli-table3';
import { printable } from '../base/text.js';
import { type Block, type Cell, isBar, type Span, spanText, type TableBlock, type Tone, toned } from './document.js';
import { cellText, GAP, layOut } from './table-layout.js';
import { isNarrow, shorten, widthOf } from './text-width.js';

export interface Terminal {
  readonly width: number;
  readonly colour: boolean;
}

const INDENT = '  ';
/** Prose is hard to read in longer lines. */
const WIDEST_PROSE = 110;
/** A longer word is a key, not something that anyone will copy. */
const LONGEST_WORD = 400;
const NARROWEST_PAGE = 80;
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
    for (const part of isCode(span) && widthOf(text) <= width ? [text] : text.split(/( +)/)) {
      if (part.trim() === '') {
        space += part;
        continue;
      }
      const word = shorten(part, LONGEST_WORD);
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

/** Lines up painted cells that may hold wide characters. */
function alignWide(columns: readonly (readonly string[])[], widths: number[], aligns: ('left' | 'right')[]): string[] {
  const Grid = createRequire(import.meta.url)('cli-table3') as typeof Table;
  const style = { head: [], border: [], 'padding-left': 0, 'padding-right': 0 };
  const grid = new Grid({ chars: NO_BORDERS, style, colWidths: widths, colAligns: aligns });
  // One row of tall cells, since cli-table3 takes time with the square of the rows.
  grid.push(columns.map((cells) => cells.join('\n')));
  return grid.toString().split('\n');
}

function drawTable(chalk: ChalkInstance, { columns, rows }: TableBlock, allWidths: readonly number[]): string[] {
  const shown = [...allWidths.keys()].filter((at) => allWidths[at] > 0);
  const widths = shown.map((at) => allWidths[at]);
  const aligns = shown.map((at) => (columns[at].kind === 'figure' ? 'right' : 'left'));
  const titles = columns.some((column) => column.title) ? [columns.map(({ title }) => toned('faint', title))] : [];
  const all = [...titles, ...rows];
  const texts = shown.map((at) => all.map((row) => cellText(row[at], allWidths[at])));
  const toneAt = (cell: Cell): Tone | undefined => (isBar(cell) ? (cell.tone ?? 'accent') : toneOf(cell));
  const painted = texts.map((cells, column) =>
    cells.map((text, row) => paint(chalk, text, toneAt(all[row][shown[column]]))),
  );
  if (!texts.every((cells) => cells.every(isNarrow))) return alignWide(painted, widths, aligns);
  const padded = (column: number, row: number): string => {
    const padding = ' '.repeat(Math.max(0, widths[column] - texts[column][row].length));
    return aligns[column] === 'right' ? padding + painted[column][row] : painted[column][row] + padding;
  };
  return all.map((_, row) => widths.map((_width, column) => padded(column, row)).join(GAP));
}

/** A heading, with a rule from its end to the edge of the tables. */
function drawHeading(chalk: ChalkInstance, spans: readonly Span[], width: number): string[] {
  const used = widthOf(printable(spans.map(spanText).join(''))) + 1;
  const lines = wrap(chalk, spans, width, 'strong');
  return used < width ? [`${lines[0]} ${chalk.dim('─'.repeat(width - used))}`] : lines;
}

export function renderTerminal(blocks: readonly Block[], terminal: Terminal): string {
  const chalk = painter(terminal);
  const tables = blocks.filter((block) => block.kind === 'table');
  const layout = layOut(tables, terminal.width - INDENT.length);
  const edge = Math.min(terminal.width, Math.max(layout.width + INDENT.length, NARROWEST_PAGE));
  const prose = Math.min(edge, WIDEST_PROSE);
  let indent = '';
  const draw = (block: Block, at: number): string[] => {
    if (block.kind === 'table')
      return drawTable(chalk, block, layout.widths[tables.indexOf(block)]).map((line) => indent + line);
    if (block.kind === 'paragraph') return wrap(chalk, block.spans, prose - indent.length).map((line) => indent + line);
    if (block.kind === 'item') {
      const wrapped = wrap(chalk, block.spans, prose - indent.length - INDENT.length);
      return wrapped.map((line, row) => `${indent}${row === 0 ? '• ' : INDENT}${line}`);
    }
    indent = block.kind === 'heading' ? INDENT : '';
    const lines =
      block.kind === 'heading'
        ? drawHeading(chalk, block.spans, edge)
        : wrap(chalk, block.spans, terminal.width, 'strong');
    return at === 0 ? lines : ['', ...lines];
  };
  return `${blocks
    .flatMap(draw)
    .map((line) => line.trimEnd())
    .join('\n')}\n`;
}
