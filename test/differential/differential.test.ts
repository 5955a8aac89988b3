/**
 * Random command sequences give the same replies, encodings, `MEMORY USAGE` and `DUMP` bytes in the engine and on a
 * real server: by default Debian's, for a few seeds. For another build or a longer run:
 *
 *     DIFFERENTIAL_PROGRAM=/path/to/valkey-server DIFFERENTIAL_SERVER=valkey-9.0 DIFFERENTIAL_ALLOCATOR=jemalloc \
 *     DIFFERENTIAL_RUNS=200 npx vitest run test/differential
 */
import { afterAll, beforeAll, expect, it } from 'vitest';
import { linksVary } from '../../src/memory/table.js';
import { resolveTarget } from '../../src/target/resolve.js';
import { describeWith, startRedis } from '../support/servers.js';
import { compareSequence } from './sequence.js';
import { TEMPLATES } from './templates.js';

const {
  DIFFERENTIAL_PROGRAM: program = 'redis-server',
  DIFFERENTIAL_SERVER: server = 'redis-7.0',
  DIFFERENTIAL_ALLOCATOR: allocator = 'jemalloc-system',
  DIFFERENTIAL_RUNS: runs = '8',
} = process.env;
const config = { rdbcompression: 'no' };
const { target } = resolveTarget({ server, allocator, config });
const families = Object.keys(TEMPLATES).filter((name) => name !== 'fieldTtl' || target.profile.fieldExpiry !== 'none');

describeWith([program], `the engine beside ${server}`, () => {
  let redis: Awaited<ReturnType<typeof startRedis>>;
  beforeAll(async () => {
    redis = await startRedis(config, { program });
  });
  afterAll(() => redis.stop());

  it.each(families)('answers %s commands alike', { timeout: 10_000 * Number(runs) }, async (family) => {
    const verdicts = [];
    for (let seed = 1; seed <= Number(runs); seed++)
      verdicts.push(await compareSequence(redis.socket, target, family, seed));
    expect(verdicts.flatMap(({ mismatch }) => mismatch ?? []).join('\n')).toBe('');

    // One table can be in another phase of a rehash, or have other skiplist levels. Most are not.
    const tables = verdicts.flatMap((verdict) => verdict.tables);
    const exact = (family === 'hash' || family === 'set') && !linksVary(target.profile, family);
    const right = tables.filter(([engine, real]) => Math.abs(engine - real) <= (exact ? 0 : 128 + 0.05 * real));
    expect(right.length).toBeGreaterThanOrEqual(0.7 * tables.length);
  });
});
