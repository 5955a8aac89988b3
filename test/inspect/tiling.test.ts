import { describe, expect, it } from 'vitest';
import { RecordFiller } from '../../src/engine/records.js';
import { DEPTHS, inspectKey } from '../../src/inspect/inspect.js';
import { openEngine } from '../../src/sources/open.js';
import { PROFILES } from '../../src/target/profiles/index.js';
import { fixture } from '../support/cli.js';
import { faultsOf, foundIn } from '../support/inspections.js';

const ALL_PROFILES = PROFILES.map(({ name }) => name);
const SOME_PROFILES = ['redis-3.0', 'redis-6.2', 'redis-7.4', 'redis-8.8', 'valkey-9.1'];
const SMALL_NODES = { 'list-max-ziplist-size': '4', 'list-compress-depth': '1' };

const CASES = [
  ...ALL_PROFILES.map((server) => ['scripts/tour.redis', { server, config: { 'zset-max-ziplist-entries': '0' } }]),
  ...ALL_PROFILES.map((server) => [
    'scripts/seed.redis',
    { server, allocator: 'libc', config: { 'cluster-enabled': 'yes' } },
  ]),
  ...['strings', 'collections', 'churn'].flatMap((name) =>
    SOME_PROFILES.map((server) => [`corpus/workloads/${name}.resp.gz`, { server }]),
  ),
  ...['redis-3.2', 'redis-8.4'].map((server) => [
    'corpus/workloads/collections.resp.gz',
    { server, config: SMALL_NODES },
  ]),
  ...['redis-5.0', 'redis-7.0', 'redis-8.2', 'redis-8.4', 'redis-8.6', 'redis-8.8', 'valkey-9.1'].map((server) => [
    'corpus/workloads/streams.resp.gz',
    { server },
  ]),
  ...['redis-7.4', 'redis-8.2', 'redis-8.6', 'valkey-9.0'].map((server) => [
    'corpus/workloads/field-ttl.resp.gz',
    { server },
  ]),
  ['corpus/workloads/arrays.resp.gz', { server: 'redis-8.8' }],
];

describe('the allocations sum to the row, and the fields tile each allocation', () => {
  it.each(CASES)('for every key of %s on %j', { timeout: 120_000 }, async (file, target) => {
    const replay = await openEngine([fixture(file)], { target });
    await replay.run();
    const { engine } = replay;
    engine.settle();
    const filler = new RecordFiller(engine);
    const faults = [];
    let keys = 0;
    for (const db of engine.databases()) {
      for (const { key, value } of [...db.keys.entries()]) {
        const { allocated } = filler.fill(db.index, key, value).cost;
        const inspection = inspectKey(foundIn(engine, key, db.index), keys++ % 8 === 0 ? DEPTHS.page : DEPTHS.brief);
        faults.push(...faultsOf(inspection).map((fault) => `${inspection.key}: ${fault}`));
        if (inspection.allocated !== allocated) faults.push(`${inspection.key}: the row differs`);
      }
    }
    expect(keys).toBeGreaterThan(5);
    expect(faults.slice(0, 5)).toEqual([]);
  });
});
