import fs from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { describe, expect, it } from 'vitest';
import { keyOf } from '../../src/analysis/key-row.js';
import { progressLine } from '../../src/cli/progress.js';
import { fixture, ROOT, run, runJson, runRows } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';
import { stringDump } from '../support/handmade-dumps.js';
import { HOSTILE_NAMES, sum } from '../support/records.js';

const write = scratchFiles();
const SHOP = fixture('dumps/shop.rdb');
const SAVED_AT = 1_700_000_000_000;

describe('keys', () => {
  it('sums to the totals of analyze, and its largest rows are the big keys', async () => {
    const [rows, { totals, bigKeys }] = await Promise.all([runRows([SHOP]), runJson(['analyze', SHOP])]);
    const sums = Object.fromEntries(
      ['allocated', 'memoryUsage', 'payload', 'spare'].map((name) => [name, sum(rows, name)]),
    );
    expect(totals).toMatchObject({ keys: rows.length, ...sums });
    expect(rows.toSorted((a, b) => b.allocated - a.allocated).slice(0, 3)).toEqual(bigKeys.slice(0, 3));
  });

  it('writes Parquet from which DuckDB gets the totals of analyze, shard by shard', async () => {
    const shards = [SHOP, write(stringDump([{ name: 'a' }, { name: 'b', expiresAt: 2n ** 62n }]))];
    const file = write('', 'keys.parquet');
    const [{ sources }] = await Promise.all([runJson(['analyze', ...shards]), run(['keys', ...shards, '-o', file])]);
    const connection = await (await DuckDBInstance.create()).connect();
    const answer = await connection.runAndReadAll(
      `SELECT source, count(*)::INT, count(expiresAt)::INT, sum(allocated)::INT, sum(memoryUsage)::INT
       FROM '${file}' GROUP BY source ORDER BY 2 DESC`,
    );
    expect(answer.getRows()).toEqual(
      sources.map(({ name, totals: own }) => [name, own.keys, own.keysWithTtl, own.allocated, own.memoryUsage]),
    );
  });

  it('writes Parquet that answers the DuckDB queries of the manual', async () => {
    const file = write('', 'manual/shop.parquet');
    await run(['keys', SHOP, '-o', file]);
    const [, sql] = /### DuckDB\s+```sql\n(.*?)```/s.exec(fs.readFileSync(`${ROOT}docs/fleets.md`, 'utf8'));
    const connection = await (await DuckDBInstance.create()).connect();
    const firstCells = [];
    for (const query of sql.replaceAll('keys/*.parquet', file).trim().split('\n\n')) {
      firstCells.push(String((await connection.runAndReadAll(query)).getRows()[0][0]));
    }
    expect(firstCells).toEqual([SHOP, 'user', expect.stringMatching(/:profile$/), expect.stringMatching(/^\d{4}-/)]);
  });

  it('says what it does not list', async () => {
    const dump = stringDump([{ name: 'gone', expiresAt: 1 }, { name: 'here' }, { name: 'cut' }]);
    const { status, stdout, stderr } = await run(['keys', write(dump.subarray(0, -12)), '--partial', '-f', 'csv']);
    expect([status, stdout.trim().split('\n').length]).toEqual([0, 2]);
    expect(stderr).toMatch(/1 key that had expired.*\n.*The result is partial/);
  });
});

describe('hostile keys and expiries', () => {
  const dump = write(stringDump(HOSTILE_NAMES.map((name, n) => ({ name, expiresAt: n % 2 ? 2n ** 53n + 1n : 3e14 }))));

  it('come out of a dump whole', async () => {
    const rows = await runRows([dump]);
    expect(rows.map((row, n) => keyOf(row).equals(HOSTILE_NAMES[n]))).toEqual(HOSTILE_NAMES.map(() => true));
    expect(rows.slice(0, 2)).toMatchObject([{ expiresAt: 3e14 }, { expiresAtExact: '9007199254740993' }]);
  });

  it.each(['analyze table', 'analyze markdown', 'analyze json', 'analyze html', 'bigkeys table', 'keys rdbtools'])(
    'stay text in %s',
    async (words) => {
      const [command, format] = words.split(' ');
      const { status, stdout } = await run([
        command,
        dump,
        '-f',
        format,
        ...(command === 'keys' ? [] : ['--top', '50']),
      ]);
      expect([
        status,
        stdout.includes('[31mred'),
        stdout.includes('\x1b'),
        /NaN|Invalid|undefined/.test(stdout),
      ]).toEqual([0, true, false, false]);
    },
  );
});

