import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { renderHtml } from '../../src/report/html/blocks.js';
import { renderReportPage } from '../../src/report/html/report-page.js';
import { fixture, run } from '../support/cli.js';
import { resp, scratchFiles } from '../support/files.js';
import { analyze, HOSTILE_NAMES, record, times } from '../support/records.js';
import { describeWith, findProgram } from '../support/servers.js';

const write = scratchFiles();
const SHOP = fixture('dumps/shop.rdb');
const word = (number) =>
  [...number.toString(20)].map((digit) => 'ghijklmnopqrstuvwxyz'[Number.parseInt(digit, 20)]).join('');

describe('a page', () => {
  it('stays under 2 MB with the longest names, and as many as a report holds', () => {
    const name = (at) => `${word(at % 23)}:${word(at % 29)}:${'<"&'.repeat(200)}:${at}`;
    const report = analyze(
      times(20_000, (at) => record(name(at), { allocated: 64 + at })),
      { top: 20_000 },
    );
    expect(report.patterns.length).toBeGreaterThan(20);
    const page = renderReportPage(report);
    expect(Buffer.byteLength(page)).toBeLessThan(2_000_000);
    expect(page).toMatch(/[\d,]+ more rows/);
  });

  it('says so where there are no keys', () => {
    const page = renderReportPage(analyze([]));
    expect(page).toContain('No keys');
    expect(page).not.toContain('NaN');
  });
});

describeWith(['chromium'], 'a page in a browser', () => {
  let browser: Browser;
  let page: Page;
  let faults: string[];
  let count = 0;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findProgram('chromium') });
  });
  afterAll(() => browser.close());
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });

  async function open(text, options = {}) {
    const url = pathToFileURL(write(text, `page-${++count}.html`)).href;
    faults = [];
    page = await browser.newPage(options);
    page.setDefaultTimeout(0);
    page.on('console', (message) => faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('request', (request) => request.url() !== url && faults.push(request.url()));
    await page.goto(url);
  }
  const pageOf = async (...words) => (await run([...words, '--format', 'html'])).stdout;
  const tiles = () => page.locator('.tile:visible > .label > b').allTextContents();
  const column = (table, at) =>
    page.locator(`table[aria-label="${table}"] tbody tr:visible td:nth-child(${at})`).allTextContents();

  it('zooms with the mouse, and with the keyboard', async () => {
    await open(await pageOf('analyze', SHOP));
    const top = await tiles();
    await page.getByRole('button', { name: 'user:…' }).click();
    expect(await tiles()).toEqual(['user:*:profile', 'user:*:follows', 'user:*:email']);
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('Enter');
    expect(await page.locator('.trail:visible b').textContent()).toBe('user:*:follows');
    expect(await tiles()).toEqual(['Data', 'Overhead']);
    await page.keyboard.press('Escape');
    expect(await tiles()).toContain('user:*:email');
    await page.getByRole('button', { name: 'All keys' }).click();
    expect(await tiles()).toEqual(top);
  });

  it('sorts and searches a table', async () => {
    await open(await pageOf('analyze', SHOP));
    await page.getByRole('table', { name: 'Patterns' }).getByRole('button', { name: 'Keys' }).press('Enter');
    const keys = (await column('Patterns', 3)).map((text) => Number(text.replaceAll(',', '')));
    expect(keys.length).toBeGreaterThan(5);
    expect(keys).toEqual(keys.toSorted((a, b) => b - a));
    await page.getByLabel('Search: Patterns').fill('USER hash');
    expect(await column('Patterns', 1)).toEqual(['user:*:profile']);
  });

  it("sorts a document's figures by what they mean", async () => {
    const rows = ['900 B', '-2.00 MiB', '~1.50 KiB', '1,000 B'].map((size) => [size]);
    await open(renderHtml([{ kind: 'table', columns: [{ title: 'Size', kind: 'figure' }], rows }]));
    await page.getByRole('button', { name: 'Size' }).click();
    expect(await column('Summary', 1)).toEqual(['~1.50 KiB', '1,000 B', '900 B', '-2.00 MiB']);
  });

  it('follows the dark theme, switches, and fits a phone', async () => {
    await open(await pageOf('analyze', SHOP), { colorScheme: 'dark', viewport: { width: 375, height: 700 } });
    const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await red()).toBeLessThan(50);
    await page.getByRole('button', { name: 'Light theme' }).click();
    expect(await red()).toBeGreaterThan(200);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  });

  const hostile = ['</script><img src=x>', '" onfocus="alert(1)', '=1+1', 'a|b', '\x1b[31mred'];
  const script = write(resp(...hostile.map((name) => ['SET', name, 'x'])));
  it.each([
    [['analyze', script]],
    [['bigkeys', script, '--top', '9']],
    [['diff', write('PING\n'), script]],
    [['check', script, '--max-key', '1']],
  ])('keeps keys as text: %#', async (words) => {
    await open(await pageOf(...words));
    const text = await page.locator('main').textContent();
    for (const name of ['</script><img src=x>', '" onfocus="alert(', 'a|b']) expect(text).toContain(name);
    expect(text).not.toContain('\x1b');
    expect(await page.locator('img, [onfocus], main script').count()).toBe(0);
  });

  it('shows any name at all', async () => {
    await open(renderReportPage(analyze(HOSTILE_NAMES)));
    const names = await page.locator('table[aria-label="Biggest keys"] td:first-child').allTextContents();
    expect(names).toHaveLength(HOSTILE_NAMES.length);
    expect(names).toEqual(
      expect.arrayContaining(['<script>alert(1)</script>', '=1+1', '用户:缓存:😀', '(empty name)']),
    );
    expect(await page.content()).not.toMatch(/\u202e|\u009b/);
  });
});
