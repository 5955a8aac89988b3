import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { fixture, runJson } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';
import { times } from '../support/records.js';
import { describeWith, startRedis } from '../support/servers.js';

const write = scratchFiles();
const DEBIAN = ['--allocator', 'jemalloc-system'];
const usedMemoryIn = (info) => Number(/used_memory:(\d+)/.exec(info)[1]);

/** INFO before and after a command. In one script, so that no reply buffer comes between the two. */
const aroundCommand = (client, ...words) =>
  client.eval(
    "return {redis.call('INFO', 'memory'), redis.call(unpack(ARGV)), redis.call('INFO', 'memory')}",
    0,
    ...words,
  );

describeWith(['redis-server'], 'what-if against a real server', () => {
  it("finds used_memory within 0.5% of --tune's prediction, with its lines applied", async () => {
    const writer = await startRedis(
      {},
      { dump: write(gunzipSync(fs.readFileSync(fixture('corpus/redis-6.2/collections.rdb.gz')))) },
    );
    await writer.client.save();
    const dump = path.join(writer.folder, 'dump.rdb');
    const { tuning, scenarios } = await runJson(['what-if', dump, '--tune', ...DEBIAN]);
    const lines = Object.fromEntries(tuning.lines.map((line) => line.split(' ')));
    const tuned = await startRedis({ ...lines, 'latency-tracking': 'no' }, { dump });
    try {
      const [full, , empty] = await aroundCommand(tuned.client, 'FLUSHALL', 'SYNC');
      const real = usedMemoryIn(full) - usedMemoryIn(empty);
      expect(Math.abs(tuning.usedMemory / real - 1)).toBeLessThan(0.005);
      expect(real).toBeLessThan(0.9 * scenarios[0].totals.usedMemory);
    } finally {
      await Promise.all([writer.stop(), tuned.stop()]);
    }
  });

  it('sees the predicted step at the predicted key, and none before', async () => {
    const { client, folder, stop } = await startRedis({ 'latency-tracking': 'no' });
    const add = (from, count) => client.mset(times(count, (at) => [`key:${from + at}`, 1]).flat());
    const stepOfOneKey = async (name) => {
      const [before, , after] = await aroundCommand(client, 'SET', name, 1);
      return usedMemoryIn(after) - usedMemoryIn(before);
    };
    try {
      await add(0, 20_000);
      await client.save();
      const { scenarios } = await runJson(['what-if', path.join(folder, 'dump.rdb'), ...DEBIAN]);
      const [{ room, spike }] = scenarios[0].nextRehash;
      await add(20_000, room - 1);
      expect(await stepOfOneKey('last that fits')).toBeLessThan(0.01 * spike);
      expect((await stepOfOneKey('one too many')) / spike).toBeCloseTo(1, 2);
    } finally {
      await stop();
    }
  });
});
