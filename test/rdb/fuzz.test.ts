import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { streamOf } from '../../src/base/byte-stream.js';
import { AnatomyError } from '../../src/base/error.js';
import { lzfCompress } from '../../src/encodings/lzf.js';
import { DumpReader } from '../../src/rdb/dump-reader.js';
import { RdbInput } from '../../src/rdb/input.js';
import { openSerializableDump } from '../../src/sources/serializable-dump.js';
import { fixture } from '../support/cli.js';
import { bytes, dump, int64, length, scanned, string } from '../support/handmade-dumps.js';
import { FUZZ_TIMEOUT, fuzz } from '../support/mutate.js';

const DUMPS = [
  'redis-3.0/collections',
  'redis-6.2/collections',
  'redis-8.6/collections',
  'redis-5.0/streams',
  'redis-8.8/streams',
  'redis-8.6/field-ttl',
  'valkey-9.0/field-ttl',
  'redis-8.8/arrays',
];
const SERVERS = ['redis-3.0', 'redis-6.2', 'redis-7.4', 'redis-8.8', 'valkey-9.1'];

/** The two shortest values of each type in a real dump, each as a key named `k`. */
function smallKeys(name) {
  const whole = gunzipSync(fs.readFileSync(fixture(`corpus/${name}.rdb.gz`)));
  const reader = new DumpReader(streamOf(whole), { name });
  const byType = new Map();
  while (reader.next()) {
    const start = reader.input.offset;
    reader.skipValue();
    const key = bytes(reader.rdbType & 0xff, string('k'), whole.subarray(start, reader.input.offset));
    if (key.length > 40) byType.set(reader.rdbType, [...(byType.get(reader.rdbType) ?? []), key]);
  }
  const keys = [...byType.values()].flatMap((all) => all.sort((a, b) => a.length - b.length).slice(0, 2));
  return keys.map((key) => ({ header: whole.toString('latin1', 0, 9), key }));
}

const KEYS = DUMPS.flatMap(smallKeys);
/** Without a checksum, so that damage has to be found where it lies. */
const SAMPLES = KEYS.map(({ header, key }) => bytes(header, key, 255, int64(0)));

describe('mutated dumps', { timeout: FUZZ_TIMEOUT }, () => {
  let turn = 0;
  const request = () => ({
    server: SERVERS[turn++ % SERVERS.length],
    config: turn % 3 ? {} : { 'list-compress-depth': '1', 'hash-max-listpack-entries': '2' },
  });

  it('end in sizes that add up, or in a clear error', async () => {
    const outcomes = await fuzz(
      SAMPLES,
      async (input) => {
        for (const row of (await scanned(input, { request: request() })).rows)
          expect(row.allocated).toSatisfy((size) => Number.isInteger(size) && size > 0);
      },
      { runs: 3000 },
    );
    expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(50);
  });

  it('are loaded into the engine, or refused', async () => {
    const outcomes = await fuzz(
      SAMPLES,
      (input) =>
        openSerializableDump(streamOf(input), { name: 'test.rdb', request: request() }).scan(() => {}, {
          serialize: true,
        }),
      { runs: 800 },
    );
    expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(25);
  });

  it('hold LZF data that expands to its claimed length, or is refused', async () => {
    const samples = ['a'.repeat(900), 'one two three '.repeat(40)].map((text) => {
      const data = lzfCompress(Buffer.from(text), text.length);
      return bytes(0xc3, length(data.length), length(text.length), data);
    });
    const outcomes = await fuzz(
      samples,
      (sample) => {
        const input = RdbInput.of(sample);
        expect(input.stringCopy().length).toBe(input.stringLength);
      },
      { runs: 3000 },
    );
    expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(50);
  });
});

it('never reports a dump that is cut at any byte as whole', async () => {
  for (const { header, key } of KEYS.filter((each, at) => at % 2 === 0 && each.key.length < 200)) {
    const whole = dump([key], header);
    expect((await scanned(whole)).partial).toBeNull();
    for (let end = 0; end < whole.length; end++)
      await expect(scanned(whole.subarray(0, end))).rejects.toThrow(AnatomyError);
  }
});
