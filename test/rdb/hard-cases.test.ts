/** Dumps that have broken other analyzers. A real server makes each, and another that loads it gives the answers. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { run, runJson, runRows } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';
import { bytes, length, scanned, string } from '../support/handmade-dumps.js';
import { HOSTILE_NAMES, times } from '../support/records.js';
import { describeWith, startRedis } from '../support/servers.js';

const write = scratchFiles();
const LENGTH_COMMANDS = { string: 'STRLEN', list: 'LLEN', hash: 'HLEN', set: 'SCARD', zset: 'ZCARD', stream: 'XLEN' };
const BEYOND_SAFE = '9007199254740993';

async function withRedis(config, options, work) {
  const server = await startRedis(config, options);
  try {
    return await work(server);
  } finally {
    await server.stop();
  }
}

/** The dump that a server saves after `commands`. */
const savedAfter = (commands, config = {}) =>
  withRedis(config, {}, async ({ client, folder }) => {
    for (const [error] of await client.pipeline(commands.map((words) => ['call', ...words])).exec())
      if (error) throw error;
    await client.save();
    const file = write('');
    fs.copyFileSync(path.join(folder, 'dump.rdb'), file);
    return file;
  });

/** Checks every row of ours against a server that has loaded the dump, and returns the rows. */
async function expectSameAsServer(commands, config = {}) {
  const dump = await savedAfter(commands, config);
  const settings = Object.entries(config).flatMap(([name, value]) => ['--set', `${name}=${value}`]);
  const rows = await runRows([dump, '--allocator', 'jemalloc-system', ...settings]);
  await withRedis(config, { dump }, async ({ client }) => {
    const counts = [...(await client.info('keyspace')).matchAll(/keys=(\d+)/g)];
    expect(rows).toHaveLength(counts.reduce((sum, [, count]) => sum + Number(count), 0));
    for (const row of rows) {
      const key = row.keyBase64 ? Buffer.from(row.keyBase64, 'base64') : row.key;
      await client.select(row.db);
      const real = {
        type: await client.type(key),
        encoding: await client.object('ENCODING', key),
        length: await client.call(LENGTH_COMMANDS[row.type], key),
        memoryUsage: await client.memory('USAGE', key, 'SAMPLES', 0),
      };
      expect(row).toMatchObject(real);
    }
  });
  return { dump, rows };
}