it('bigkeys ranks each type by memory or by length', async () => {
  const rows = await runRows([SHOP]);
  for (const [by, field] of [
    ['memory', 'allocated'],
    ['length', 'length'],
  ]) {
    const { bigKeys, types } = await runJson(['bigkeys', SHOP, '--by', by, '--top', '4']);
    expect(types).toHaveLength(5);
    for (const { type } of types) {
      const figures = (list) => list.filter((row) => row.type === type).map((row) => row[field]);
      expect(figures(bigKeys)).toEqual(
        figures(rows)
          .sort((a, b) => b - a)
          .slice(0, 4),
      );
    }
  }
  expect((await run(['bigkeys', SHOP])).stdout).toMatch(/Biggest sorted sets.*\n.*\n +feed:729 .*Summary/s);
});

describe('filters, as people type them', () => {
  const dump = write(
    stringDump([
      { name: 'soon', expiresAt: SAVED_AT + 60_000 },
      { name: 'later', expiresAt: SAVED_AT + 864e5 },
      { name: 'big', value: 'x'.repeat(2000), db: 20 },
    ]),
  );
  it.concurrent.each([
    ['--ttl none', 'big'],
    ['--ttl <1h', 'soon'],
    ['--ttl >1h', 'later'],
    ['--ttl 30s..2d', 'soon later'],
    ['--db 3,db20', 'big'],
    ['--min-size 1KB', 'big'],
    ['--type STRING --match s* --match b?g', 'soon big'],
    ['--type sortedset', ''],
  ])('%s', async (flags, wanted) => {
    expect((await runRows([dump, ...flags.split(' ')])).map((row) => row.key).join(' ')).toBe(wanted);
  });
});

it.concurrent.each([
  ['analyze', 'Name a source'],
  ['analyse x', 'Did you mean analyze'],
  ['analyze x --type hashes', 'It takes string, list'],
  ['analyze x --ttl soon', 'It takes none, any'],
  ['analyze x --ttl 1d..1h', 'shorter time comes first'],
  ['analyze x --min-size big', 'is not a size'],
  ['analyze x --top 0', 'whole number from 1'],
  ['analyze x --now 2025-02-30', 'It takes 2025-01-31'],
  ['analyze x --set maxmemory', 'name=value'],
  ['analyze x -n 3', 'use --db 3'],
  ['keys x --format xml', 'Allowed choices'],
  ['keys absent.rdb --format csv', 'no such file'],
])('refuses "%s" with status 2 and says why', async (words, reason) => {
  const { status, stdout, stderr } = await run(words.split(' '));
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(reason);
  expect(stderr).not.toMatch(/\n +at /);
});

it.concurrent.each(['analyze', 'keys', 'bigkeys'])('%s --help has examples', async (command) => {
  expect((await run([command, '--help'])).stdout).toMatch(new RegExp(`Examples:\n.*\n  redis-anatomy ${command} `));
});

it('prints the version of the package', async () => {
  expect((await run(['--version'])).stdout).toBe(
    `${JSON.parse(fs.readFileSync(`${ROOT}package.json`, 'utf8')).version}\n`,
  );
});

it('colours a pipe only when forced, and never under NO_COLOR', async () => {
  const settings = [{ NO_COLOR: '', FORCE_COLOR: undefined }, { NO_COLOR: '', FORCE_COLOR: '1' }, { FORCE_COLOR: '1' }];
  const results = await Promise.all(settings.map((env) => run(['analyze', SHOP], { env })));
  expect(results.map(({ stdout }) => stdout.includes('\x1b['))).toEqual([false, true, false]);
});

it('draws progress with the rate and the time left, as far as it fits', () => {
  const progress = { unit: 'bytes', done: 2 ** 20, total: 2 ** 22 };
  expect(progressLine(progress, 2, 80)).toBe(`${'█'.repeat(6)}${'·'.repeat(18)}  25%  512 KiB/s  6 s left`);
  expect(progressLine(progress, 2, 30)).toBe(' 25%  512 KiB/s  6 s left');
  expect(progressLine({ unit: 'keys', done: 5000, total: null }, 2, 80)).toBe('5,000 keys  2,500 keys/s');
});
