/** Ten scenarios in one run of `what-if`, beside one `analyze`. */
import { shopDump } from './support/data.js';
import { judge, ours, sideBySide, timedWithPeak } from './support/measure.js';

const SCENARIOS = [
  'server=redis-6.2',
  'server=redis-7.4',
  'server=redis-8.6',
  'server=valkey-9.0',
  'allocator=libc',
  'cluster-enabled=yes',
  'hash-max-listpack-value=128',
  'zset-max-listpack-entries=512',
  'set-max-intset-entries=1024',
  'list-max-listpack-size=-1',
];

const dump = await shopDump();
const whatIf = ours('what-if', dump, ...SCENARIOS.flatMap((scenario) => ['--try', scenario]));

console.log('2 million keys');
const [one, ten] = sideBySide({
  analyze: ours('analyze', dump),
  'what-if, ten scenarios': whatIf,
  'what-if --tune': ours('what-if', dump, '--tune'),
});
judge('ten scenarios, as long as analyze', ten / one, 'x', { atMost: 3 });
judge('ten scenarios, peak memory', timedWithPeak(whatIf).megabytes, 'MB', { atMost: 200 });
