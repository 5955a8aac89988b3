import { expect, it } from 'vitest';
import { Random } from '../../src/engine/random.js';
import { ExpiryBuckets } from '../../src/memory/field-expiry-buckets.js';
import { ExpiringHashTally } from '../../src/memory/field-expiry-keyspace.js';
import { Meter } from '../../src/memory/meter.js';
import { resolveTarget } from '../../src/target/resolve.js';

const FAR = 4_102_444_800_000;
const DAY = 86_400_000;

it.each([16, 20_000])('expects of %i hashes with TTLs what their index takes when it is built', (count) => {
  const { target } = resolveTarget({ server: 'redis-7.4' });
  const [random, index, tally] = [new Random(1), new ExpiryBuckets(), new ExpiringHashTally(target)];
  for (let hash = 0; hash < count; hash++) {
    index.add(FAR + random.below(DAY));
    tally.add(0, hash);
  }
  const meter = new Meter(target);
  index.measure(meter);
  expect(Math.abs(tally.bytes() - meter.allocated)).toBeLessThanOrEqual(0.1 * meter.allocated);
});
