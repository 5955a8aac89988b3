/** The fast lane must give the very report that visiting every key gives. */
import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { Analyzer } from '../../src/analysis/analyzer.js';
import { streamOf } from '../../src/base/byte-stream.js';
import { Random } from '../../src/engine/random.js';
import { DumpReader } from '../../src/rdb/dump-reader.js';
import { openDump } from '../../src/sources/dump-source.js';
import { fixture } from '../support/cli.js';
import { aux, bytes, dump, int64, length, string, stringKey } from '../support/handmade-dumps.js';
import { FUZZ_TIMEOUT, fuzz } from '../support/mutate.js';
import { times } from '../support/records.js';

const NOW = 1.7e12;
/** A dump that is said to be this large has only its first few hundred keys read whole. */
const LARGE = 2 ** 30;

/** The type bytes and stored values of a real dump, with each key's name. */
function entriesOf(file) {
  const stored = fs.readFileSync(fixture(file));
  const whole = file.endsWith('.gz') ? gunzipSync(stored) : stored;
  const reader = new DumpReader(streamOf(whole), { name: file });
  const entries = [];
  while (reader.next()) {
    const start = reader.input.offset;
    reader.skipValue();
    entries.push([
      reader.rdbType,
      reader.keyBytes.toString('latin1', 0, reader.keyLength),
      whole.subarray(start, reader.input.offset),
    ]);
  }
  return entries;
}

/** The entries over and over, in two databases, under TTLs of every band and with idle times or counters. */
function repeated(entries, count) {
  const random = new Random(1);
  return times(count, (at) => {
    const [type, name, value] = entries[random.below(entries.length)];
    const ttl = random.below(3) === 0 ? [252, int64(NOW - 20 + 10 ** (1 + random.below(11)))] : [];
    const access = [[], [248, length(random.below(200_000))], [249, random.below(256)]][at % 3];
    return bytes(at === count >> 1 ? [254, 1] : [], ttl, access, type, string(name), value);
  });
}

async function reportOf(input, { lane, request, analysis = {} }) {
  const source = openDump(streamOf(input), { name: 'test.rdb', size: LARGE, request });
  const analyzer = new Analyzer(analysis, source);
  const visit = vi.fn(analyzer.visit);
  const summary = await source.scan(visit, { alsoFor: analyzer.alsoFor, repeats: lane ? analyzer.repeats : undefined });
  return { report: analyzer.finish(summary), visited: visit.mock.calls.length };
}

const dumpOf = (keys) => dump([aux('ctime', String(NOW / 1000)), keys]);

describe.each([
  ['dumps/shop.rdb', ['redis-7.2', 'redis-8.6', 'valkey-9.1', 'redis-6.2']],
  ['corpus/redis-6.2/shop.rdb.gz', ['redis-6.2', 'redis-3.0', 'redis-7.4']],
])('keys like those of %s', (file, servers) => {
  const input = dumpOf(
    repeated(
      entriesOf(file).filter((entry, at) => at % 8 === 0 && entry[2].length < 3000),
      30_000,
    ),
  );

  it.each([
    ...servers.map((server) => ({ request: { server } })),
    {
      request: {
        server: servers[0],
        allocator: 'libc',
        config: { 'cluster-enabled': 'yes', 'hash-max-listpack-entries': '8' },
      },
    },
    {
      request: { server: servers[0] },
      analysis: { scenarios: [{ server: 'valkey-9.0' }, { config: { 'cluster-enabled': 'yes' } }] },
    },
  ])('are reported alike with the lane and without it, for %j', async (options) => {
    const [slow, fast] = [await reportOf(input, options), await reportOf(input, { ...options, lane: true })];
    expect(fast.report).toEqual(slow.report);
    expect(fast.visited).toBeLessThan(0.8 * slow.visited);
  });
});

it('keeps the sums whole while the pattern table folds', async () => {
  const random = new Random(2);
  const word = () => times(6, () => 'ghijklmnopqrstuvwxyz'[random.below(20)]).join('');
  const keys = times(30_000, (at) =>
    stringKey(at % 3 === 0 ? `${word()}:${word()}` : `user:${10_000 + at}`, 'x'.repeat(random.below(30))),
  );
  const [slow, fast] = [await reportOf(dumpOf(keys), {}), await reportOf(dumpOf(keys), { lane: true })];
  expect(fast.report).toEqual(slow.report);
  expect(fast.visited).toBeLessThan(0.6 * slow.visited);
});

it('finds the same top keys among keys that all tie, and visits few of them', async () => {
  const input = dumpOf(times(20_000, (at) => [249, 5, stringKey(`user:${10_000 + ((at * 7919) % 20_000)}`)]));
  const [slow, fast] = [await reportOf(input, {}), await reportOf(input, { lane: true })];
  expect(fast.report).toEqual(slow.report);
  expect(fast.report.bigKeys[0].key).toBe('user:10000');
  expect(fast.visited).toBeLessThan(2000);
});

it('names the last good key also where the lane has passed it', async () => {
  const keys = times(5000, (at) => stringKey(`user:${10_000 + at}`, 'x'.repeat(at < 200 ? 40 : 5)));
  const input = dumpOf([keys, 99, Buffer.alloc(1000)]);
  await expect(reportOf(input, { lane: true })).rejects.toThrow(/last good key is "user:14999", number 5000/);
});

it('refuses a mutated dump, or counts the keys that the reader finds', { timeout: FUZZ_TIMEOUT }, async () => {
  const entries = entriesOf('dumps/shop.rdb').filter((entry) => entry[2].length < 200);
  const sample = bytes('REDIS0011', repeated(entries.slice(0, 12), 1500), 255, int64(0));
  const outcomes = await fuzz(
    [sample],
    async (input) => {
      const { report } = await reportOf(input, { lane: true });
      const reader = new DumpReader(streamOf(input), { name: 'test.rdb' });
      while (reader.next()) reader.skipValue();
      const leftOut = report.sources[0].leftOut.reduce((sum, { keys }) => sum + keys, 0);
      expect(report.totals.keys + report.totals.expiredKeys + leftOut).toBe(reader.keys);
    },
    { runs: 150 },
  );
  expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(5);
});
