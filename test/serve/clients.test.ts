import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { afterEach, expect, it } from 'vitest';
import { fixture, LAUNCHER, run, runRows } from '../support/cli.js';
import { resp } from '../support/files.js';
import { describeWith } from '../support/servers.js';

const SEED = fixture('scripts/seed.redis');
const children = [];
afterEach(() => {
  for (const child of children.splice(0)) child.kill('SIGKILL');
});

/** Starts the command on a free port. `ended` gives its exit status and its report. */
async function serve(...words) {
  const child = spawn(process.execPath, [LAUNCHER, 'serve', '--port', '0', '--format', 'json', ...words]);
  children.push(child);
  const stdout = child.stdout.toArray();
  const ended = once(child, 'close').then(async ([status]) => ({
    status,
    report: JSON.parse((await stdout).join('')),
  }));
  // A server that a test leaves running is killed, and prints no report.
  ended.catch(() => {});
  let said = '';
  for await (const chunk of child.stderr.iterator({ destroyOnReturn: false })) {
    said += chunk;
    const port = /127\.0\.0\.1:(\d+)/.exec(said)?.[1];
    if (port) return { child, port: Number(port), ended };
  }
  throw new Error(said);
}

const redisCli = (port, words, input = '') =>
  new Promise((resolve, reject) => {
    const done = (error, stdout) => (error ? reject(error) : resolve(stdout));
    execFile('redis-cli', ['-h', '127.0.0.1', '-p', String(port), ...words], done).stdin.end(input);
  });

it.each([2, 3])('serves ioredis over RESP%i, and reports on Ctrl-C what it wrote', async (protocol) => {
  const { child, port, ended } = await serve('--server', 'redis-7.2');
  const client = new Redis({ host: '127.0.0.1', port, protocol, db: 2, connectionName: 'seeder', password: 'any' });
  const pipeline = client.pipeline();
  for (let id = 0; id < 2000; id++) pipeline.hset(`user:${id}`, { name: `user ${id}`, visits: id });
  await pipeline.exec();
  expect(await client.multi().hincrby('user:7', 'visits', 1).hgetall('user:7').exec()).toEqual([
    [null, 8],
    [null, { name: 'user 7', visits: '8' }],
  ]);
  expect(new Set((await client.scanStream({ count: 100 }).toArray()).flat()).size).toBe(2000);
  await client.expireat('user:7', Math.floor(Date.now() / 1000) + 1000);
  expect(await client.ttl('user:7')).toBeLessThan(1100);
  const dataset = Number(/used_memory_dataset:(\d+)/.exec(await client.info('memory'))[1]);
  client.disconnect();
  child.kill('SIGINT');
  expect(await ended).toMatchObject({
    status: 0,
    report: { target: { server: 'redis-7.2' }, totals: { keys: 2000, allocated: dataset } },
  });
});

it('names a port that is taken', async () => {
  const { port } = await serve();
  const { status, stderr } = await run(['serve', '--port', String(port)]);
  expect(status).toBe(2);
  expect(stderr).toContain(`Cannot listen on 127.0.0.1:${port}: another program has that port`);
});

describeWith(['redis-cli'], 'redis-cli', () => {
  it('finds the biggest keys by length and by memory', async () => {
    const { port } = await serve(SEED);
    const rows = await runRows([SEED]);
    const bigkeys = await redisCli(port, ['--bigkeys']);
    expect(bigkeys).toContain(`Sampled ${rows.length} keys`);
    expect(bigkeys).toMatch(/Biggest +hash found .*user:1001.* has 4 fields/);
    const { memoryUsage } = rows.find((row) => row.key === 'user:1001');
    expect(await redisCli(port, ['--memkeys'])).toMatch(
      new RegExp(`hash found .*user:1001.* has ${memoryUsage} bytes`),
    );
  });

  it('pipes commands in, reads over RESP3, and shuts the server down', async () => {
    const { port, ended } = await serve();
    const commands = Array.from({ length: 20_000 }, (_, id) => `SET key:${id} ${id}`);
    expect(await redisCli(port, ['--pipe'], resp(...commands))).toContain('errors: 0, replies: 20000');
    expect(await redisCli(port, ['-3', 'OBJECT', 'ENCODING', 'key:5'])).toBe('int\n');
    await redisCli(port, ['SHUTDOWN']);
    expect(await ended).toMatchObject({ status: 0, report: { totals: { keys: 20_000 } } });
  });
});
