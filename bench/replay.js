/** Replay beside `redis-cli --pipe` into a real server, and the time of one huge key at two sizes. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { shopScript } from './support/data.js';
import { judge, ours, timed, timedWithPeak } from './support/measure.js';
import { withServer } from './support/server.js';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const TARGET = ['--server', 'redis-7.0', '--allocator', 'jemalloc-system'];
const ELEMENTS = 5_000_000;
const SCALE = 10;
const BATCH = 100;
const HUGE_KEYS = {
  RPUSH: (i) => `element:${i}`,
  SADD: (i) => `member:${i}`,
  HSET: (i) => `field:${i} ${i}`,
  ZADD: (i) => `${(i * 7919) % 1000003} member:${i}`,
};

const median = (figures) => figures.toSorted((a, b) => a - b)[figures.length >> 1];
const show = (name, seconds) => console.log(`  ${name.padEnd(44)}${seconds.toFixed(3).padStart(8)} s`);

function pipeIntoServer(script) {
  return withServer({}, ({ socket }) => {
    const input = fs.openSync(script, 'r');
    try {
      return timed(['redis-cli', '-s', socket, '--pipe'], input).seconds;
    } finally {
      fs.closeSync(input);
    }
  });
}

async function shop(folder) {
  const script = await shopScript();
  const report = path.join(folder, 'report.json');
  const theirs = [];
  const runs = [];
  for (let round = 0; round < ROUNDS; round++) {
    theirs.push(await pipeIntoServer(script));
    runs.push(timedWithPeak(ours('replay', script, ...TARGET, '--output', report)));
  }
  const seconds = median(runs.map((run) => run.seconds));
  const megabytes = Math.max(...runs.map((run) => run.megabytes));
  const predicted = JSON.parse(fs.readFileSync(report, 'utf8')).totals.usedMemory / 1e6;
  show('redis-cli --pipe', median(theirs));
  show('replay', seconds);
  judge('replay against redis-cli --pipe', seconds / median(theirs), 'x', { atMost: 2 });
  judge('peak resident memory', megabytes, 'MB', { atMost: 3 * predicted });
}

function timeHugeKey(folder, command, count) {
  const script = path.join(folder, 'huge.redis');
  const lines = Array.from({ length: count / BATCH }, (_, line) => {
    const elements = Array.from({ length: BATCH }, (_, i) => HUGE_KEYS[command](line * BATCH + i));
    return `${command} huge ${elements.join(' ')}\n`;
  });
  fs.writeFileSync(script, lines.join(''));
  const { seconds } = timed(ours('replay', script, ...TARGET));
  show(`${command}, one key of ${count.toLocaleString('en')}`, seconds);
  return seconds;
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'redis-anatomy-'));
try {
  await shop(folder);
  for (const command of Object.keys(HUGE_KEYS)) {
    const [small, large] = [ELEMENTS / SCALE, ELEMENTS].map((count) => timeHugeKey(folder, command, count));
    // A larger table misses the cache more often, and a skiplist is deeper. Quadratic time would give 100.
    judge(`${SCALE} times the elements take`, large / small, 'x', { atMost: 2 * SCALE });
  }
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
