import { describe, expect, it } from 'vitest';
import { Analyzer } from '../../src/analysis/analyzer.js';
import { bucketOf, limitOf } from '../../src/analysis/histogram.js';
import { reportOf } from '../../src/analysis/merge.js';
import { analyze, NOW, record, SOURCE, sum, summary, times } from '../support/records.js';

const HOUR_MS = 3_600_000;
const mixed = times(3000, (n) =>
  record(`${['user', 'cart', 'job'][n % 3]}:${n}`, {
    db: n % 2 ? 17 : 0,
    type: n % 3 ? 'hash' : 'string',
    encoding: ['embstr', 'listpack', 'hashtable'][n % 3],
    allocated: 32 + 8 * ((n * 7919) % 1000),
    length: n % 50,
    exact: n % 10 !== 0,
    expiresAt: n % 4 ? null : NOW + n * HOUR_MS,
    idleSeconds: n,
  }),
);
const names = (rows) => rows.map((row) => row.key);

describe('a report', () => {
  const report = analyze(mixed);

  it.each(['patterns', 'databases', 'types', 'encodings', 'sizes', 'ttls', 'idle'])(
    'has %s that sum to the totals',
    (part) => {
      expect(sum(report[part], 'keys')).toBe(3000);
      expect(sum(report[part], 'allocated')).toBe(
        sum(
          mixed.map((key) => key.cost),
          'allocated',
        ),
      );
    },
  );

  it('splits usedMemory with nothing left over', () => {
    const { payload, headers, spare, rounding, keyspaceTables, usedMemory } = report.totals;
    expect([headers, spare, rounding, keyspaceTables]).toEqual([48_000, 9000, 15_000, 1024]);
    expect(payload + headers + spare + rounding + keyspaceTables).toBe(usedMemory);
    expect(report.totals).toMatchObject({ keysWithTtl: 750, estimatedKeys: 300 });
  });

  it('has percentiles that are exact for small keys', () => {
    const [type] = analyze(times(100, (n) => record(`k:${n}`, { allocated: 8 * (n + 4) }))).types;
    expect(type).toMatchObject({ p50: 8 * 53, p90: 8 * 93, p99: 8 * 102, max: 8 * 103 });
  });

  it('puts a TTL on the edge of a band in that band', () => {
    const { ttls } = analyze([HOUR_MS, HOUR_MS + 1, 2 ** 60].map((left) => record('k', { expiresAt: NOW + left })));
    expect(ttls.filter((band) => band.keys).map((band) => band.name)).toEqual([
      'up to an hour',
      'up to a day',
      'over a year',
    ]);
  });

  it('lists the same top keys in any order of the scan, ties included', () => {
    expect(analyze(mixed.toReversed())).toEqual(report);
    expect(report.bigKeys[0].allocated).toBe(32 + 8 * 999);
    expect(names(analyze(['c', 'a', 'd', 'b', 'e'], { top: 2 }).bigKeys)).toEqual(['a', 'b']);
  });

  it('has no MEMORY USAGE where a server has none', () => {
    const { totals, patterns, types } = analyze([record('a', { memoryUsage: null })]);
    expect([totals, patterns[0], types[0]].map((row) => row.memoryUsage)).toEqual([null, null, null]);
  });
});

it('never understates a size in the histogram, nor overstates it by more than 1/32', () => {
  for (const size of [1025, 2048, 2049, 1e6, 2 ** 31, 2 ** 32, 2 ** 32 + 1, 5e12]) {
    expect(limitOf(bucketOf(size))).toBeGreaterThanOrEqual(size);
    expect(limitOf(bucketOf(size))).toBeLessThanOrEqual(size * (1 + 1 / 32));
  }
});

