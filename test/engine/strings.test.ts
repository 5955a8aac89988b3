import { describe, expect, it } from 'vitest';
import { startEngine } from '../support/engine.js';

describe('a string', () => {
  it.each([
    ['redis-3.0', 39],
    ['redis-7.2', 44],
    ['redis-8.6', 40],
    ['valkey-9.1', 112],
  ])('is embedded on %s up to %i bytes', (server, limit) => {
    const { run } = startEngine(server);
    run('SET', 'k', 'x'.repeat(limit));
    expect(run('OBJECT ENCODING k')).toBe('embstr');
    run('SET', 'k', 'x'.repeat(limit + 1));
    expect(run('OBJECT ENCODING k')).toBe('raw');
  });

  it('leaves the key object when a TTL needs the room, and does not return', () => {
    const { run } = startEngine('valkey-9.0');
    run('SET', 'k', 'x'.repeat(40));
    run('EXPIRE k 100');
    run('PERSIST k');
    expect(run('OBJECT ENCODING k')).toBe('raw');
  });

  it.each([
    ['SET k 6', 24],
    ['SET k 60000', 32],
    ['INCR k', 32],
  ])('that once had a TTL keeps the room for one on Redis 8.6 unless its object is made anew: %s', (write, bytes) => {
    const { run } = startEngine('redis-8.6');
    for (const line of ['SET k 5 EX 100', 'PERSIST k', write]) run(line);
    expect(run('MEMORY USAGE k')).toBe(bytes);
  });

  it('shares small integers unless the eviction policy needs a header for each key', () => {
    const countOf = (config, value) => {
      const { run } = startEngine('redis-7.2', config);
      run('SET', 'k', value);
      return run('OBJECT REFCOUNT k');
    };
    expect(countOf({}, 9999)).toBe(2 ** 31 - 1);
    expect(countOf({}, 10000)).toBe(1);
    expect(countOf({ maxmemory: '1gb', 'maxmemory-policy': 'allkeys-lru' }, 9999)).toBe(1);
  });

  it('doubles its room as it grows, and takes 1 MiB more from there on', () => {
    const { run } = startEngine('redis-6.0');
    run('SET k hello');
    run('APPEND k world');
    expect(run('DEBUG SDSLEN k')).toContain('val_sds_len:10, val_sds_avail:10');
    run('SETRANGE k 2999999 x');
    expect(run('DEBUG SDSLEN k')).toContain('val_sds_len:3000000, val_sds_avail:1048576');
    run('DEBUG RELOAD');
    expect(run('DEBUG SDSLEN k')).toContain('val_sds_len:3000000, val_sds_avail:0');
  });

  it('counts to the ends of 64 bits and no further', () => {
    const { run } = startEngine();
    run('SET n 9223372036854775806');
    expect(run('INCR n')).toBe(9223372036854775807n);
    expect(run('INCR n')).toBe('ERR increment or decrement would overflow');
    run('SET n 007');
    expect(run('INCR n')).toBe('ERR value is not an integer or out of range');
  });

  it('adds floats in 80 bits, as a server on x86 does', () => {
    const { run } = startEngine();
    run('SET f 0.1');
    expect(run('INCRBYFLOAT f 0.2')).toBe('0.3');
    expect(run('INCRBYFLOAT f inf')).toBe('ERR increment would produce NaN or Infinity');
  });

  it('refuses to grow past proto-max-bulk-len', () => {
    expect(startEngine().run('SETRANGE k 536870912 x')).toMatch(/^ERR string exceeds maximum allowed size/);
  });

  it('has the options of SET that its release has', () => {
    expect(startEngine('redis-5.0').run('SET k v KEEPTTL')).toBe('ERR syntax error');
    const { run } = startEngine('valkey-8.1');
    run('SET k old');
    expect([run('SET k new IFEQ other'), run('SET k new IFEQ old'), run('GET k')]).toEqual([null, 'OK', 'new']);
  });
});
