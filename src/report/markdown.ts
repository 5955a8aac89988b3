/** Draws a document as GitHub-flavoured Markdown. */
import { printable } from '../base/text.js';
import { type Block, type Cell, drawBar, isBar, type Span, spanText, type TableBlock } from './document.js';
import { shorten } from './text-width.js';

const BAR_WIDTH = 12;
const LONGEST_NAME = 120;
const MARKUP = /[\\`*_[\]<>|&~#$@]/g;
const PREFIXES = { title: '# ', heading: '## ', paragraph: '', item: '- ' };

/** A code span, fenced by more backticks than any run inside it. */
function codeSpan(text: string): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = '`'.repeat(longestRun + 1);
  const padding = /^[` ]|[` ]$/.test(text) ? ' ' : '';
  return text === '' ? '' : fence + padding + text + padding + fence;
}

function drawSpan(span: Span): string {
  const text = printable(spanText(span));
  if (typeof span !== 'string' && span.code) return codeSpan(text);
  const escaped = text.replace(MARKUP, '\\$&');
  const loud = typeof span !== 'string' && (span.tone === 'strong' || span.tone === 'bad');
  return loud ? escaped.replace(/\S(.*\S)?/, '**$&**') : escaped;
}

function drawCell(cell: Cell, isName: boolean): string {
  if (isBar(cell)) return drawBar(cell.bar, BAR_WIDTH);
  const isRemark = typeof cell !== 'string' && cell.tone === 'faint';
  if ((!isName || isRemark) && (typeof cell === 'string' || !cell.code)) return drawSpan(cell);
  const text = shorten(printable(spanText(cell)), LONGEST_NAME);
  // A table is split at its pipes before code spans are read, and renderers disagree on a backslash before one.
  return text.includes('\\|') ? drawSpan(text) : codeSpan(text).replaceAll('|', '\\|');
}

function drawTable({ columns, rows }: TableBlock): string {
  return [
    columns.map((column) => drawSpan(column.title)),
    columns.map((column) => (column.kind === 'figure' ? '--:' : ':--')),
    ...rows.map((row) => row.map((cell, at) => drawCell(cell, columns[at].kind === 'name'))),
  ]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

export function renderMarkdown(blocks: readonly Block[]): string {
  const parts = blocks.map((block, at) => {
    const text = block.kind === 'table' ? drawTable(block) : PREFIXES[block.kind] + block.spans.map(drawSpan).join('');
    const continuesList = block.kind === 'item' && blocks[at - 1]?.kind === 'item';
    return at === 0 || continuesList ? text : `\n${text}`;
  });
  return `${parts.join('\n')}\n`;
}
