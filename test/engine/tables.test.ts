import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createTable } from '../../src/engine/tables/create.js';
import { Meter } from '../../src/memory/meter.js';
import { startEngine } from '../support/engine.js';

const SERVERS = ['redis-3.0', 'redis-7.2', 'redis-8.8', 'valkey-8.1', 'valkey-9.1'];
const SEEDED = { seed: 1, numRuns: 30 };

function tableOf(server, count = 0, seed = 0) {
  const { engine } = startEngine(server, {}, { seed });
  const table = createTable<number>(engine, 'hash');
  for (let i = 0; i < count; i++) table.add(`k${i}`, i);
  return { engine, table };
}

/** Each step adds or removes a run of keys, so that tables grow and shrink several times. */
const steps = fc.array(fc.record({ adds: fc.boolean(), from: fc.nat(600), count: fc.nat(700), forked: fc.boolean() }), {
  maxLength: 12,
});

describe.each(SERVERS)('the table of %s', (server) => {
  it('holds what a Map holds, through growth, shrinking and forks', () => {
    fc.assert(
      fc.property(steps, (plan) => {
        const { engine, table } = tableOf(server);
        const model = new Map();
        for (const { adds, from, count, forked } of plan) {
          engine.forked = forked;
          for (let i = from; i < from + count; i++) {
            const before = adds ? table.add(`k${i}`, i) : table.remove(`k${i}`);
            if (before?.value !== model.get(`k${i}`)) return false;
            if (adds) model.set(`k${i}`, i);
            else model.delete(`k${i}`);
          }
          table.shrinkIfSparse();
        }
        const keys = [...model.keys()].sort();
        expect([...table.entries()].map(({ key }) => key).sort()).toEqual(keys);
        expect([...table.unordered()].map(({ key }) => key).sort()).toEqual(keys);
        return table.size === model.size;
      }),
      SEEDED,
    );
  });

  it('scans every key that stays, however the table resizes between calls', () => {
    fc.assert(
      fc.property(steps, (plan) => {
        const { table } = tableOf(server, 100);
        const seen = new Set();
        let cursor = 0;
        let call = 0;
        do {
          cursor = table.scan(cursor, ({ key }) => seen.add(key));
          const { adds, from, count } = plan[call++] ?? { count: 0 };
          for (let i = from; i < from + count; i++) adds ? table.add(`x${i}`, i) : table.remove(`x${i}`);
          table.shrinkIfSparse();
        } while (cursor !== 0);
        return Array.from({ length: 100 }).every((_, i) => seen.has(`k${i}`));
      }),
      SEEDED,
    );
  });

  it('calls a size exact only if no hash seed changes it', () => {
    for (let count = 1; count <= 40; count++) {
      const meters = Array.from({ length: 20 }, (_, seed) => {
        const { engine, table } = tableOf(server, count, seed);
        const meter = new Meter(engine.target);
        table.measure(meter);
        return meter;
      });
      if (meters.some(({ exact }) => exact)) expect(new Set(meters.map(({ allocated }) => allocated)).size).toBe(1);
    }
  });
});

describe('resizing', () => {
  it('doubles a dict at one entry a bucket, and keeps both arrays until the rehash ends', () => {
    const { table } = tableOf('redis-7.2', 64);
    expect(table.bucketCounts).toEqual([64, 0]);
    table.add('one more', 0);
    expect(table.bucketCounts).toEqual([64, 128]);
    table.rehash(64);
    expect(table.bucketCounts).toEqual([128, 0]);
  });

  it.each([
    ['redis-7.2', 24],
    ['redis-7.4', 16],
    ['valkey-9.0', 35],
  ])('lets the smallest table of %s take %i entries during a fork', (server, most) => {
    const { engine, table } = tableOf(server, 1);
    engine.forked = true;
    const [smallest] = table.bucketCounts;
    while (Math.max(...table.bucketCounts) === smallest) table.add(`more${table.size}`, 0);
    expect(table.size).toBe(most + 1);
  });

  it.each([
    ['redis-7.2', false],
    ['redis-7.4', true],
  ])('shrinks on a delete by itself on %s: %s', (server, shrinks) => {
    const { table } = tableOf(server, 64);
    for (let i = 0; i < 56; i++) table.remove(`k${i}`);
    expect(table.rehashing).toBe(shrinks);
  });
});
