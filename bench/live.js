/**
 * `bigkeys` beside `redis-cli --memkeys`, on a server of our own with a million keys, and again with a hash of two
 * million fields among them. Needs redis-server and redis-cli. Usage: node bench/live.js [keys]
 */
import { judge, ours, timed, timedWithPeak } from './support/measure.js';
import { withServer } from './support/server.js';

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

async function fill(client, script, count) {
  for (let first = 1; first <= count; first += FILLED_AT_ONCE) {
    await client.eval(script, 0, first, Math.min(count, first + FILLED_AT_ONCE - 1));
  }
}

async function serverSeconds(client) {
  const times = (await client.info('cpu')).matchAll(/^used_cpu_(?:sys|user):([\d.]+)/gm);
  return [...times].reduce((sum, [, seconds]) => sum + Number(seconds), 0);
}

/** Takes the measurement of `run`, and what it cost the server. */
async function watched(name, client, run) {
  await client.slowlog('RESET');
  const before = await serverSeconds(client);
  const result = run();
  const slow = await client.slowlog('GET', -1);
  const server = (await serverSeconds(client)) - before;
  console.log(`  ${name.padEnd(44)}${result.seconds.toFixed(3).padStart(8)} s   (server CPU ${server.toFixed(2)} s)`);
  return { ...result, slow };
}

async function compare(title, client, port) {
  console.log(title);
  const memkeys = ['redis-cli', '-h', '127.0.0.1', '-p', `${port}`, '--memkeys'];
  const theirs = await watched('redis-cli --memkeys', client, () => timed(memkeys));
  const bigkeys = await watched('bigkeys', client, () => timedWithPeak(ours('bigkeys', `redis://127.0.0.1:${port}`)));
  judge('speed beside redis-cli', theirs.seconds / bigkeys.seconds, 'x', { atLeast: LEAST_SPEEDUP });
  judge('peak memory', bigkeys.megabytes, 'MB', { atMost: MOST_MEGABYTES });
  judge('commands in the slow log at 10 ms', bigkeys.slow.length, '', { atMost: 0 });
  for (const [, , microseconds, [name]] of bigkeys.slow) console.log(`    ${name} took ${microseconds / 1000} ms`);
}

await withServer({ 'slowlog-log-slower-than': SLOW_MICROSECONDS }, async ({ client, port }) => {
  await fill(client, FILL_KEYS, KEYS);
  await compare(`${KEYS} keys`, client, port);
  await fill(client, FILL_HASH, BIG_HASH_FIELDS);
  await compare(`The same, and a hash of ${BIG_HASH_FIELDS} fields`, client, port);
});
