/** `analyze` and `keys` beside redis-check-rdb, and two dumps beside one. */
import fs from 'node:fs';
import { shopDump } from './support/data.js';
import { judge, ours, sideBySide, timedWithPeak } from './support/measure.js';

const dump = await shopDump();
const twin = dump.replace(/\.rdb$/, '-twin.rdb');
if (!fs.existsSync(twin)) fs.copyFileSync(dump, twin);

console.log(`2 million keys, ${(fs.statSync(dump).size / 1e6).toFixed(0)} MB`);
const [check, analyze, oneThread, twoDumps, csv] = sideBySide({
  'redis-check-rdb': ['redis-check-rdb', dump],
  analyze: ours('analyze', dump),
  'analyze --threads 1': ours('analyze', dump, '--threads', '1'),
  'analyze, two dumps': ours('analyze', dump, twin),
  'keys --format csv': ours('keys', dump, '--format', 'csv'),
});
judge('analyze, as fast as redis-check-rdb', check / analyze, 'x', { atLeast: 2.5 });
judge('analyze, peak memory', timedWithPeak(ours('analyze', dump)).megabytes, 'MB', { atMost: 150 });
judge('two dumps, as long as one on one thread', twoDumps / oneThread, 'x', { atMost: 1.4 });
judge('keys to CSV, as long as redis-check-rdb', csv / check, 'x', { atMost: 1 });

console.log('Start-up');
const [node, version] = sideBySide({ 'node -e 0': [process.execPath, '-e', '0'], '--version': ours('--version') }, 21);
judge('--version, as long as node', version / node, 'x', { atMost: 2 });
