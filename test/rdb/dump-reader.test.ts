import { describe, expect, it } from 'vitest';
import { joinShares } from '../../src/sources/dump-share.js';
import { aux, bytes, dump, int64, length, scanned, string, stringKey } from '../support/handmade-dumps.js';
import { times } from '../support/records.js';

const keysOf = ({ rows }) => rows.map((row) => row.key);
/** The id of the module type `ReJSON-RL`, version 3. */
const JSON_ID = length(0x45e25238df912c03n);
const moduleFields = bytes(2, 7, 3, 'four', 4, 'eight..8', 5, string('text'), 0);

describe('what stands between the keys', () => {
  it.each([
    ['an aux field of any length', aux('lua', 'x'.repeat(300_000))],
    ['a function library', bytes(245, string('#!lua name=lib'))],
    [
      'a function of the release candidates',
      bytes(246, string('f'), string('LUA'), 1, string('about'), string('code')),
    ],
    ['module aux data', bytes(247, JSON_ID, 2, 2, moduleFields)],
    ['slot sizes', bytes(244, length(16383), 1, 0)],
    ['key metadata', bytes(243, 2, 'spec', moduleFields, 'spec', 0)],
    ["Redis Enterprise's recency", bytes(107, length(67))],
  ])('passes over %s', async (_, opcode) => {
    expect(keysOf(await scanned(dump([stringKey('a'), opcode, stringKey('b')], 'REDIS0013')))).toEqual(['a', 'b']);
  });

  it("reads Valkey's opcode 243 as a slot import, and its type 22 as a hash with TTLs", async () => {
    const hash = bytes(22, string('h'), 1, string('field'), string('value'), int64(4e12));
    const { rows, target } = await scanned(dump([bytes(243, string('job'), 2, 1, 2, 3, 4), hash], 'VALKEY080'));
    expect(target.server).toMatch(/^valkey-9/);
    expect(rows).toMatchObject([{ key: 'h', type: 'hash', length: 1 }]);
  });

  it('gives each key its own database, expiry, idle time and frequency', async () => {
    const seconds = Buffer.alloc(4);
    seconds.writeInt32LE(2e9);
    const { rows } = await scanned(
      dump([254, 3, 253, seconds, 248, 42, stringKey('a'), 252, int64(3e12), 249, 200, stringKey('b'), stringKey('c')]),
    );
    expect(rows.map(({ db, expiresAt, idleSeconds, frequency }) => [db, expiresAt, idleSeconds, frequency])).toEqual([
      [3, 2e12, 42, undefined],
      [3, 3e12, undefined, 200],
      [3, null, undefined, undefined],
    ]);
  });

  it('takes the target, the clock and used_memory from the aux fields', async () => {
    const fields = [
      aux('redis-ver', '7.2.4'),
      aux('valkey-ver', '8.1.2'),
      aux('ctime', '1700000000'),
      aux('used-mem', '9'),
    ];
    expect(await scanned(dump(fields))).toMatchObject({
      target: { server: 'valkey-8.1' },
      now: 1.7e12,
      dump: { usedMemory: 9, checksum: 'verified' },
    });
  });

  it('counts the keys that the clock has expired on a line of their own', async () => {
    const input = dump([aux('ctime', '1700000000'), 252, int64(1.7e12 + 5000), stringKey('a')]);
    const [{ allocated }] = (await scanned(input)).rows;
    expect(await scanned(input, { now: 1.8e12 })).toMatchObject({ rows: [], expired: { keys: 1, allocated } });
  });

  it('names a module value and marks its size as an estimate', async () => {
    const input = dump([7, string('doc'), JSON_ID, moduleFields]);
    expect((await scanned(input)).rows).toMatchObject([
      { type: 'module', subtype: 'ReJSON-RL', length: 23, exact: false },
    ]);
    const { rows, leftOut } = await scanned(input, { request: { server: 'redis-3.2' } });
    expect([rows, leftOut]).toEqual([[], [{ reason: 'redis-3.2 has no modules', keys: 1, example: '"doc"' }]]);
  });

  it('takes a checksum of zero for none, and expects none before version 5', async () => {
    for (const input of [bytes('REDIS0011', stringKey('a'), 255, int64(0)), bytes('REDIS0004', stringKey('a'), 255)]) {
      expect((await scanned(input)).dump.checksum).toBe('absent');
    }
  });

  it('accepts the end marker of diskless replication, and warns of anything else after the end', async () => {
    const input = dump([aux('redis-ver', '7.2.4'), stringKey('a')]);
    expect((await scanned(bytes(input, 'ab12'.repeat(10)))).warnings).toEqual([]);
    expect((await scanned(bytes(input, input))).warnings).toEqual([
      expect.stringContaining(`end at byte ${input.length}`),
    ]);
  });

  it('gives the same keys and summary in two shares as in one', async () => {
    const keys = times(9000, (at) =>
      bytes(at % 9 === 0 ? [252, int64(at % 2 ? 1 : 4e12)] : [], stringKey(`key:${at}`)),
    );
    const input = dump(keys);
    const { rows, ...whole } = await scanned(input);
    const shares = await Promise.all([0, 1].map((share) => scanned(input, { share, size: input.length })));
    expect(Math.min(...shares.map((share) => share.rows.length))).toBeGreaterThan(2000);
    expect(shares.flatMap(keysOf).sort()).toEqual(keysOf({ rows }).sort());
    expect(joinShares(shares.map(({ rows: _, ...summary }) => summary))).toEqual(whole);
  });
});