describeWith(['redis-server', 'redis-cli'], 'dumps that broke other analyzers', () => {
  it('a stream trimmed by whole nodes, whose id deltas go negative', async () => {
    const adds = times(20_000, (at) => [
      'XADD',
      'events',
      'MAXLEN',
      '~',
      5000,
      `${1000 + Math.floor(at / 7)}-${at % 7}`,
      'n',
      at,
    ]);
    const { rows } = await expectSameAsServer(adds);
    expect(rows[0].length).toBeGreaterThanOrEqual(5000);
  });

  it('a listpack of more than 65,535 entries, and one with an entry over 16,383 bytes', async () => {
    const config = { 'zset-max-listpack-entries': 100_000, 'hash-max-listpack-value': 100_000 };
    const members = times(33_000, (at) => [-at, at]).flat();
    const long = [16_377, 16_378, 16_384, 70_000].map((size) => ['HSET', 'long', `f${size}`, 'x'.repeat(size)]);
    // Made as a skiplist and packed in one step, since adding to a long listpack takes quadratic time.
    const many = [
      ['CONFIG', 'SET', 'zset-max-listpack-entries', 0],
      ['ZADD', 'source', ...members],
      ['CONFIG', 'SET', 'zset-max-listpack-entries', 100_000],
      ['ZUNIONSTORE', 'many', 1, 'source'],
      ['DEL', 'source'],
    ];
    const { rows } = await expectSameAsServer([...many, ...long], config);
    expect(rows.map(({ encoding, length, largestElement }) => [encoding, length, largestElement]).sort()).toEqual([
      ['listpack', 33_000, 5],
      ['listpack', 4, 70_000],
    ]);
  });

  it('expiries beyond the year 9999 and beyond 2^53, and integers beyond 2^53', async () => {
    const { dump } = await expectSameAsServer([
      ['SET', 'far', 'x', 'PXAT', '253402300800001'],
      ['SET', BEYOND_SAFE, BEYOND_SAFE, 'PXAT', BEYOND_SAFE],
      ['SADD', 'set', BEYOND_SAFE, '9007199254740992', '-9223372036854775808'],
      ['HSET', 'hash', BEYOND_SAFE, '9223372036854775807'],
      ['XADD', 'stream', `${BEYOND_SAFE}-${BEYOND_SAFE}`, 'a', 'b'],
      ['XADD', 'stream', '18446744073709551615-1', 'a', 'b'],
    ]);
    const { stdout } = await run(['keys', dump]);
    expect(stdout).toContain('"expiresAt":253402300800001,');
    expect(stdout).toMatch(new RegExp(`"key":"${BEYOND_SAFE}".*"expiresAt":${BEYOND_SAFE},`));
  });

  it('names that are empty, 1 MB long, not UTF-8, or full of punctuation', async () => {
    const { dump, rows } = await expectSameAsServer(HOSTILE_NAMES.map((name) => ['SET', name, 'value']));
    const names = rows.map((row) =>
      (row.keyBase64 ? Buffer.from(row.keyBase64, 'base64') : Buffer.from(row.key)).toString('hex'),
    );
    expect(names.sort()).toEqual(HOSTILE_NAMES.map((name) => name.toString('hex')).sort());
    for (const format of ['table', 'json', 'markdown', 'html']) {
      const { status, stdout } = await run(['analyze', dump, '--format', format]);
      expect([format, status, stdout.includes('\x1b')]).toEqual([format, 0, false]);
    }
  });

  const ordinary = [
    ['SET', 'count', 5],
    ['SET', 'text', 'abc'.repeat(100)],
    ['RPUSH', 'list', ...times(3000, String)],
  ];

  it('functions, and a database above 15', async () => {
    const library = ['FUNCTION', 'LOAD', "#!lua name=lib\nredis.register_function('one', function() return 1 end)"];
    const { dump, rows } = await expectSameAsServer([library, ['SELECT', 99], ...ordinary], { databases: 100 });
    expect(rows[0].db).toBe(99);
    const [{ dump: facts }] = (await runJson(['analyze', dump])).sources;
    expect(facts).toMatchObject({ functionLibraries: 1, provenSettings: [{ name: 'databases', value: '100' }] });
  });

  it.each([
    [{ 'maxmemory-policy': 'allkeys-lfu', maxmemory: '1gb' }, 'frequency'],
    [{ 'maxmemory-policy': 'allkeys-lru', maxmemory: '1gb' }, 'idleSeconds'],
    [{ rdbchecksum: 'no' }, 'allocated'],
    [{ rdbcompression: 'no' }, 'allocated'],
  ])('%j', async (config, field) => {
    const { rows } = await expectSameAsServer(ordinary, config);
    expect(rows[0][field]).toBeTypeOf('number');
  });

  it('what diskless replication sends, with its end marker', async () => {
    await withRedis({ 'repl-diskless-sync': 'yes', 'repl-diskless-sync-delay': 0 }, {}, async ({ client, socket }) => {
      await client.set('a', 'b');
      const input = execFileSync('redis-cli', ['-s', socket, '--rdb', '-'], { stdio: ['ignore', 'pipe', 'ignore'] });
      expect(input.toString('latin1').slice(-40)).toMatch(/^[\da-f]{40}$/);
      expect(await runJson(['analyze', '-'], { input })).toMatchObject({ totals: { keys: 1 }, warnings: [] });
    });
  });

  it('a string of 512 MB', async () => {
    const { rows } = await expectSameAsServer([['SETRANGE', 'huge', 2 ** 29 - 1, 'x']]);
    expect(rows[0].length).toBe(2 ** 29);
  });
});

it('reads past 4 GiB, and names an offset there', async () => {
  const size = 2 ** 29;
  const front = (at) => bytes(0, string(`key:${at}`), length(size));
  const parts = [bytes('REDIS0010'), ...times(9, (at) => [front(at), size]).flat(), bytes(99)];
  const total = parts.reduce((sum, part) => sum + (part.length ?? part), 0);
  const read = (into, offset, room) => {
    const [part = 0] = parts;
    const count = Math.min(room, part.length ?? part);
    if (typeof part !== 'number') into.set(part.subarray(0, count), offset);
    if (count === (part.length ?? part)) parts.shift();
    else parts[0] = typeof part === 'number' ? part - count : part.subarray(count);
    return count;
  };
  const { rows, partial } = await scanned({ read }, { partial: true });
  expect(rows.map((row) => row.length)).toEqual(times(9, () => size));
  expect(partial).toContain(`byte ${total - 1}: 99 is no value type`);
});
