import { spawn } from 'node:child_process';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test } from 'vitest';
import { LAUNCHER, runRows } from '../support/cli.js';
import { until } from '../support/deployments.js';
import { scratchFiles } from '../support/files.js';
import { times } from '../support/records.js';
import { send } from './data.js';

const write = scratchFiles();

/** Debian's server has no field TTLs, so our own engine stands in. */
async function serve(server, ...sources) {
  const child = spawn(process.execPath, [LAUNCHER, 'serve', '--port', '0', '--server', server, ...sources]);
  onTestFinished(() => child.kill('SIGKILL'));
  let said = '';
  child.stderr.on('data', (chunk) => {
    said += chunk;
  });
  await until(() => /127\.0\.0\.1:\d+\D/.test(said));
  return `redis://${/127\.0\.0\.1:\d+/.exec(said)[0]}`;
}

test.each(['redis-8.0', 'valkey-9.0'])('a walk on %s counts the TTLs of fields', async (server) => {
  const url = await serve(server);
  const client = new Redis(url, { protocol: 2 });
  const fields = Array.from({ length: 6000 }, (_, n) => `field:${n}`);
  await send(client, [
    ...['plain', 'timed'].map((key) => ['HSET', key, ...fields.flatMap((field) => [field, 'value'])]),
    ['HEXPIRE', 'timed', 100_000, 'FIELDS', 3000, ...fields.slice(0, 3000)],
  ]);
  const rows = await runRows([url]);
  expect(rows).toHaveLength(2);
  for (const { key, method, memoryUsage } of rows) {
    expect(method).toBe('elements + MEMORY USAGE');
    expect(memoryUsage / (await client.memory('USAGE', key, 'SAMPLES', 0)), key).toBeCloseTo(1, 1);
  }
  client.disconnect();
});

test.each(['redis-8.2', 'redis-8.4', 'redis-8.6', 'valkey-8.1'])(
  'on %s, a key that once had a TTL is right or says that it is an estimate',
  async (server) => {
    const keys = times(40, (n) => 'k'.repeat(n + 1)).map(
      (key) =>
        `SET s${key} v EX 99\nPERSIST s${key}\nHSET h${key} f v\nEXPIRE h${key} 99\nPERSIST h${key}\nSET p${key} v`,
    );
    const script = write(keys.join('\n'));
    const truth = new Map((await runRows([script, '--server', server])).map((row) => [row.key, row.allocated]));
    const exact = (await runRows([await serve(server, script)])).filter((row) => row.exact);
    expect(exact.length).toBeGreaterThan(truth.size / 4);
    expect(exact.filter(({ key, allocated }) => allocated !== truth.get(key))).toEqual([]);
  },
);
