import { describe, expect, it } from 'vitest';
import { DEFAULT_NOW } from '../../src/base/clock.js';
import { startEngine } from '../support/engine.js';

const FAR = 4_102_444_800_000;

describe('a hash', () => {
  it('is converted by a long value, says why, and never goes back', () => {
    const points = [];
    const { run } = startEngine('redis-7.2', {}, { trace: (point) => points.push(point) });
    run('HSET h a 1');
    const before = run('MEMORY USAGE h');
    run('HSET', 'h', 'b', 'x'.repeat(65));
    run('HDEL h b');
    expect(run('OBJECT ENCODING h')).toBe('hashtable');
    const detail = 'listpack → hashtable: a 65-byte field or value is over hash-max-listpack-value 64';
    expect(points).toMatchObject([
      { kind: 'conversion', db: 0, key: 'h', detail, bytes: run('MEMORY USAGE h') - before },
    ]);
  });

  it.each([
    ['redis-6.2', 'hashtable', 'ziplist'],
    ['redis-7.0', 'listpack', 'hashtable'],
  ])('on %s is a %s after a refused HSETNX, and a %s after an HINCRBY of a long field', (server, refused, counted) => {
    const { run } = startEngine(server);
    run('HSET a f 1');
    run('HSETNX', 'a', 'f', 'x'.repeat(65));
    run('HINCRBY', 'b', 'x'.repeat(65), 1);
    expect([run('OBJECT ENCODING a'), run('OBJECT ENCODING b')]).toEqual([refused, counted]);
  });

  it('keeps an entry for a slightly shorter value, and not for a much shorter one', () => {
    const { run } = startEngine('valkey-8.1', { 'hash-max-listpack-entries': '0' });
    const usage = [100, 85, 40].map((length) => {
      run('HSET', 'h', 'f', 'x'.repeat(length));
      return run('MEMORY USAGE h');
    });
    expect(usage.map((bytes) => usage[0] - bytes)).toEqual([0, 0, 64]);
  });
});

describe.each([
  ['redis-7.4', '512', 'listpackex'],
  ['redis-8.8', '0', 'hashtable'],
  ['valkey-9.1', '512', 'hashtable'],
])('field TTLs on %s with a limit of %s', (server, limit, encoding) => {
  const start = () => {
    const started = startEngine(server, { 'hash-max-listpack-entries': limit });
    started.run('HSET h a 1 b 2 c 3');
    return started;
  };

  it('follow the conditions', () => {
    const { run } = start();
    expect(run('HEXPIRE h 100 XX FIELDS 2 a z')).toEqual([0, -2]);
    expect(run('HEXPIRE h 100 NX FIELDS 1 a')).toEqual([1]);
    expect(run('HEXPIRE h 200 GT FIELDS 2 a b')).toEqual([1, 0]);
    expect(run('HEXPIRE h 300 LT FIELDS 2 a b')).toEqual([0, 1]);
    expect(run('HTTL h FIELDS 4 a b c z')).toEqual([200, 300, -1, -2]);
    expect(run('OBJECT ENCODING h')).toBe(encoding);
  });

  it('survive an increment, a copy and a restore, but not a new value', () => {
    const { run } = start();
    run(`HPEXPIREAT h ${FAR} FIELDS 3 a b c`);
    run('HINCRBY h a 1');
    run('HSET h b 5');
    run('COPY h copy');
    run('RESTORE', 'restored', 0, run('DUMP copy'));
    expect(run('HPEXPIRETIME restored FIELDS 3 a b c')).toEqual([FAR, -1, FAR]);
  });

  it('take fields away as the clock moves, and the key with the last', () => {
    const { engine, run } = start();
    run('HEXPIRE h 10 FIELDS 2 a c');
    run('HEXPIRE h 20 FIELDS 1 b');
    run('RENAME h renamed');
    engine.advanceTo(DEFAULT_NOW + 15_000);
    expect(run('HKEYS renamed')).toEqual(['b']);
    engine.advanceTo(DEFAULT_NOW + 25_000);
    expect(run('DBSIZE')).toBe(0);
  });

  it('delete at once for a time that has passed', () => {
    const { run } = start();
    expect(run('HEXPIREAT h 1 FIELDS 3 a b c')).toEqual([2, 2, 2]);
    expect(run('EXISTS h')).toBe(0);
  });
});

describe('the options of HSETEX', () => {
  it.each([
    ['redis-8.0', "ERR wrong number of arguments for 'hsetex' command"],
    ['redis-8.6', 1],
    ['valkey-9.0', 'ERR numfields should be greater than 0 and match the provided number of fields'],
  ])('may follow the fields on %s: %s', (server, reply) => {
    expect(startEngine(server).run('HSETEX h FIELDS 1 f v EX 10')).toBe(reply);
  });
});
