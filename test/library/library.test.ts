import fs from 'node:fs';
import * as library from 'redis-anatomy';
import { describe, expect, it } from 'vitest';
import { fixture, ROOT, runJson, runRows } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';
import { times } from '../support/records.js';

const { AnatomyError, analyze, createEngine, diff, keyRows } = library;
const write = scratchFiles();
const SHOP = fixture('dumps/shop.rdb');
const SEED = fixture('scripts/seed.redis');

async function collect(rows) {
  const all = [];
  for await (const row of rows) all.push(row);
  return all;
}

describe('the library', () => {
  it('exports only what docs/library.md describes, whose example is a test of ours', () => {
    const page = fs.readFileSync(`${ROOT}docs/library.md`, 'utf8');
    expect(Object.keys(library).sort()).toEqual([
      'AnatomyError',
      'analyze',
      'checkBudgets',
      'createEngine',
      'diff',
      'keyRows',
    ]);
    expect(page).toContain(fs.readFileSync(`${ROOT}test/library/memory-budget.test.ts`, 'utf8'));
  });

  it('gives what the commands give', async () => {
    const options = { server: 'valkey-9.0', config: { 'hash-max-listpack-entries': 4 } };
    const flags = ['--server', 'valkey-9.0', '--set', 'hash-max-listpack-entries=4'];
    expect(await analyze(SHOP, options)).toEqual(await runJson(['analyze', SHOP, ...flags]));
    expect(await diff(SEED, SHOP, options)).toEqual(await runJson(['diff', SEED, SHOP, ...flags]));
    expect(await collect(keyRows(SHOP, options))).toEqual(await runRows([SHOP, ...flags]));
  });

  it('rejects bad input with an AnatomyError', async () => {
    await expect(analyze(SHOP, { server: 'memcached' })).rejects.toThrow(AnatomyError);
    await expect(analyze([])).rejects.toThrow('Name a source');
    await expect(collect(keyRows(write(fs.readFileSync(SHOP).subarray(0, 9999))))).rejects.toThrow(AnatomyError);
  });
});

describe('keyRows', () => {
  it('warns of the rows that a partial source lacks', async () => {
    const warnings = [];
    const cut = write(fs.readFileSync(SHOP).subarray(0, 99_999));
    const rows = await collect(keyRows(cut, { partial: true, onWarning: (warning) => warnings.push(warning) }));
    expect(rows.length).toBeGreaterThan(100);
    expect(warnings.join()).toContain('partial');
  });

  it('reads no further than its reader, who may leave', async () => {
    const string = (text) => Buffer.from(`${String.fromCharCode(text.length)}${text}`);
    const entries = times(200_000, (at) => Buffer.concat([Buffer.of(0), string(`key:${at}`), string('v'.repeat(50))]));
    const endsBadly = write(Buffer.concat([Buffer.from('REDIS0009'), ...entries]));
    await expect(collect(keyRows(endsBadly))).rejects.toThrow(AnatomyError);
    const rows = keyRows(endsBadly);
    expect((await rows.next()).value.key).toBe('key:0');
    expect(await rows.return()).toEqual({ done: true, value: undefined });
  });
});

describe('the engine', () => {
  it('answers as a client expects, and throws what the server refuses', async () => {
    const redis = await createEngine();
    expect(redis.call('set', 'né', Buffer.from('köln'))).toBe('OK');
    expect(redis.call('STRLEN', 'né')).toBe(5);
    expect(redis.call('MGET', 'né', 'none')).toEqual(['köln', null]);
    redis.call('HSET', 'h', 'f', 1);
    expect(redis.call('HGETALL', 'h')).toEqual(['f', '1']);
    expect(() => redis.call('LPUSH', 'h', 'x')).toThrow('WRONGTYPE');
    expect(() => redis.call('EVAL', 'return 1', 0)).toThrow('does not implement');
    expect(() => redis.call('SET', 'k', { a: 1 })).toThrow('must be a string');
  });

  it('sizes a key as it changes, and lets it expire', async () => {
    const redis = await createEngine({ server: 'redis-7.2' });
    redis.call('HSET', 'h', 'f', 'v');
    expect(redis.key('h')).toMatchObject({ encoding: 'listpack', memoryUsage: redis.call('MEMORY', 'USAGE', 'h') });
    redis.call('HSET', 'h', 'f', 'v'.repeat(65));
    redis.call('PEXPIRE', 'h', 1000);
    expect((await redis.analyze()).bigKeys).toMatchObject([{ key: 'h', encoding: 'hashtable' }]);
    redis.advance(1001);
    expect(redis.key('h')).toBeNull();
  });

  it('goes on from what it has loaded', async () => {
    const redis = await createEngine({ load: SEED });
    redis.call('SET', 'one more', 1);
    expect((await redis.analyze()).totals.keys).toBe((await analyze(SEED)).totals.keys + 1);
  });
});
