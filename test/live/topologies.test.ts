import fs from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { keySlot } from '../../src/encodings/key-slot.js';
import { fetchKey } from '../../src/sources/live/fetch-key.js';
import { openLive } from '../../src/sources/live/source.js';
import { run, runJson } from '../support/cli.js';
import {
  makeCertificates,
  startCluster,
  startPrimary,
  startReplica,
  startSentinel,
  until,
} from '../support/deployments.js';
import { describeWith, freePort, scratchFolder, startRedis } from '../support/servers.js';
import { commandCalls, compactKeys, send } from './data.js';

describeWith(['redis-server'], 'a cluster of three shards with replicas', () => {
  let cluster = null;
  const commands = [
    ...compactKeys(400),
    ...Array.from({ length: 40 }, (_, n) => ['SET', `cart:{whale}:${n}`, 'w'.repeat(5000)]),
  ];
  const ownerOf = (key) => cluster.ownerOf(keySlot(key.toString('latin1')));
  const labelOf = ({ port }) => `127.0.0.1:${port}`;

  beforeAll(async () => {
    cluster = await startCluster();
    for (const primary of cluster.primaries) {
      const own = commands.filter(([, key]) => ownerOf(key) === primary);
      await send(primary.client, [...own, ['WAIT', 1, 0]]);
    }
  });
  afterAll(() => cluster.stop());

  test('is found from one node, and reported by shard, slot and tag', async () => {
    const report = await runJson(['analyze', cluster.replicas[1].url]);
    const { shards, skew, heaviestSlots, heaviestTags } = report.sources[0].live;
    expect(report.totals.keys).toBe(commands.length);
    expect(shards.map(({ node }) => node)).toEqual(cluster.primaries.map(labelOf));
    expect(shards.map(({ keys }) => keys)).toEqual(await Promise.all(cluster.primaries.map((n) => n.client.dbsize())));
    expect(shards.reduce((sum, shard) => sum + shard.allocated, 0)).toBe(report.totals.allocated);
    expect(skew).toBeGreaterThan(1.3);
    expect(heaviestSlots[0]).toMatchObject({ slot: keySlot('whale'), node: labelOf(ownerOf('whale')) });
    expect(heaviestTags).toMatchObject([{ tag: 'whale', keys: 40 }]);
  });

  test('is read from its replicas with --replicas', async () => {
    const [{ client, url }] = cluster.primaries;
    await until(async () => (await client.call('CLUSTER', 'SLOTS')).every((range) => range.length === 4));
    for (const primary of cluster.primaries) await primary.client.config('RESETSTAT');
    const report = await runJson(['analyze', url, '--replicas']);
    expect(report.totals.keys).toBe(commands.length);
    expect(report.sources[0].live.shards).toMatchObject(
      cluster.replicas.map((replica) => ({ node: labelOf(replica), role: 'replica' })),
    );
    for (const primary of cluster.primaries) expect((await commandCalls(primary.client)).has('scan')).toBe(false);
  });

  test('gives one key from the shard that has it', async () => {
    const other = cluster.primaries.find((primary) => primary !== ownerOf('user:9'));
    const { record } = await fetchKey(other.url, Buffer.from('user:9'));
    expect(record.cost.memoryUsage).toBe(await ownerOf('user:9').client.memory('USAGE', 'user:9'));
  });

  test('names a node that dies in mid-scan, and one that is dead from the start', async () => {
    const [seed, , victim] = cluster.primaries;
    const live = { rate: 1000 };
    const [strict, lenient] = [await openLive(seed.url, { live }), await openLive(seed.url, { live, partial: true })];
    const kill = (record) => ownerOf(record.key()) === victim && victim.child.kill('SIGKILL');
    const [failed, partial] = await Promise.allSettled([strict.scan(kill), lenient.scan(kill)]);
    expect(failed.reason.message).toContain(`Lost ${labelOf(victim)}`);
    expect(partial.value.partial).toContain(`Lost ${labelOf(victim)}`);
    expect(partial.value.live.shards.map((shard) => shard.finished)).toEqual([true, true, false]);

    const late = await run(['bigkeys', seed.url]);
    expect(late).toMatchObject({ status: 2, stdout: '' });
    expect(late.stderr).toContain(`Cannot reach ${labelOf(victim)}`);
  });
});

describeWith(['redis-server'], 'a primary behind a Sentinel', () => {
  const servers = {};
  beforeAll(async () => {
    servers.primary = await startPrimary();
    await send(servers.primary.client, compactKeys(10));
    servers.replica = await startReplica(servers.primary);
    servers.sentinel = await startSentinel('shop', servers.primary);
  });
  afterAll(() => Promise.all(Object.values(servers).map((server) => server.stop())));

  test('is scanned in its place, or its replica is', async () => {
    const { primary, replica, sentinel } = servers;
    const scanned = async (...words) => (await runJson(['analyze', sentinel.url, ...words])).sources[0].live.shards;
    expect(await scanned()).toMatchObject([{ node: `127.0.0.1:${primary.port}`, keys: 52 }]);
    await until(async () => (await sentinel.client.call('SENTINEL', 'REPLICAS', 'shop'))[0]?.includes('ok'));
    expect(await scanned('--replicas')).toMatchObject([{ node: `127.0.0.1:${replica.port}`, keys: 52 }]);
  });

  test('is asked for by its name', async () => {
    const { status, stderr } = await run(['analyze', servers.sentinel.url, '--sentinel', 'shoe']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('watches shop')]);
  });
});

describeWith(['redis-server', 'openssl'], 'a server that speaks TLS', () => {
  let folder = '';
  let server = null;
  let files = {};
  let url = '';
  beforeAll(async () => {
    folder = scratchFolder();
    files = makeCertificates(folder);
    const port = await freePort();
    const tls = { 'tls-cert-file': files.cert, 'tls-key-file': files.key, 'tls-ca-cert-file': files.ca };
    server = await startRedis({ port: 0, 'tls-port': port, requirepass: 'secret', ...tls });
    await send(server.client, compactKeys(200));
    url = `rediss://127.0.0.1:${port}`;
  });
  afterAll(async () => {
    await server.stop();
    fs.rmSync(folder, { recursive: true });
  });

  test('is scanned with an authority, a client certificate and REDISCLI_AUTH', async () => {
    const words = ['analyze', url, '--cacert', files.ca, '--cert', files.cert, '--key', files.key];
    expect((await runJson(words, { env: { REDISCLI_AUTH: 'secret' } })).totals.keys).toBe(1002);
  });

  test('says what is missing', async () => {
    const complaint = async (...words) => (await run(['analyze', ...words], { env: { REDISCLI_AUTH: '' } })).stderr;
    const identity = ['--cert', files.cert, '--key', files.key];
    expect(await complaint(url, ...identity)).toContain('--cacert');
    expect(await complaint(url, '--cacert', files.ca)).toContain('--cert');
    expect(await complaint(url, '--cacert', files.ca, ...identity)).toContain('wants a password');
    expect(await complaint(url.replace('rediss', 'redis'))).toContain('--tls');
  });
});
