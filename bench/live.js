/**
 * `bigkeys` beside `redis-cli --memkeys`, on a server of our own with a million keys, and again with a hash of two
 * million fields among them. Needs redis-server and redis-cli. Usage: node bench/live.js [keys]
 */
import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Redis } from 'ioredis';

const LAUNCHER = fileURLToPath(new URL('../bin/redis-anatomy.js', import.meta.url));
const KEYS = Number(process.argv[2] ?? 1_000_000);
const BIG_HASH_FIELDS = 2 * KEYS;
const LEAST_SPEEDUP = 2;
const MOST_MEGABYTES = 200;
const SLOW_MICROSECONDS = 10_000;
const FILLED_AT_ONCE = 50_000;

/** Half strings, a quarter hashes, and sets, lists and sorted sets. One key in 5,000 is some hundred times larger. */
const FILL_KEYS = `
  for n = ARGV[1], ARGV[2] do
    local kind, size = n % 20, 2 + n % 7
    if n % 5003 == 0 then size = 200 + n % 3000 end
    if kind < 10 then redis.call('SET', 'session:' .. n, string.rep('s', 20 * size), 'EX', 86400)
    else
      for at = 1, size do
        if kind < 15 then redis.call('HSET', 'user:' .. n, 'field' .. at, n + at)
        elseif kind < 17 then redis.call('SADD', 'likes:' .. n, n + at)
        elseif kind < 19 then redis.call('RPUSH', 'queue:' .. n, 'job:' .. at)
        else redis.call('ZADD', 'rank:' .. n, at, 'player:' .. at) end
      end
    end
  end`;
const FILL_HASH = "for n = ARGV[1], ARGV[2] do redis.call('HSET', 'giant', 'field:' .. n, 'value:' .. n) end";
const REPORT_PEAK = `data:text/javascript,process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

async function freePort() {
  const probe = net.createServer();
  await new Promise((resolve) => probe.listen(0, '127.0.0.1', resolve));
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

async function fill(client, script, count) {
  for (let first = 1; first <= count; first += FILLED_AT_ONCE) {
    await client.eval(script, 0, first, Math.min(count, first + FILLED_AT_ONCE - 1));
  }
}

async function serverSeconds(client) {
  const times = (await client.info('cpu')).matchAll(/^used_cpu_(?:sys|user):([\d.]+)/gm);
  return [...times].reduce((sum, [, seconds]) => sum + Number(seconds), 0);
}

async function timed(client, program, words) {
  await client.slowlog('RESET');
  const before = await serverSeconds(client);
  const started = performance.now();
  const { status, stderr } = spawnSync(program, words, { encoding: 'utf8' });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${program} failed: ${stderr}`);
  const slow = await client.slowlog('GET', -1);
  return { seconds, server: (await serverSeconds(client)) - before, slow, stderr };
}

async function compare(title, client, port) {
  const theirs = await timed(client, 'redis-cli', ['-h', '127.0.0.1', '-p', port, '--memkeys']);
  const words = ['--import', REPORT_PEAK, LAUNCHER, 'bigkeys', `redis://127.0.0.1:${port}`];
  const ours = await timed(client, process.execPath, words);
  const megabytes = (Number(/^peak (\d+)/m.exec(ours.stderr)[1]) * 1024) / 1e6;
  const speedup = theirs.seconds / ours.seconds;
  const line = ({ seconds, server, slow }) =>
    `${seconds.toFixed(2)} s, server CPU ${server.toFixed(2)} s, ${slow.length} in the slow log`;
  console.log(`${title}\n  redis-cli --memkeys  ${line(theirs)}\n  bigkeys              ${line(ours)}`);
  for (const [, , microseconds, [name]] of ours.slow) console.log(`    ${name} took ${microseconds / 1000} ms`);
  const met = speedup >= LEAST_SPEEDUP && megabytes < MOST_MEGABYTES && ours.slow.length === 0;
  console.log(`  ${speedup.toFixed(1)} times as fast, in ${megabytes.toFixed(0)} MB: ${met ? 'met' : 'MISSED'}`);
  if (!met) process.exitCode = 1;
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'redis-anatomy-'));
const socket = path.join(folder, 'socket');
const port = await freePort();
const settings = { port, bind: '127.0.0.1', dir: folder, unixsocket: socket, save: '' };
const flags = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]);
const server = spawn('redis-server', [...flags, '--slowlog-log-slower-than', SLOW_MICROSECONDS], { stdio: 'ignore' });
try {
  while (!fs.existsSync(socket)) {
    if (server.exitCode !== null) throw new Error('redis-server did not start');
    await sleep(10);
  }
  const client = new Redis({ path: socket, protocol: 2, retryStrategy: null });
  await fill(client, FILL_KEYS, KEYS);
  await compare(`${KEYS} keys`, client, port);
  await fill(client, FILL_HASH, BIG_HASH_FIELDS);
  await compare(`${KEYS} keys and a hash of ${BIG_HASH_FIELDS} fields`, client, port);
  client.disconnect();
} finally {
  server.kill('SIGKILL');
  fs.rmSync(folder, { recursive: true, force: true });
}
