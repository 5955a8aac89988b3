import { createEngine } from 'redis-anatomy';
import { expect, test } from 'vitest';

// The code under test. It takes anything with ioredis's `call`.
function saveCart(redis, id, items) {
  redis.call('HSET', `cart:${id}`, ...Object.entries(items).flat());
  redis.call('EXPIRE', `cart:${id}`, 3600);
}

test('a million carts fit in 200 MB', async () => {
  const redis = await createEngine({ server: 'redis-7.2' });
  for (let id = 0; id < 1000; id++) saveCart(redis, 1_000_000 + id, { 'sku:1001': 2, 'sku:2002': 1 });

  const { results } = await redis.checkBudgets({
    budgets: [
      { maxTotal: '200mb', scale: 1000 },
      { match: 'cart:*', maxKey: 256, requireEncoding: 'listpack', requireTtl: true },
    ],
  });

  expect(results.filter(({ status }) => status !== 'pass')).toEqual([]);
});