describe('a bad dump', () => {
  const good = [stringKey('first'), stringKey('second')];

  it.each([
    ['an unknown type', bytes(99), /byte 36: 99 is no value type.*last good key is "second", number 2/],
    [
      'a damaged listpack',
      bytes(16, string('h'), string('\x09\0\0\0\0\0\xff')),
      /byte 39, in the value of "h": a listpack of 7 bytes claims to have 9.*"second"/,
    ],
    ['a damaged intset', bytes(11, string('s'), string('\x03\0\0\0\0\0\0\0')), /members of 3 bytes/],
    [
      'compressed data that lies',
      bytes(16, string('h'), 0xc3, 7, 30, 5, '\x1e\0\0\0\x02\0'),
      /does not expand to the 30 bytes/,
    ],
    ['a string that claims 2^60 bytes', bytes(0, string('s'), length(2 ** 60), 'x'), /ends too early/],
    ['a pack that claims 1 GB', bytes(16, string('h'), length(1e9), 'x'), /ends too early/],
    ['a set that claims 2^50 members', bytes(2, string('s'), length(2 ** 50), string('x')), /in the value of "s"/],
    ['a module value without tags', bytes(6, string('m'), JSON_ID), /ReJSON-RL.*only that module can read/],
  ])('is refused for %s, with the place and the last good key', async (_, bad, message) => {
    await expect(scanned(dump([good, bad]))).rejects.toThrow(message);
  });

  it('is refused for a changed byte that only the checksum shows', async () => {
    const input = dump(good);
    input[input.indexOf('value')] = 0x56;
    await expect(scanned(input)).rejects.toThrow(/byte 37: its checksum is [\da-f]{16} but/);
  });

  it.each(['REDIS0015', 'REDIS0080', 'VALKEY081'])('is refused for the newer version %s', async (header) => {
    await expect(scanned(dump(good, header))).rejects.toThrow(/has RDB version \d+, and this release reads/);
  });

  it('gives the keys before the damage under partial, and says why it stopped', async () => {
    const result = await scanned(dump(good).subarray(0, -11), { partial: true });
    expect(keysOf(result)).toEqual(['first']);
    expect(result.partial).toMatch(/in the value of "second": it ends too early/);
  });
});
