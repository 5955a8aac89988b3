import { describe, expect, it } from 'vitest';
import { startEngine } from '../support/engine.js';

describe('SORT', () => {
  it('orders numbers or text, and refuses text as numbers', () => {
    const { run } = startEngine();
    run('RPUSH l 10 9 -1.5');
    expect(run('SORT l')).toEqual(['-1.5', '9', '10']);
    expect(run('SORT l ALPHA DESC LIMIT 0 2')).toEqual(['9', '10']);
    run('RPUSH l word');
    expect(run('SORT l')).toBe("ERR One or more scores can't be converted into double");
  });

  it('follows patterns to strings and to fields, and stores a missing value as an empty one', () => {
    const { run } = startEngine();
    run('SADD s a b c');
    run('MSET weight:a 3 weight:b 2');
    run('HSET user:a name Ann');
    expect(run('SORT s BY weight:* GET # GET user:*->name')).toEqual(['c', null, 'b', null, 'a', 'Ann']);
    expect(run('SORT s BY nosort GET user:*->name STORE names')).toBe(3);
    expect(run('LRANGE names 0 -1')).toEqual(['Ann', '', '']);
    expect(run('SORT_RO s STORE names')).toBe('ERR syntax error');
  });

  it('turns a sorted set into a skiplist just by reading it', () => {
    const { run } = startEngine();
    run('ZADD z 1 b 2 a');
    expect(run('SORT z BY nosort DESC')).toEqual(['a', 'b']);
    expect(run('OBJECT ENCODING z')).toBe('skiplist');
  });

  it.each([
    ['redis-7.0', 'ql_nodes:1 '],
    ['redis-7.4', 'ql_nodes:3 '],
  ])('on %s stores a list with %s under a limit of two elements a node', (server, nodes) => {
    const { run } = startEngine(server, { 'list-max-listpack-size': '2' });
    run('RPUSH l 5 4 3 2 1');
    run('SORT l STORE sorted');
    expect(run('DEBUG OBJECT sorted')).toContain(nodes);
  });

  it('allows a pattern in a cluster only where its hash tag fixes the slot', () => {
    const { run } = startEngine('redis-7.4', { 'cluster-enabled': 'yes' });
    run('RPUSH {a}list 1');
    expect(run('SORT {a}list BY {a}weight:*')).toEqual(['1']);
    expect(run('SORT {a}list BY weight:*')).toMatch(/^ERR BY option of SORT denied in Cluster mode when/);
  });

  it('counts the objects that Redis 3.0 shares with a stored list once, for as long as both hold them', () => {
    const { run, engine } = startEngine('redis-3.0');
    const allocated = (key) => {
      engine.database(0).inspect(key).measure(engine.meter, key);
      return engine.meter.allocated;
    };
    run('RPUSH', 'a', 'x'.repeat(100), 'y'.repeat(100));
    const alone = allocated('a');
    run('SORT a ALPHA STORE b');
    // Each element is a 16-byte object and a 112-byte string.
    expect(allocated('a') + allocated('b')).toBe(2 * alone - 2 * 128);
    run('DEL b');
    expect(allocated('a')).toBe(alone);
  });
});
