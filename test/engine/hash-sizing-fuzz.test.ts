/** The sizer, which only counts, against the engine, which builds: for hashes with field TTLs, whole and damaged. */
import { describe, expect, it } from 'vitest';
import { DEFAULT_NOW } from '../../src/base/clock.js';
import { LOADERS } from '../../src/engine/loaders/index.js';
import { Random } from '../../src/engine/random.js';
import { meterKey } from '../../src/memory/key.js';
import { KeepingMeter, Meter } from '../../src/memory/meter.js';
import { meterShape } from '../../src/memory/predict/key.js';
import { RdbType, typeOf } from '../../src/rdb/format.js';
import { RdbInput } from '../../src/rdb/input.js';
import { Sizer } from '../../src/rdb/sizer.js';
import { startEngine } from '../support/engine.js';
import { FUZZ_TIMEOUT, fuzz } from '../support/mutate.js';

const FAR = 4_102_444_800_000;
const DUMP_FOOTER = 10;

function payloadOf(server, seed, count = [1, 20, 200, 700][seed % 4]) {
  const random = new Random(seed);
  const { run } = startEngine(server);
  const [longest, spread] = [[10, 66, 200][seed % 3], [1, 50, 1e9][random.below(3)]];
  for (let field = 0; field < count; field++) {
    run('HSET', 'h', `f${field}`, 'v'.repeat(random.below(longest)));
    if (field === 0 || random.below(3) > 0)
      run('HPEXPIREAT', 'h', FAR + random.below(spread), 'FIELDS', 1, `f${field}`);
  }
  return Buffer.from(run('DUMP h'), 'latin1');
}

function load(engine, payload) {
  const type = typeOf(payload[0], payload.readUInt16LE(payload.length - DUMP_FOOTER));
  return LOADERS[type](RdbInput.of(payload.subarray(1, -DUMP_FOOTER)), engine, type);
}

/** The bytes of packs, structs and the index of TTLs. */
function certainBytes({ allocations }) {
  const named = allocations.filter(({ name }) => !/buckets|dictEntry|child/.test(name));
  return named
    .filter(({ name }) => !/^(field|value|entry)$/.test(name))
    .reduce((sum, each) => sum + each.allocated * each.count, 0);
}

describe.each(['redis-7.4', 'valkey-9.0'])('a hash with field TTLs from %s', (source) => {
  const payloads = Array.from({ length: 12 }, (_, seed) => payloadOf(source, seed));

  it.each(['redis-6.2', 'redis-7.4', 'redis-8.2', 'redis-8.8', 'valkey-9.1'])(
    'costs the same both ways on %s',
    (server) => {
      const { engine } = startEngine(server, { 'hash-max-listpack-entries': '128' });
      for (const payload of payloads) {
        const [built, counted] = [new KeepingMeter(engine.target), new KeepingMeter(engine.target)];
        const value = load(engine, payload);
        value.measure(built);
        meterKey(built, 1, -1, false, false);
        built.finish();
        meterShape(counted, new Sizer([engine.target], DEFAULT_NOW).readPayload(payload), 1, false, 'loaded');
        expect([counted.encoding, counted.payload]).toEqual([value.encoding, built.payload]);
        expect(certainBytes(counted)).toBe(certainBytes(built));
        if (counted.exact)
          expect([counted.allocated, counted.memoryUsage]).toEqual([built.allocated, built.memoryUsage]);
      }
    },
  );

  it('is sized without the fields that have expired, as an estimate', () => {
    const { target } = startEngine(source).engine;
    const shape = new Sizer([target], 2 * FAR).readPayload(payloads[2]);
    const meter = new Meter(target);
    meterShape(meter, shape, 1, false, 'loaded');
    expect(shape.fieldExpiry.expired).toBeGreaterThan(100);
    expect([shape.length + shape.fieldExpiry.expired, meter.exact]).toEqual([200, false]);
  });
});

describe('a damaged hash or set', () => {
  const dumped = (server, command) => {
    const { run } = startEngine(server, { 'hash-max-listpack-entries': '2', 'set-max-listpack-entries': '2' });
    run(command);
    return Buffer.from(run('DUMP k'), 'latin1');
  };
  const samples = [
    ...[0, 1, 2].map((seed) => payloadOf('redis-7.4', seed, 20)),
    payloadOf('valkey-9.0', 0, 20),
    dumped('redis-6.2', 'HSET k a 1 b two'),
    ...['HSET k a 1 b two', 'HSET k a 1 b 2 c 3', 'SADD k 1 2 70000', 'SADD k a 2', 'SADD k a b c'].map((command) =>
      dumped('redis-7.2', command),
    ),
    Buffer.from(`${String.fromCharCode(RdbType.HASH_ZIPMAP)}\x07\x01\x01a\x01\0b\xff\x02${'\0'.repeat(9)}`, 'latin1'),
  ];

  it.each(samples.map((sample, index) => [index, sample]))(
    'is refused or stays usable: sample %i',
    { timeout: FUZZ_TIMEOUT },
    async (_, sample) => {
      const engines = ['redis-6.2', 'redis-8.6', 'valkey-9.0'].map((server) => startEngine(server).engine);
      const read = (body) => {
        const payload = Buffer.concat([sample.subarray(0, 1), body, sample.subarray(-DUMP_FOOTER)]);
        for (const engine of engines) {
          const value = load(engine, payload);
          if (value === null) continue;
          value.copy(engine).measure(new Meter(engine.target));
          engine.serializer.sha1(value);
          value.expireFields?.({ ...engine, now: 2 * FAR });
          meterShape(
            new Meter(engine.target),
            new Sizer([engine.target], DEFAULT_NOW).readPayload(payload),
            1,
            false,
            'loaded',
          );
        }
      };
      const body = sample.subarray(1, -DUMP_FOOTER);
      read(body);
      expect((await fuzz([body], read, { runs: 60 })).refused).toBeGreaterThan(0);
    },
  );
});
