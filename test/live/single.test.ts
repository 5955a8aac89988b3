import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { fetchKey } from '../../src/sources/live/fetch-key.js';
import { run, runJson, runRows } from '../support/cli.js';
import { describeWith, startRedis } from '../support/servers.js';
import { byName, commandCalls, compactKeys, expandedKeys, send, sizesOf } from './data.js';

describeWith(['redis-server'], 'a scan of one server', () => {
  let server = null;
  let dump = [];
  let rows = [];
  const isCompact = ({ encoding }) => ['int', 'embstr', 'listpack', 'intset'].includes(encoding);
  const userWithout = async (name, ...commands) => {
    await server.client.acl('SETUSER', name, 'on', '>secret', '~*', '+@all', ...commands.map((each) => `-${each}`));
    return `redis://${name}:secret@127.0.0.1:${server.port}`;
  };

  beforeAll(async () => {
    const writer = await startRedis();
    await send(writer.client, [...compactKeys(300), ...expandedKeys(), ['SELECT', 5], ...compactKeys(20)]);
    await writer.client.save();
    server = await startRedis({}, { dump: path.join(writer.folder, 'dump.rdb') });
    await writer.stop();
    rows = await runRows([server.url]);
    const { target } = await runJson(['analyze', server.url]);
    dump = [path.join(server.folder, 'dump.rdb'), '--allocator', target.allocator];
  });
  afterAll(() => server.stop());

  test('agrees with the dump that the server has loaded', async () => {
    const stored = await runRows(dump);
    const isCertain = (row) => row.encoding !== 'skiplist' && row.key !== 'stream:large' && row.key !== 'list:large';
    expect(sizesOf(rows.filter(isCertain))).toEqual(sizesOf(stored.filter(isCertain)));
    for (const row of stored.filter((each) => !isCertain(each))) {
      expect(byName(rows).get(`0 ${row.key}`).allocated / row.allocated, row.key).toBeCloseTo(1, 1.5);
    }
    const [live, loaded] = [await runJson(['analyze', server.url]), await runJson(['analyze', ...dump])];
    expect(live.totals.keys).toBe(loaded.totals.keys);
    expect(live.totals.usedMemory / loaded.totals.usedMemory).toBeCloseTo(1, 2);
    expect(live.patterns.map((row) => row.pattern).sort()).toEqual(loaded.patterns.map((row) => row.pattern).sort());
  });

  test('gives a user without CONFIG, DEBUG and MEMORY the same sizes, by DUMP', async () => {
    const restricted = await runRows([await userWithout('managed', 'config', 'debug', 'memory')]);
    expect(sizesOf(restricted.filter(isCompact))).toEqual(sizesOf(rows.filter(isCompact)));
    expect(restricted.filter(isCompact).every((row) => row.exact)).toBe(true);
    expect(byName(restricted).get('0 user:7').method).toBe('DUMP');
    expect(byName(restricted).get('0 set:words')).toMatchObject({ method: 'DUMP', exact: false });
  });

  test.each([
    ['OBJECT', ['object']],
    ['OBJECT and DUMP', ['object', 'dump']],
  ])('sizes every key for a user who lacks %s too', async (_, commands) => {
    const restricted = await runRows([await userWithout(commands.join('-'), 'config', 'memory', ...commands)]);
    expect(sizesOf(restricted.filter(isCompact))).toEqual(sizesOf(rows.filter(isCompact)));
    const total = (all) => all.reduce((sum, row) => sum + row.allocated, 0);
    expect(total(restricted) / total(rows)).toBeCloseTo(1, 2);
    expect(byName(restricted).get('0 user:7').method).toBe(commands.includes('dump') ? 'elements' : 'DUMP');
  });

  test('counts the keys that the user may not read as left out', async () => {
    await server.client.acl('SETUSER', 'narrow', 'on', '>secret', '~user:*', '+@all');
    const report = await runJson(['analyze', server.url, '--user', 'narrow'], { env: { REDISCLI_AUTH: 'secret' } });
    expect(report.totals.keys).toBe(320);
    expect(report.sources[0].leftOut).toMatchObject([{ keys: rows.length - 320 }]);
  });

  test('sends no write and no KEYS, and dumps no big key', async () => {
    await server.client.config('RESETSTAT');
    await runRows([server.url]);
    const calls = await commandCalls(server.client);
    expect(calls.get('scan')).toBeGreaterThan(0);
    expect(calls.has('keys')).toBe(false);
    for (const name of calls.keys()) {
      const [[, , flags]] = await server.client.command('INFO', name);
      expect(flags, name).not.toContain('write');
    }
    const big = rows.filter((row) => row.key.endsWith(':large') && row.memoryUsage > 256 * 1024);
    expect(big).toHaveLength(6);
    // One more, of a key that does not exist, finds out whether DUMP is allowed.
    expect(calls.get('dump')).toBe(rows.length - big.length + 1);
  });

  test('says so when a big key is sampled', async () => {
    const sampled = byName(await runRows([server.url, '--walk-limit', '2000']));
    for (const name of ['hash', 'set', 'zset', 'list', 'stream'].map((type) => `0 ${type}:large`)) {
      const whole = byName(rows).get(name);
      expect(sampled.get(name), name).toMatchObject({ exact: false, length: whole.length });
      expect(sampled.get(name).method).toMatch(/^sampled/);
      expect(sampled.get(name).allocated / whole.allocated, name).toBeCloseTo(1, 1);
    }
  });

  test('accounts for used_memory in rows that add up to it', async () => {
    const report = await runJson(['analyze', server.url]);
    const { usedMemory, parts } = report.sources[0].live.account;
    expect(Object.values(parts).reduce((sum, part) => sum + part, 0)).toBe(usedMemory);
    expect(parts.data).toBe(report.totals.allocated);
    expect(parts.startup).toBeGreaterThan(0);
    expect((await run(['analyze', server.url])).stdout).toMatch(/used_memory[\s\S]*Start-up[\s\S]*Remainder/);
  });

  test('estimates totals from a sample', async () => {
    const whole = await runJson(['analyze', server.url, '-n', '5']);
    const report = await runJson(['analyze', server.url, '-n', '5', '--sample', '50%']);
    const { keysMeasured, allocated } = report.sources[0].live.sample;
    expect(keysMeasured).toBe(51);
    expect(report.totals.keys).toBe(102);
    // Three margins are six standard errors.
    expect(Math.abs(allocated.estimate - whole.totals.allocated)).toBeLessThan(3 * allocated.margin);
    expect(allocated.margin).toBeLessThan(allocated.estimate / 4);
  });

  test('sizes the keys for another server as their dump does', async () => {
    const other = ['--server', 'valkey-9.0', '--set', 'hash-max-listpack-entries=10'];
    const isSmall = (row) => !row.key.endsWith(':large');
    const live = await runRows([server.url, ...other, '--allocator', dump[2]]);
    expect(sizesOf(live.filter(isSmall))).toEqual(sizesOf((await runRows([...dump, ...other])).filter(isSmall)));
  });

  test('serializes a compact key as its dump does', async () => {
    const hashes = async (source) =>
      (await runRows([...source, '--serialize', '--match', 'user:*']))
        .map((row) => `${row.key} ${row.dumpSha1}`)
        .sort();
    expect(await hashes([server.url])).toEqual(await hashes(dump));
  });

  test('warns that it touches keys, unless the server has CLIENT NO-TOUCH', async () => {
    const hasNoTouch = await server.client.client('NO-TOUCH', 'OFF').catch(() => false);
    const { warnings } = await runJson(['analyze', server.url, '-n', '5']);
    expect(warnings.some((warning) => warning.includes('NO-TOUCH'))).toBe(!hasNoTouch);
  });

  test("takes redis-cli's flags and a Unix socket", async () => {
    for (const words of [
      ['-h', '127.0.0.1', '-p', `${server.port}`, '-n', '5', '-i', '0.01'],
      ['-u', `${server.url}/5`],
      ['-s', server.socket, '-n', '5'],
    ]) {
      expect(sizesOf(await runRows(words))).toEqual(sizesOf(rows.filter((row) => row.db === 5)));
    }
  });

  test('never repeats a password', async () => {
    const url = await userWithout('reader');
    const wrong = await run(['analyze', url.replace('secret', 'hunter2')]);
    expect(wrong).toMatchObject({ status: 2, stderr: expect.stringContaining(`127.0.0.1:${server.port} refuses`) });
    expect(wrong.stderr).not.toContain('hunter2');
    expect(JSON.stringify(await runJson(['analyze', url]))).not.toContain('secret');
  });

  test.each(['user:7', 'hash:large', 'zset:large', 'list:large', 'page:large', 'stream:large'])(
    'fetches %s as a payload that a server restores',
    async (key) => {
      const other = await startRedis();
      try {
        const { payload, record, whole } = await fetchKey(server.url, Buffer.from(key));
        expect([whole, record.cost.allocated]).toEqual([true, byName(rows).get(`0 ${key}`).allocated]);
        await other.client.restore(key, 0, payload);
        const read = {
          hash: (client) => client.hgetall(key),
          zset: (client) => client.zrange(key, 0, -1, 'WITHSCORES'),
          list: (client) => client.lrange(key, 0, -1),
          string: (client) => client.get(key),
          stream: (client) => client.xrange(key, '-', '+'),
        }[record.type];
        expect(await read(other.client)).toEqual(await read(server.client));
      } finally {
        await other.stop();
      }
    },
  );

  test('fetches nothing for a key that is not there', async () => {
    expect(await fetchKey(server.url, Buffer.from('absent'))).toBeNull();
  });
});
