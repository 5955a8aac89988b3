import { describe, expect, it } from 'vitest';
import { newPack } from '../../src/encodings/packs.js';
import { LOADERS } from '../../src/engine/loaders/index.js';
import { RdbType } from '../../src/rdb/format.js';
import { RdbInput } from '../../src/rdb/input.js';
import { startEngine } from '../support/engine.js';
import { FUZZ_TIMEOUT, fuzz } from '../support/mutate.js';

/** A DUMP payload ends with a version and a checksum. */
const FOOTER = 10;
const SMALL = ['RPUSH k a 7 -70000 b', 'ZADD k 1.5 a 2 7 inf b'];
const LARGE = [`RPUSH k ${'x'.repeat(9000)} a ${'y'.repeat(300)} 7`, `ZADD k 1.5 a -inf ${'x'.repeat(70)}`];

/** The type byte and the value, as `server` saves what `command` makes. */
function saved(server, command) {
  const { run } = startEngine(server);
  run(command);
  return Buffer.from(run('DUMP k').slice(0, -FOOTER), 'latin1');
}

const load = (engine, bytes, type = bytes[0]) => LOADERS[type](RdbInput.of(bytes.subarray(1)), engine, type);

describe('loading lists and sorted sets', () => {
  it.each([
    ['redis-3.0', SMALL[0], 'redis-7.2', 'quicklist'],
    ['redis-6.2', SMALL[0], 'redis-7.2', 'listpack'],
    ['redis-7.2', SMALL[0], 'redis-7.0', 'quicklist'],
    ['redis-7.4', LARGE[0], 'redis-3.0', 'linkedlist'],
    ['redis-3.0', SMALL[1], 'redis-7.2', 'listpack'],
    ['redis-3.2', LARGE[1], 'valkey-9.0', 'skiplist'],
  ])(
    'case %#: what %s saved keeps its elements, in the encoding that the target chooses',
    (from, command, to, encoding) => {
      const { run, engine } = startEngine(to);
      const read = command.startsWith('ZADD') ? 'ZRANGE' : 'LRANGE';
      engine.database(0).add('loaded', load(engine, saved(from, command)));
      run(command);
      expect(run(`${read} loaded 0 -1`)).toEqual(run(`${read} k 0 -1`));
      expect(run('OBJECT ENCODING loaded')).toBe(encoding);
    },
  );

  it.each([
    [['a', '1', 'b'], 'does not hold groups of 2'],
    [['a', 'one'], 'a score is not a number'],
    [['a', '1', 'a', '2'], 'twice'],
  ])('refuses the sorted set %j', (entries, cause) => {
    const { engine } = startEngine();
    const pack = newPack(engine.profile);
    pack.appendAll(entries);
    expect(() => load(engine, Buffer.from([RdbType.ZSET_LISTPACK, pack.size, ...pack.bytes()]))).toThrow(cause);
  });

  it('skips an empty value', () => {
    const { engine } = startEngine();
    for (const type of [RdbType.LIST, RdbType.LIST_QUICKLIST_2, RdbType.ZSET_2]) {
      expect(load(engine, Buffer.from([type, 0]))).toBe(null);
    }
  });

  it.each(['redis-3.0', 'redis-6.2', 'redis-8.6'])(
    'refuses a damaged value of %s, or loads one that works',
    { timeout: FUZZ_TIMEOUT },
    async (server) => {
      const { run, engine } = startEngine('redis-8.6');
      for (const sample of [...SMALL, ...LARGE].map((command) => saved(server, command))) {
        const outcomes = await fuzz(
          [sample],
          (bytes) => {
            const value = load(engine, bytes, sample[0]);
            if (value === null) return;
            engine.database(0).set('k', value);
            expect(run(`${value.type === 'list' ? 'LRANGE' : 'ZRANGE'} k 0 -1`)).toHaveLength(value.length);
            run(value.type === 'list' ? 'LPUSH k more' : 'ZADD k 1.75 more');
            expect(run('MEMORY USAGE k')).toBeGreaterThan(0);
          },
          { runs: 100 },
        );
        expect(outcomes.refused).toBeGreaterThan(0);
      }
    },
  );
});
