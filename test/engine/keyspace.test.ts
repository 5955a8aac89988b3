import { describe, expect, it } from 'vitest';
import { AnatomyError } from '../../src/base/error.js';
import { MemoryGuard } from '../../src/engine/memory-guard.js';
import { startEngine } from '../support/engine.js';

const MIB = 1024 * 1024;

describe('expiry', () => {
  it('deletes a key when it is next looked at, and counts it', () => {
    const { engine, run } = startEngine();
    run('SET k v PX 10');
    engine.advanceTo(engine.now + 10);
    expect(run('PTTL k')).toBe(0n);
    engine.advanceTo(engine.now + 1);
    expect([run('DBSIZE'), run('GET k'), run('DBSIZE')]).toEqual([1, null, 0]);
    expect(engine.expired).toEqual({ keys: 1, allocated: 80 });
  });

  it('samples in the active cycle, which misses a few due keys among many until the server has been idle', () => {
    const { engine, run } = startEngine();
    for (let i = 0; i < 5000; i++) run('SET', `k${i}`, 'v', 'PX', i < 50 ? 10 : 1e9);
    engine.advanceTo(engine.now + 100);
    expect(run('DBSIZE')).toBeGreaterThan(4950);
    engine.settle();
    expect(run('DBSIZE')).toBe(4950);
  });

  it('goes on sampling while most of a sample is due', () => {
    const { engine, run } = startEngine();
    for (let i = 0; i < 5000; i++) run('SET', `k${i}`, 'v', 'PX', 10);
    engine.advanceTo(engine.now + 100);
    expect(run('DBSIZE')).toBeLessThan(500);
  });

  it('stands still while an append-only file loads', () => {
    const { engine, run } = startEngine();
    engine.whileLoading(() => ['SET k v', 'PEXPIREAT k 1', 'PERSIST k'].map((line) => run(line)));
    expect(run('GET k')).toBe('v');
  });

  it('keeps a time beyond 2^53 exactly', () => {
    const { run } = startEngine();
    run('SET k v PXAT 9007199254740993');
    expect(run('PEXPIRETIME k')).toBe(9007199254740993n);
  });
});

describe('the keyspace', () => {
  it('takes a TTL along in RENAME, COPY and MOVE', () => {
    const { run } = startEngine();
    for (const line of ['SET a v EX 100', 'RENAME a b', 'COPY b c', 'MOVE c 3', 'SELECT 3']) run(line);
    expect([run('TTL c'), run('EXISTS a b')]).toEqual([100n, 0]);
  });

  it('swaps databases under a client', () => {
    const { run } = startEngine();
    run('SET k v');
    run('SWAPDB 0 1');
    expect([run('GET k'), run('SELECT 1'), run('GET k')]).toEqual([null, 'OK', 'v']);
  });

  it('restores what it dumped, and refuses a changed byte or a later version', () => {
    const { run } = startEngine();
    run('RPUSH list a b c');
    const payload = run('DUMP list') as string;
    expect([run('RESTORE', 'copy', 0, payload), run('LRANGE copy 0 -1')]).toEqual(['OK', ['a', 'b', 'c']]);
    expect(run('RESTORE', 'copy', 0, payload)).toMatch(/^BUSYKEY/);
    expect(run('RESTORE', 'other', 0, payload.replace('a', 'z'))).toMatch(/checksum are wrong/);
    expect(startEngine('redis-6.2').run('RESTORE', 'other', 0, payload)).toMatch(/version or checksum/);
  });

  it.each(['no', 'yes'])('scans every key with cluster-enabled %s', (cluster) => {
    const { run } = startEngine('redis-8.6', { 'cluster-enabled': cluster });
    for (let i = 0; i < 500; i++) run('SET', `{${i % 50}}${i}`, i);
    const seen = new Set();
    let cursor = '0';
    do {
      const [next, keys] = run('SCAN', cursor) as [string, string[]];
      for (const key of keys) seen.add(key);
      cursor = next;
    } while (cursor !== '0');
    expect(seen.size).toBe(500);
  });

  it('has one database in cluster mode, and no command across slots', () => {
    const { run } = startEngine('redis-7.2', { 'cluster-enabled': 'yes' });
    expect(run('SELECT 1')).toBe('ERR SELECT is not allowed in cluster mode');
    expect([run('MSET a 1 b 2'), run('MSET {x}a 1 {x}b 2')]).toEqual([expect.stringMatching(/^CROSSSLOT/), 'OK']);
  });

  it('applies CONFIG SET to later writes only', () => {
    const { run } = startEngine();
    for (const line of ['HSET old a 1 b 2', 'CONFIG SET hash-max-listpack-entries 1', 'HSET new a 1 b 2']) run(line);
    expect([run('OBJECT ENCODING old'), run('OBJECT ENCODING new')]).toEqual(['listpack', 'hashtable']);
  });
});

describe('a transaction', () => {
  const last = (run, lines) => lines.map((line) => run(line)).at(-1);

  it('runs on past a command that fails, but not at all after one that was refused in the queue', () => {
    const { run } = startEngine();
    expect(last(run, ['MULTI', 'SET k v', 'INCR k', 'GET k', 'EXEC'])).toEqual([
      'OK',
      expect.stringMatching(/^ERR/),
      'v',
    ]);
    expect(last(run, ['MULTI', 'DEL k', 'GET', 'EXEC'])).toMatch(/^EXECABORT/);
    expect(run('GET k')).toBe('v');
  });

  it('is dropped if another client has changed a watched key', () => {
    const { engine, run } = startEngine();
    last(run, ['RPUSH k a', 'WATCH k']);
    engine.execute(engine.openSession(), ['RPUSH', 'k', 'b']);
    last(run, ['MULTI', 'DEL k', 'EXEC']);
    expect(run('LLEN k')).toBe(2);
  });
});

it('tells a command that the release lacks from one that the engine lacks', () => {
  expect(startEngine('redis-6.0').run('COPY a b')).toBe(
    'ERR unknown command `COPY`, with args beginning with: `a`, `b`, ',
  );
  expect(startEngine().run('json.set a $ 1')).toBe('ERR redis-anatomy does not implement JSON.SET');
});

describe('the memory guard', () => {
  const roomy = { heapUsed: 100 * MIB, heapLimit: 1000 * MIB, resident: 200 * MIB, residentLimit: 8000 * MIB };
  const guarded = (reading) =>
    startEngine('redis-7.2', {}, { guard: new MemoryGuard(() => ({ ...roomy, ...reading })) });

  it('lets a write through while there is room', () => {
    expect(guarded({}).run('SETRANGE k 20000000 x')).toBe(20000001);
  });

  it('stops before an allocation that the machine has no room for', () => {
    const { run } = guarded({ residentLimit: 600 * MIB });
    expect(() => run('SETRANGE k 500000000 x')).toThrow(/does not fit in this machine's memory/);
  });

  it('stops many small writes near the limit of the heap', () => {
    const { run } = guarded({ heapUsed: 950 * MIB });
    expect(() => {
      for (let i = 0; i < 1e6; i++) run('SET', i, 'v');
    }).toThrow(AnatomyError);
  });
});
