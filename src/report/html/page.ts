/** The frame of every page: one file with its style and script inside, which may load nothing else. */
import { createHash } from 'node:crypto';
import { enableTheme, enableTips } from './browser/page.js';
import { enableTables } from './browser/table.js';
import { enableTreemaps } from './browser/treemap.js';
import { type Content, html, Markup } from './markup.js';
import { STYLE } from './style.js';

export interface Page {
  /** What kind of page it is, such as `Memory report`. */
  readonly kind: string;
  /** What it is about: the names of its sources. */
  readonly subject: string;
  /** Short facts under the heading. The target is one of them. */
  readonly facts: readonly string[];
  readonly body: Content;
  /** Rules that only this kind of page needs. */
  readonly style?: string;
}

const PAGE_BYTES_LIMIT = 2_000_000;
const MOST_ROWS = 1000;
/** Each function goes into the page as its own source text, so it may use nothing from outside itself. */
const SCRIPT = [enableTheme, enableTips, enableTables, enableTreemaps].map((enable) => `(${enable})();`).join('\n');
/** Not an `html` template: the bundler would rewrite one that closes a script, and need a run-time helper for it. */
const SCRIPT_ELEMENT = new Markup(`<script>${SCRIPT}</script>`);
const POLICY = [
  "default-src 'none'",
  "style-src 'unsafe-inline'",
  'img-src data:',
  `script-src 'sha256-${createHash('sha256').update(SCRIPT).digest('base64')}'`,
].join('; ');

function documentOf(page: Page): string {
  return `${
    html`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="${POLICY}">
      <link rel="icon" href="data:,">
      <title>${page.kind}: ${page.subject}</title>
      <style>${new Markup(STYLE + (page.style ?? ''))}</style>
    </head>
    <body>
      <header>
        <div>
          <p class="kind">${page.kind}</p>
          <h1>${page.subject}</h1>
          <ul class="facts">${page.facts.map((fact) => html`<li>${fact}</li>`)}</ul>
        </div>
        <button id="theme" type="button" hidden></button>
      </header>
      <main>${page.body}</main>
      <footer>Made by redis-anatomy. Sizes are bytes that the allocator hands out. A figure marked ~ is an estimate.</footer>
      <div id="tip" role="tooltip" hidden></div>
      ${SCRIPT_ELEMENT}
    </body>
    </html>`.source
  }\n`;
}

/** Renders the page that `build` makes with at most `rows` rows in each list, with as many as keep it under 2 MB. */
export function renderPage(build: (rows: number) => Page): string {
  for (let rows = MOST_ROWS; ; rows = Math.floor(rows / 2)) {
    const text = documentOf(build(rows));
    if (Buffer.byteLength(text) < PAGE_BYTES_LIMIT || rows === 1) return text;
  }
}
