/** The sizer, which only counts, against the engine, which builds: for streams and arrays, whole and damaged. */
import { describe, expect, it } from 'vitest';
import { ARRAY_LOADERS } from '../../src/engine/loaders/array.js';
import { STREAM_LOADERS } from '../../src/engine/loaders/stream.js';
import { Random } from '../../src/engine/random.js';
import { ArrayShape, meterArray } from '../../src/memory/array-shape.js';
import { Meter } from '../../src/memory/meter.js';
import { meterStream, StreamShape } from '../../src/memory/stream-shape.js';
import { RdbType } from '../../src/rdb/format.js';
import { RdbInput } from '../../src/rdb/input.js';
import { readArray, skipArray } from '../../src/rdb/values/array.js';
import { readStream } from '../../src/rdb/values/stream.js';
import { skipStream } from '../../src/rdb/values/stream-walk.js';
import { PROFILES } from '../../src/target/profiles/index.js';
import { startEngine } from '../support/engine.js';
import { fuzz } from '../support/mutate.js';

/** The RDB version and the checksum. */
const DUMP_FOOTER = 10;

function streamCommand(random: Random, step: number): string {
  const name = () => ['g', 'gr', 'group:with-a-long-name'][random.below(3)];
  const id = () => `${97 * random.below(step + 1)}-1`;
  const commands = [
    `XDEL k ${id()} ${id()}`,
    `XTRIM k MAXLEN ${step >> 2}`,
    `XGROUP CREATE k ${name()} 0 MKSTREAM`,
    `XREADGROUP GROUP ${name()} ${name()} COUNT ${random.below(30)} STREAMS k >`,
    `XACK k ${name()} ${id()} ${id()}`,
    `XCLAIM k ${name()} ${name()} 0 ${id()} IDLE ${random.below(1000)} FORCE`,
    `XNACK k ${name()} FAIL IDS 1 ${id()}`,
  ];
  return commands[random.below(20)] ?? `XADD k ${97 * step}-1 f${random.below(2)} ${'v'.repeat(1 + random.below(90))}`;
}

function arrayCommand(random: Random): string {
  const element = ['7', '2.5', 'short', 'a-string-of-its-own', '9223372036854775807'][random.below(5)];
  return `ARSET k ${random.below([300, 20_000, 2 ** 32][random.below(3)])} ${element}`;
}

function dumpAfter(server: string, seed: number, command: typeof streamCommand, last = 'XLEN k') {
  const { run, engine } = startEngine(server, { 'stream-node-max-entries': '7', rdbcompression: 'no' });
  const random = new Random(seed);
  for (let step = 1; step <= 200; step++) run(command(random, step));
  run(last);
  return { engine, dump: Buffer.from(run('DUMP k') as string, 'latin1').subarray(0, -DUMP_FOOTER) };
}

/** Reads a value in both ways. */
function figures(engine, dump: Buffer, way: 'sizer' | 'engine') {
  const input = RdbInput.of(dump);
  const type = input.byte();
  const meter = new Meter(engine.target);
  meter.reset();
  let read: { length: number; largest: number | null };
  if (way === 'engine') {
    const value = (type === RdbType.ARRAY ? ARRAY_LOADERS[type] : STREAM_LOADERS[RdbType.STREAM])(input, engine, type);
    value.measure(meter);
    read = { length: value.length, largest: value.largestElement() };
  } else {
    const shape = type === RdbType.ARRAY ? new ArrayShape() : new StreamShape();
    if (shape instanceof ArrayShape) readArray(input, shape);
    else readStream(input, type, engine.now, shape);
    if (shape instanceof ArrayShape) meterArray(meter, shape);
    else meterStream(meter, shape);
    read = { length: shape.length, largest: shape.largestElement };
  }
  meter.finish();
  return { ...read, allocated: meter.allocated, usage: meter.memoryUsage, payload: meter.payload, spare: meter.spare };
}

describe('the sizer and the engine', () => {
  const withStreams = PROFILES.filter(({ streamRdbType }) => streamRdbType !== null).map(({ name }) => name);

  it.each(withStreams)('agree on loaded streams on %s', (server) => {
    for (let seed = 1; seed <= 4; seed++) {
      const { engine, dump } = dumpAfter(server, seed, streamCommand, 'XADD k IDMP producer id * f v');
      expect(figures(engine, dump, 'sizer')).toEqual(figures(engine, dump, 'engine'));
    }
  });

  it('agree on loaded arrays', () => {
    for (let seed = 1; seed <= 20; seed++) {
      const { engine, dump } = dumpAfter('redis-8.8', seed, arrayCommand);
      expect(figures(engine, dump, 'sizer')).toEqual(figures(engine, dump, 'engine'));
    }
  });

  const [stream, array] = [streamCommand, arrayCommand].map((command) => dumpAfter('redis-8.8', 1, command));

  it('leave a skipped value at its end', () => {
    const [afterStream, afterArray] = [stream, array].map(({ dump }) => RdbInput.of(dump.subarray(1)));
    skipStream(afterStream, stream.dump[0]);
    skipArray(afterArray);
    expect([afterStream.offset, afterArray.offset]).toEqual([stream.dump.length - 1, array.dump.length - 1]);
  });

  it.each(['sizer', 'engine'] as const)('let the %s refuse damage with a message', async (way) => {
    const { refused } = await fuzz([stream.dump, array.dump], (bytes) => figures(stream.engine, bytes, way), {
      runs: 400,
    });
    expect(refused).toBeGreaterThan(100);
  });
});