describe('filters', () => {
  const keys = [
    record('user:1', { db: 1, type: 'hash', allocated: 2048 }),
    record('user:2', { expiresAt: NOW + 30_000 }),
    record('visits', { subtype: 'hyperloglog', expiresAt: NOW + 2 * HOUR_MS }),
  ];
  it.each([
    [{ db: [1, 5] }, ['user:1']],
    [{ type: ['string'] }, ['user:2', 'visits']],
    [{ type: ['hyperloglog', 'hash'] }, ['user:1', 'visits']],
    [{ match: ['user:[2-9]', 'v?sits'] }, ['user:2', 'visits']],
    [{ minSize: 2048 }, ['user:1']],
    [{ ttl: 'none' }, ['user:1']],
    [{ ttl: 'any', match: ['user:*'] }, ['user:2']],
    [{ ttl: { min: 60 } }, ['visits']],
    [{ ttl: { max: 30 } }, ['user:2']],
  ])('%j', (filter, wanted) => {
    const { bigKeys, totals } = analyze(keys, { filter });
    expect(names(bigKeys)).toEqual(wanted);
    expect(totals.usedMemory).toBe(totals.allocated);
  });
});

describe('merging', () => {
  const shards = times(3, (shard) =>
    analyze(
      mixed.filter((_, n) => (n % 7) % 3 === shard),
      {},
      { name: `shard-${shard}` },
    ),
  );

  it('gives the figures of one scan over all the keys, also after saving', () => {
    const whole = analyze(mixed, {}, { keyspaceTables: 3 * 1024 });
    const merged = reportOf(JSON.parse(JSON.stringify(shards)));
    for (const part of ['totals', 'patterns', 'databases', 'encodings', 'sizes', 'ttls', 'idle']) {
      expect(merged[part]).toEqual(whole[part]);
    }
    expect(names(merged.bigKeys)).toEqual(names(whole.bigKeys));
    expect(merged.bigKeys.every((row) => row.source.startsWith('shard-'))).toBe(true);
  });

  it('names each server, and is partial if one source is', () => {
    const target = { server: 'valkey-9.0', allocator: 'jemalloc', config: {} };
    const merged = reportOf([
      shards[0],
      analyze(['a'], {}, { name: 'v.rdb', target, partial: 'cut', warnings: ['odd'] }),
    ]);
    expect(merged).toMatchObject({
      target: { server: 'redis-7.2, valkey-9.0' },
      partial: true,
      warnings: ['v.rdb: odd'],
    });
  });

  it('refuses reports of different filters', () => {
    expect(() => reportOf([shards[0], analyze(mixed, { filter: { db: [0] } })])).toThrow(/different filters/);
  });
});

it('scales a sample up, keeps the sums whole and calls it all an estimate', () => {
  const { totals, patterns, types } = analyze(
    mixed,
    {},
    { live: { sample: { keysSeen: 10_000, keysMeasured: 3000 }, skimmed: [] } },
  );
  expect(totals).toMatchObject({ keys: 10_000, estimatedKeys: 10_000, estimatedAllocated: totals.allocated });
  expect([sum(patterns, 'allocated'), sum(types, 'allocated')]).toEqual([totals.allocated, totals.allocated]);
});

it('gives the same advice for one scan as for a merge', () => {
  const adviser = (column, amountOf) => ({
    columns: [column],
    watch: () => (key, cells, at) => {
      cells[at] += 100 * amountOf(key);
    },
    advise: ({ patterns }) => patterns.map(({ pattern, extra }) => ({ kind: column, pattern, saves: extra[column] })),
  });
  const advisers = [adviser('spare', (key) => key.cost.spare), adviser('rounding', (key) => key.cost.rounding)];
  const halves = [0, 1].map((half) => {
    const analyzer = new Analyzer({}, SOURCE, advisers);
    for (const key of mixed.slice(half * 1500, half * 1500 + 1500)) analyzer.visit(key);
    return { tally: analyzer.tally(), summary: summary() };
  });
  const { advice } = reportOf(halves, {}, advisers);
  expect(advice.map(({ saves }) => saves)).toEqual([5e5, 5e5, 5e5, 3e5, 3e5, 3e5]);
  expect(advice).toEqual(analyze(mixed, {}, {}, advisers).advice);
});
