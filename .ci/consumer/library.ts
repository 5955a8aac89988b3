// A user's program. It is compiled against the installed package's types, and then run.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import * as library from 'redis-anatomy';
import { AnatomyError, analyze, checkBudgets, createEngine, diff, keyRows, type Report } from 'redis-anatomy';

assert.deepEqual(Object.keys(library), ['AnatomyError', 'analyze', 'checkBudgets', 'createEngine', 'diff', 'keyRows']);
const internal = 'redis-anatomy/dist/bundle/main.js';
await assert.rejects(import(internal), { code: 'ERR_PACKAGE_PATH_NOT_EXPORTED' });
assert.ok(createRequire(import.meta.url)('redis-anatomy/schema/budgets.schema.json').properties.budgets);

const report: Report = await analyze('shop.rdb');
let allocated = 0;
for await (const row of keyRows('shop.rdb')) allocated += row.allocated;
assert.ok(allocated > 0);
assert.equal(allocated, report.totals.allocated);
assert.equal((await checkBudgets('shop.rdb', { budgets: [{ maxTotal: '1kb' }] })).passed, false);
assert.deepEqual((await diff('shop.rdb', 'shop.rdb')).warnings, []);

const engine = await createEngine({ server: 'redis-7.2' });
engine.call('HSET', 'user:1', 'name', 'Ada');
assert.equal(engine.key('user:1')?.encoding, 'listpack');

// @ts-expect-error The types know the allocators.
await assert.rejects(analyze('shop.rdb', { allocator: 'tcmalloc' }), AnatomyError);
console.log('The library works.');
