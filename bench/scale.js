/** Time and memory on dumps that are hard on other analyzers. They take 4 GB of disk. */
import { bigHashDump, shopDump, tenShopsDump, unrelatedKeysDump } from './support/data.js';
import { judge, ours, sideBySide, timedWithPeak } from './support/measure.js';

const dumps = {
  '2 million keys': await shopDump(),
  '20 million keys': await tenShopsDump(),
  'one hash of 1 GB': await bigHashDump(),
  '5 million unrelated keys': await unrelatedKeysDump(),
};
const commands = Object.fromEntries(Object.entries(dumps).map(([name, dump]) => [name, ours('analyze', dump)]));

console.log('analyze');
const check = ['redis-check-rdb', dumps['20 million keys']];
const [two, twenty] = sideBySide(commands, 3);
const [checked] = sideBySide({ 'redis-check-rdb, 20 million keys': check }, 1);
judge('20 million keys, as fast as redis-check-rdb', checked / twenty, 'x', { atLeast: 2.5 });
judge('20 million keys, as long as 2 million', twenty / two, 'x', { atMost: 11 });
for (const [name, command] of Object.entries(commands)) {
  judge(`${name}, peak memory`, timedWithPeak(command).megabytes, 'MB', { atMost: 150 });
}
