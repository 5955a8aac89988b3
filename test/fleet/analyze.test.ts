import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { fixture, run, runJson } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';
import { stringDump } from '../support/handmade-dumps.js';
import { sum, times } from '../support/records.js';

const write = scratchFiles();
const SHOP = fixture('dumps/shop.rdb');
const shop = fs.readFileSync(SHOP);
const onThreads = (counts, ...words) =>
  Promise.all(counts.map((count) => run(['analyze', ...words, '--format', 'json', '--threads', String(count)])));

describe('one dump gives the same on one thread as on two', () => {
  // More unrelated names than the pattern table holds, so that what folds depends on which keys meet in it.
  const noise = (n) =>
    createHash('md5')
      .update(`${n}`)
      .digest('latin1')
      .replace(/./gs, (c) => 'ghijk:/-'[c.charCodeAt(0) % 8]);
  const crowded = stringDump(times(20_000, (n) => ({ name: noise(n), expiresAt: n % 9 ? undefined : 1 })));
  const cut = shop.subarray(0, 400_000);

  it.each([
    ['a real one', shop, [], 0],
    ['filtered', shop, ['--type', 'hash', '--server', 'valkey-9.0'], 0],
    ['with crowded patterns and expired keys', crowded, [], 0],
    ['cut off', cut, [], 2],
    ['cut off, with --partial', cut, ['--partial'], 0],
    ['with a wrong checksum', Buffer.concat([shop.subarray(0, -8), Buffer.from('mistaken')]), [], 2],
  ])('%s', async (_, bytes, flags, status) => {
    const [one, two] = await onThreads([1, 2], write(bytes), ...flags);
    expect(one.status).toBe(status);
    expect(two).toEqual(one);
  });
});

describe('a fleet', () => {
  const files = [
    write(shop, 'fleet/shard-1.rdb'),
    write(gzipSync(shop), 'fleet/shard-2.rdb.gz'),
    write(stringDump(times(500, (n) => ({ name: `session:${n}` }))), 'fleet/shard-10.rdb'),
  ];
  const folder = path.dirname(files[0]);

  it('has a row for each shard, sized for its own version, on any number of threads', async () => {
    const [one, ...more] = await onThreads([1, 2, 8], folder);
    expect(more).toEqual([one, one]);
    const { sources, totals, patterns } = JSON.parse(one.stdout);
    expect(sources.map(({ name, target }) => [name, target.server])).toEqual([
      [files[0], 'redis-7.2'],
      [files[1], 'redis-7.2'],
      [files[2], 'redis-6.2'],
    ]);
    expect(
      sum(
        sources.map((source) => source.totals),
        'usedMemory',
      ),
    ).toBe(totals.usedMemory);
    expect(patterns[0]).toMatchObject({ pattern: 'session:*', keys: 2 * 935 + 500 });
  });

  it('is the same from reports that were saved shard by shard', async () => {
    const saved = await Promise.all(files.map(async (file) => write(JSON.stringify(await runJson(['analyze', file])))));
    expect(await runJson(['analyze', ...saved])).toEqual(await runJson(['analyze', folder]));
  });

  it('takes a pipe beside files', async () => {
    const { totals } = await runJson(['analyze', files[2], '-', files[2], '--threads', '3'], { input: shop });
    expect(totals.keys).toBe(3211 + 1000);
  });

  it('names the first shard that is damaged, whichever thread fails first', async () => {
    const damaged = [write(shop.subarray(0, -100), 'late.rdb'), write(shop.subarray(0, 200), 'early.rdb')];
    const [one, three] = await onThreads([1, 3], SHOP, ...damaged);
    expect(one).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('late.rdb') });
    expect(three).toEqual(one);
  });
});

it('says what a saved report cannot do', async () => {
  const saved = write(JSON.stringify(await runJson(['analyze', SHOP])));
  const [filtered, retargeted, same] = await Promise.all(
    [
      ['--type', 'hash'],
      ['--server', 'redis-8.0'],
      ['--server', 'redis-7.2'],
    ].map((flags) => run(['analyze', saved, ...flags])),
  );
  expect(filtered).toMatchObject({ status: 2, stderr: expect.stringContaining('no single keys to filter') });
  expect(retargeted.stderr).toContain('its figures are for redis-7.2');
  expect((await runJson(['bigkeys', saved, '--top', '1'])).bigKeys).toHaveLength(5);
  expect(same).toMatchObject({ status: 0, stderr: '' });
});
