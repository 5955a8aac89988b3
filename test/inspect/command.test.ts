import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import stringWidth from 'string-width';
import { describe, expect, it, onTestFinished } from 'vitest';
import { DEPTHS, inspectKey } from '../../src/inspect/inspect.js';
import { findKey } from '../../src/sources/one-key/find.js';
import { fixture, run, runJson, runRows } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';
import { faultsOf } from '../support/inspections.js';
import { describeWith, findProgram, startRedis } from '../support/servers.js';

const SLOW = { timeout: 60_000 };
const SHOP = fixture('dumps/shop.rdb');
const write = scratchFiles();
const HOSTILE =
  'HSET "<b>|\\x1b[31m\\xff" "<script>alert(1)</script>" "\\x1b[2J`a|b`\\n" 名前 "とても長い名前がここに入ります。とても長い名前がここに入ります。"';
const HOSTILE_KEY = '<b>|\\x1b[31m\\xff';

describe('a key of a dump', SLOW, () => {
  it.each([
    ['dumps/shop.rdb', undefined],
    ['dumps/shop.rdb', 'valkey-9.1'],
    ['corpus/redis-3.0/collections.rdb.gz', undefined],
    ['corpus/redis-8.8/streams.rdb.gz', undefined],
  ])('has the row that keys gives: %s on %s', async (file, server) => {
    const rows = (await runRows([fixture(file), ...(server ? ['--server', server] : [])])).filter(({ exact }) => exact);
    const kinds = new Map(rows.map((row) => [`${row.type} ${row.encoding} ${row.expiresAt === null}`, row]));
    expect(kinds.size).toBeGreaterThan(0);
    for (const row of kinds.values()) {
      const name = row.keyBase64 ? Buffer.from(row.keyBase64, 'base64') : Buffer.from(row.key);
      const found = await findKey(fixture(file), { names: [name.toString('latin1')], db: row.db, target: { server } });
      const { db, key, type, encoding, length, expiresAt, memoryUsage, allocated } = row;
      expect(inspectKey(found, DEPTHS.brief)).toMatchObject({
        db,
        key,
        type,
        encoding,
        length,
        expiresAt,
        memoryUsage,
        allocated,
      });
      expect(found.engine.databases().map(({ size }) => size)).toEqual([1]);
    }
  });

  it('is refused if it is missing, has expired, is left out or lies in a damaged file', async () => {
    const rows = await runRows([SHOP]);
    const streams = fixture('corpus/redis-8.8/streams.rdb.gz');
    const cut = write(fs.readFileSync(SHOP).subarray(0, -100), 'cut.rdb');
    const cases = [
      [[SHOP, 'nothing'], 'has no key "nothing"'],
      [[SHOP, rows[0].key, '--db', '9'], 'in database 9. It is in database 0.'],
      [[SHOP, rows.find(({ expiresAt }) => expiresAt).key, '--now', '2999-01-01'], 'An earlier --now shows it'],
      [[streams, (await runRows([streams]))[0].key, '--server', 'redis-4.0'], 'redis-4.0 has no streams'],
      [[cut, rows[0].key], '--partial shows it'],
      [[SHOP], 'Name one source and one key'],
    ];
    for (const [words, message] of cases) {
      expect(await run(['inspect', ...words])).toEqual({
        status: 2,
        stdout: '',
        stderr: expect.stringContaining(message),
      });
    }
    expect((await runJson(['inspect', cut, rows[0].key, '--partial'])).warnings).toHaveLength(1);
  });
});

