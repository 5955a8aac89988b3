import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { openLive } from '../../src/sources/live/source.js';
import { LAUNCHER, runJson, runRows } from '../support/cli.js';
import { until } from '../support/deployments.js';
import { describeWith, startRedis } from '../support/servers.js';
import { commandCalls, compactKeys, send } from './data.js';

describeWith(['redis-server'], 'a server that is being used', () => {
  let server = null;
  beforeEach(async () => {
    server = await startRedis({ 'enable-debug-command': 'yes' });
  });
  afterEach(() => server.stop());

  /** Scans, and awaits `between` with the number of the pause after each request. */
  async function scanWhile(between) {
    const rows = [];
    let pauses = 0;
    const visit = (record) => rows.push({ key: record.key().toString('latin1'), type: record.type });
    const summary = await (await openLive(server.url)).scan(visit, { breathe: () => between(++pauses) });
    return { rows, summary };
  }

  test('has keys that no load would make, which are sized as it holds them', async () => {
    const { client } = server;
    const fields = Array.from({ length: 513 }, (_, n) => [`field${n}`, n]);
    await send(client, [
      ['SET', 'grown', 'x'.repeat(100)],
      ['APPEND', 'grown', 'y'],
      ['SET', 'digits', '12'],
      ['APPEND', 'digits', '3'],
      ['HSET', 'shrunk', 'long', 'x'.repeat(100), 'short', 1],
      ['HDEL', 'shrunk', 'long'],
      ['SADD', 'once-mixed', 1, 2, 'word'],
      ['SREM', 'once-mixed', 'word'],
      ['CONFIG', 'SET', 'hash-max-listpack-entries', 1000],
      ['HSET', 'packed', ...fields.flat()],
      ['CONFIG', 'SET', 'hash-max-listpack-entries', 4],
      ...fields.map((field) => ['HSET', 'rehashing', ...field]),
      ['MSET', 'one', 1, 'two', 2, 'three', 3],
    ]);
    const rows = (await runRows([server.url])).filter((row) => row.encoding !== 'int');
    expect(rows).toHaveLength(6);
    for (const { key, encoding, memoryUsage, allocated, exact } of rows) {
      expect([encoding, exact], key).toEqual([await client.object('ENCODING', key), true]);
      expect(memoryUsage, key).toBe(await client.memory('USAGE', key, 'SAMPLES', 0));
      // A script is not interrupted, and its first DEL makes whatever the server keeps for the command.
      const fall = `
        local function used() return tonumber(redis.call('INFO', 'memory'):match('used_memory:(%d+)')) end
        redis.call('DEL', 'absent') used()
        local before = used() redis.call('DEL', KEYS[1]) return before - used()`;
      expect(allocated, key).toBe(await client.eval(fall, 1, key));
    }
  });

  test('loses keys and changes their types in mid-scan', async () => {
    const names = Array.from({ length: 600 }, (_, n) => `page:${n}`);
    await send(
      server.client,
      names.map((name) => ['RPUSH', name, 'p'.repeat(20_000)]),
    );
    const changes = names.flatMap((name, n) => [['DEL', name], ...(n % 2 ? [['SADD', name, n]] : [])]);
    const { rows, summary } = await scanWhile(async (pause) => pause === 2 && send(server.client, changes));
    expect(new Set(rows.map((row) => row.key)).size).toBe(rows.length);
    expect(rows.length + summary.live.vanished).toBe(names.length);
    expect(summary.live.vanished).toBeGreaterThan(200);
    expect(rows.filter((row) => row.type === 'set').length).toBeGreaterThan(200);
  });

  test('drops our connection, and the scan goes on in the same database', async () => {
    await send(server.client, [['SELECT', 3], ...compactKeys(600)]);
    const { rows, summary } = await scanWhile(
      async (pause) => pause === 1 && server.client.client('KILL', 'TYPE', 'normal'),
    );
    expect([rows.length, summary.live.reconnections, summary.partial]).toEqual([3002, 1, null]);
  });

  test('is left at Ctrl-C with a report and a cursor that the rest is read from', async () => {
    await server.client.debug('POPULATE', 5000);
    const child = spawn(process.execPath, [LAUNCHER, 'analyze', server.url, '--format', 'json', '-i', '600']);
    const printed = text(child.stdout);
    await until(async () => (await commandCalls(server.client)).has('scan'));
    child.kill('SIGINT');
    await once(child, 'exit');
    const first = JSON.parse(await printed);
    const { resume } = first.sources[0].live;
    expect([first.partial, first.sources[0].partial]).toEqual([true, expect.stringContaining(`--resume ${resume}`)]);
    const rest = await runJson(['analyze', server.url, '--resume', resume]);
    expect(first.totals.keys).toBeGreaterThan(0);
    expect(first.totals.keys + rest.totals.keys).toBe(5000);
  });

  test('is skimmed by bigkeys when it is large, with the same top keys', async () => {
    await server.client.debug('POPULATE', 101_000);
    await send(server.client, [...[900, 300, 100].map((size) => ['SET', `big:${size}`, 'b'.repeat(size)])]);
    await server.client.config('RESETSTAT');
    const report = await runJson(['bigkeys', server.url, '--top', '3']);
    expect(JSON.stringify(report)).toMatch(/big:900.*big:300.*big:100/);
    expect(report.totals.keys).toBe(101_003);
    expect((await commandCalls(server.client)).get('dump')).toBeLessThan(5000);
  });
});
