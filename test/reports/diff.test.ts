import { describe, expect, it } from 'vitest';
import { diffReports } from '../../src/analysis/diff.js';
import { fixture, run, runJson } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';
import { analyze, record, sum, times } from '../support/records.js';

const write = scratchFiles();
const SHOP = fixture('dumps/shop.rdb');
const family = (prefix, count, allocated, fields = {}) =>
  times(count, (at) => record(`${prefix}:${at}`, { allocated, ...fields }));

describe('a diff', () => {
  const before = [
    family('more', 10, 100),
    family('bigger', 10, 100),
    family('both', 10, 100),
    family('gone', 30, 100),
    family('still', 5, 100),
  ];
  const after = [
    family('more', 15, 100),
    family('bigger', 10, 140),
    family('both', 20, 200),
    family('fresh', 2, 100, { type: 'hash' }),
    family('still', 5, 100),
  ];
  const diff = diffReports(analyze(before.flat()), analyze(after.flat(), {}, { keyspaceTables: 2048 }));

  it('tells more keys from bigger keys, largest change first', () => {
    expect(
      diff.patterns.map((row) => [row.pattern, row.status, row.change, row.fromKeyCount, row.fromKeySize]),
    ).toEqual([
      ['both:*', 'grew', 3000, 1000, 2000],
      ['gone:*', 'vanished', -3000, -3000, 0],
      ['more:*', 'grew', 500, 500, 0],
      ['bigger:*', 'grew', 400, 0, 400],
      ['fresh:*', 'new', 200, 200, 0],
      ['still:*', 'same', 0, 0, 0],
    ]);
  });

  it('has parts that add up to the whole', () => {
    expect(diff.totals).toMatchObject({ change: 1100, fromKeyCount: -1300, fromKeySize: 2400, usedMemoryChange: 2124 });
    for (const rows of [diff.types, diff.encodings]) expect(sum(rows, 'change')).toBe(1100);
    expect(diff.types.find((row) => row.type === 'hash').status).toBe('new');
  });

  it('folds names on both sides, though only one has a crowd of them', () => {
    const names = times(60, (at) => `cart:${String.fromCharCode(103 + (at % 20), 103 + Math.floor(at / 20))}son`);
    const few = analyze(names.slice(0, 3));
    expect(few.patterns).toHaveLength(3);
    expect(diffReports(few, analyze(names)).patterns).toMatchObject([
      { pattern: 'cart:*', status: 'grew', before: { keys: 3 } },
    ]);
  });
});

describe('diff', () => {
  it('reads the later side as the saved one was read', async () => {
    const flags = ['--type', 'string', '--pattern', 'session:a*', '--separator', ':'];
    const saved = write(JSON.stringify(await runJson(['analyze', SHOP, ...flags])));
    const { patterns, warnings } = await runJson(['diff', saved, SHOP]);
    expect(patterns.map((row) => row.pattern)).toContain('session:a*');
    expect(patterns.filter((row) => row.status !== 'same')).toEqual([]);
    expect(warnings).toEqual([]);
    expect(await run(['diff', SHOP, saved])).toMatchObject({ status: 2, stderr: expect.stringContaining('filter') });
  });

  it('compares a script with standard input, and shows what is new', async () => {
    const { status, stdout } = await run(['diff', write('SET a:1 x\n'), '-'], { input: 'SET a:1 x\nSADD b:1 y\n' });
    expect(status).toBe(0);
    expect(stdout).toMatch(/b:\* +\+\d+ B +new/);
    expect(stdout).toContain('from more keys');
  });

  it.each([[[SHOP]], [['-', '-']]])('refuses %j', async (sides) => {
    expect(await run(['diff', ...sides])).toMatchObject({ status: 2, stdout: '' });
  });
});