describe('a key of a script', SLOW, () => {
  it('is found in whichever database has it, with the write that converted it', async () => {
    const input = `SELECT 3\nSADD k 1\nSADD k pen\nSELECT 5\nSET k v\n`;
    expect(await runJson(['inspect', '-', 'k'], { input })).toMatchObject({
      db: 3,
      history: [{ command: 'SADD', place: expect.stringContaining('line 3') }],
      warnings: [expect.stringContaining('also in database 5')],
    });
    expect(await runJson(['inspect', '-', 'k', '--db', '5'], { input })).toMatchObject({
      type: 'string',
      warnings: [],
    });
  });

  it('is named as keys prints it, unless a key has that very name', async () => {
    const input = 'SET "a\\xff\\"" 1\nSET "b\\n" 22\nSET "b\\\\n" 333\n';
    for (const { key, length } of await runRows(['-'], { input })) {
      expect(await runJson(['inspect', '-', key], { input })).toMatchObject({ key, length });
    }
  });

  it.each([50, 80, 120])('fits %i columns, and stays text', async (columns) => {
    const { stdout } = await run(['inspect', '-', HOSTILE_KEY], { input: HOSTILE, env: { COLUMNS: String(columns) } });
    expect(stdout).toContain('\\x1b[2J');
    expect(stdout).not.toContain('\x1b');
    expect(stdout.split('\n').filter((line) => stringWidth(line) > columns)).toEqual([]);
  });

  it('keeps the cells of Markdown apart', async () => {
    const { stdout } = await run(['inspect', '-', HOSTILE_KEY, '-f', 'markdown'], { input: HOSTILE });
    const rows = stdout.slice(stdout.indexOf('## Bytes')).match(/^\|.*/gm);
    expect(new Set(rows.map((row) => row.split(/(?<!\\)\|/).length))).toEqual(new Set([7]));
  });

  it('makes a page of under 2 MB even with --all', async () => {
    const input = Array.from({ length: 5000 }, (_, n) => `HSET k ${n}<<< ${'<'.repeat(200)}\n`).join('');
    const { stdout } = await run(['inspect', '-', 'k', '--all', '-f', 'html'], { input });
    expect(Buffer.byteLength(stdout)).toBeLessThan(2_000_000);
    expect(stdout).toContain('would not fit in a page');
  });
});

describeWith(['chromium'], 'the page', () => {
  it('explains a field on hover and on focus, and runs nothing of a key', SLOW, async () => {
    const { stdout } = await run(['inspect', '-', HOSTILE_KEY, '-f', 'html'], { input: HOSTILE });
    const url = pathToFileURL(write(stdout, 'key.html')).href;
    const browser = await chromium.launch({ executablePath: findProgram('chromium') });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const faults = [];
    for (const event of ['console', 'pageerror', 'dialog']) page.on(event, () => faults.push(event));
    page.on('request', (request) => request.url() === url || faults.push(request.url()));
    await page.goto(url);
    await page.locator('.field', { hasText: 'rehashidx' }).hover();
    expect(await page.innerText('#tip')).toMatch(/8 bytes at offset 40\nnext bucket to move/);
    await page.locator('.field').first().focus();
    await page.keyboard.press('Tab');
    expect(await page.innerText('#tip')).toContain('refcount (23 bits) = 1');
    expect(await page.innerText('main')).toContain('"<script>alert(1)</script>"');
    expect(faults).toEqual([]);
  });
});

describeWith(['redis-server'], 'a key of a live server', () => {
  it('has the encoding and the figures that the server gives', SLOW, async () => {
    const { client, url, port, stop } = await startRedis();
    onTestFinished(stop);
    await client.select(4);
    await client.hset('small', 'a', 'b');
    await client.hset('shrunk', 'a', 'b', 'long', 'x'.repeat(100));
    await client.hdel('shrunk', 'long');
    await client.set('grown', 'x'.repeat(100));
    await client.append('grown', 'y');
    for (const key of ['small', 'shrunk', 'grown']) {
      const inspection = await runJson(['inspect', url, key]);
      const [encoding, memoryUsage] = [await client.object('ENCODING', key), await client.memory('USAGE', key)];
      expect(inspection).toMatchObject({ db: 4, encoding, memoryUsage });
      expect(faultsOf(inspection)).toEqual([]);
    }
    await client.sadd('big', ...Array.from({ length: 30_000 }, (_, n) => `member:${n}`));
    const part = await runJson(['inspect', '-p', String(port), 'big', '--walk-limit', '1000']);
    expect(part).toMatchObject({
      length: 30_000,
      exact: false,
      warnings: expect.arrayContaining([expect.stringContaining('--walk-limit all')]),
    });
    expect(faultsOf(part)).toEqual([]);
    expect(await run(['inspect', url, 'small', '--db', '0'])).toMatchObject({ status: 2 });
  });
});
