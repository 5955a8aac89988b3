/** The sizer predicts a load without building anything, and the engine performs it. They must agree. */
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Meter } from '../../src/memory/meter.js';
import { meterShape } from '../../src/memory/predict/key.js';
import { openEngine, openSource } from '../../src/sources/open.js';
import { fixture } from '../support/cli.js';

const DUMPS = (fs.readdirSync(fixture(''), { recursive: true }) as string[]).filter((name) =>
  /\.rdb(\.gz)?$/.test(name),
);
const OTHER_TARGETS = [
  { server: 'redis-3.0' },
  { server: 'redis-6.2', config: { 'cluster-enabled': 'yes' } },
  { server: 'redis-8.8', config: { 'hash-max-listpack-entries': '4', 'list-compress-depth': '1' } },
  { server: 'valkey-9.1', config: { 'cluster-enabled': 'yes' } },
];

async function rowsOf(source) {
  const rows = new Map();
  const summary = await source.scan((record) => {
    const { type, subtype, length, largestElement, expiresAt } = record;
    const { encoding, exact, allocated, memoryUsage, payload } = record.cost;
    const facts = { type, subtype, encoding, length, largestElement, expiresAt };
    rows.set(`${record.db} ${record.key().toString('latin1')}`, {
      facts,
      exact,
      sizes: { allocated, memoryUsage, payload },
    });
  });
  const used = [...rows.values()].reduce((sum, row) => sum + row.sizes.allocated, summary.keyspaceTables);
  return { rows, used, summary };
}

async function compare(dump, target = {}) {
  const sized = await rowsOf(await openSource(fixture(dump), { target }));
  const loaded = await rowsOf(await openEngine([fixture(dump)], { target }));
  expect([...loaded.rows.keys()].sort()).toEqual([...sized.rows.keys()].sort());
  const comparable = (rows, other) =>
    [...sized.rows.keys()].map((key) => {
      const { facts, exact, sizes } = rows.get(key);
      return JSON.stringify({ key, ...facts, ...(exact && other.get(key).exact && sizes) });
    });
  expect(comparable(loaded.rows, sized.rows)).toEqual(comparable(sized.rows, loaded.rows));
  expect(loaded.summary.leftOut).toEqual(sized.summary.leftOut);
  expect(loaded.summary.expired.keys).toBe(sized.summary.expired.keys);
  expect(Math.abs(loaded.used - sized.used)).toBeLessThan(4096 + 0.005 * sized.used);
}

describe('the sizer and the engine agree', () => {
  it.each(DUMPS)('on %s', (dump) => compare(dump));

  const mixed = ['redis-3.0/churn', 'redis-7.2/churn', 'redis-8.6/shop', 'redis-8.8/streams', 'redis-8.6/field-ttl'];
  it.each(mixed.flatMap((dump) => OTHER_TARGETS.map((target) => [dump, target.server, target])))(
    'on %s loaded by %s',
    (dump, _, target) => compare(`corpus/${dump}.rdb.gz`, target),
  );
});

it('gives the shape of a live value, from which the sizer finds the same size', async () => {
  const replay = await openEngine([fixture('dumps/shop.rdb')]);
  const meter = new Meter(replay.target);
  const pairs = [];
  await replay.scan((record) => {
    meterShape(meter, record.shape(), record.keyEnd, record.expiresAt !== null, 'loaded');
    if (meter.exact && record.cost.exact) pairs.push([meter.allocated, record.cost.allocated]);
  });
  expect(pairs.length).toBeGreaterThan(2000);
  expect(pairs.filter(([predicted, live]) => predicted !== live)).toEqual([]);
});
