/** Draws a document as a page, so that whatever a command can print it can also write as HTML. */
import { type Block, type Span, spanText } from '../document.js';
import { html, type Markup } from './markup.js';
import { renderPage } from './page.js';
import { dataTable, spanMarkup } from './table.js';

/** A document has many short tables, which are read at a glance. */
const FEWEST_ROWS_TO_SEARCH = 12;

const textOf = (spans: readonly Span[]): string => spans.map(spanText).join('');

/** Splits a list before each entry that `startsRun`. */
function runs(blocks: readonly Block[], startsRun: (block: Block, previous: Block) => boolean): Block[][] {
  const found: Block[][] = [];
  for (const [at, block] of blocks.entries()) {
    if (at === 0 || startsRun(block, blocks[at - 1])) found.push([]);
    found[found.length - 1].push(block);
  }
  return found;
}

export function blockMarkup(block: Block, name: string, rows: number): Markup {
  if (block.kind === 'table')
    return dataTable({ ...block, name, searchable: block.rows.length >= FEWEST_ROWS_TO_SEARCH }, rows);
  const content = block.spans.map(spanMarkup);
  if (block.kind === 'item') return html`<li>${content}</li>`;
  return block.kind === 'paragraph' ? html`<p>${content}</p>` : html`<h2>${content}</h2>`;
}

/** A card for each heading and what follows it, with at most `rows` rows in a table. */
export function sectionsOf(blocks: readonly Block[], rows: number): Markup[] {
  return runs(blocks, ({ kind }) => kind === 'heading' || kind === 'title').map((section) => {
    const name = section[0].kind === 'heading' ? textOf(section[0].spans) : 'Summary';
    const parts = runs(section, (block, previous) => block.kind !== 'item' || previous.kind !== 'item').map((run) => {
      const content = run.map((block) => blockMarkup(block, name, rows));
      return run[0].kind === 'item' ? html`<ul>${content}</ul>` : content;
    });
    return html`<section>${parts}</section>`;
  });
}

/** The document's title becomes the page's, and the faint part of it becomes the facts below. */
export function renderHtml(blocks: readonly Block[]): string {
  const title = blocks.find((block) => block.kind === 'title');
  const rest = blocks.filter((block) => block !== title);
  const spans = title?.kind === 'title' ? title.spans : [];
  const remarks = spans.filter((span) => typeof span !== 'string' && span.tone === 'faint');
  const subject = textOf(spans.filter((span) => !remarks.includes(span))) || 'Memory report';
  const facts = textOf(remarks)
    .split('·')
    .map((fact) => fact.trim())
    .filter(Boolean);
  return renderPage((rows) => ({ kind: 'redis-anatomy', subject, facts, body: sectionsOf(rest, rows) }));
}
