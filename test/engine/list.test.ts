import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NULL_ARRAY } from '../../src/engine/reply.js';
import { Compressed } from '../../src/engine/values/list/quicklist-node.js';
import { startEngine } from '../support/engine.js';

const storeOf = (engine, key = 'l') => engine.database(0).lookup(key).store;
const nodeCounts = (engine, key) => Array.from(storeOf(engine, key).nodes(), (node) => node.count);
const compressed = (engine) => Array.from(storeOf(engine).nodes(), (node) => node.contents instanceof Compressed);
const numbered = (count) => Array.from({ length: count }, (_, index) => `e${index}`);

function traced(server, config) {
  const points = [];
  return { points, ...startEngine(server, config, { trace: (point) => points.push(point) }) };
}

const element = fc.oneof(
  fc.constantFrom('a', 'b', '', '7', '-70000', '9223372036854775807'),
  fc.constantFrom(60, 250, 254, 5000).map((length) => 'x'.repeat(length)),
);
const index = fc.integer({ min: -12, max: 12 });
const within = (model, at) => (at < 0 ? at + model.length : at);

/** Each step is a command without its key, and what it does to an array. */
const step = fc.oneof(
  fc.array(element, { minLength: 1, maxLength: 6 }).map((all) => [['RPUSH', ...all], (model) => model.push(...all)]),
  element.map((one) => [['LPUSH', one], (model) => model.unshift(one)]),
  fc.constant([['LPOP'], (model) => model.shift()]),
  fc.constant([['RPOP'], (model) => model.pop()]),
  fc.constant([['RPOPLPUSH', 'l'], (model) => model.unshift(...model.splice(-1))]),
  fc
    .tuple(fc.boolean(), element, element)
    .map(([after, pivot, one]) => [
      ['LINSERT', after ? 'AFTER' : 'BEFORE', pivot, one],
      (model) => model.includes(pivot) && model.splice(model.indexOf(pivot) + Number(after), 0, one),
    ]),
  fc
    .tuple(index, element)
    .map(([at, one]) => [['LSET', at, one], (model) => within(model, at) in model && model.splice(at, 1, one)]),
  fc.tuple(fc.integer({ min: -2, max: 2 }), element).map(([count, one]) => [
    ['LREM', count, one],
    (model) => {
      for (let left = Math.abs(count) || model.length; left > 0 && model.includes(one); left--) {
        model.splice(count < 0 ? model.lastIndexOf(one) : model.indexOf(one), 1);
      }
    },
  ]),
  fc
    .tuple(fc.nat(3), fc.nat(3))
    .map(([front, back]) => [
      ['LTRIM', front, -back - 1],
      (model) => model.splice(0, model.length, ...model.slice(front, Math.max(0, model.length - back))),
    ]),
);

describe.each([
  ['redis-3.0', { 'list-max-ziplist-entries': '8', 'list-max-ziplist-value': '300' }],
  ['redis-5.0', { 'list-max-ziplist-size': '3', 'list-compress-depth': '2' }],
  ['redis-6.2', { 'list-max-ziplist-size': '-1', 'list-compress-depth': '1' }],
  ['redis-7.2', { 'list-max-listpack-size': '4' }],
  ['valkey-9.1', { 'list-max-listpack-size': '-1', 'list-compress-depth': '1' }],
])('a list on %s', (server, config) => {
  it('holds what an array would after any writes, and after a DUMP and RESTORE', () => {
    const property = fc.property(fc.array(step, { maxLength: 50, size: 'max' }), (steps) => {
      const { run } = startEngine(server, config);
      const model = [];
      for (const [[command, ...words], apply] of steps) {
        run(command, 'l', ...words);
        apply(model);
        expect(run('LLEN l')).toBe(model.length);
      }
      expect(run('LRANGE l 0 -1')).toEqual(model);
      expect(run('LINDEX l -2')).toBe(model.at(-2) ?? null);
      expect(run('EXISTS l')).toBe(Number(model.length > 0));
      if (model.length > 0) run('RESTORE', 'copy', 0, run('DUMP l'));
      expect(run('LRANGE copy 0 -1')).toEqual(model);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe('the encoding of a list', () => {
  it('goes from ziplist to linked list for good on Redis 3.0', () => {
    const { run, points } = traced('redis-3.0');
    run('RPUSH', 'l', 'a', 'x'.repeat(64));
    expect(run('OBJECT ENCODING l')).toBe('ziplist');
    run('RPUSH', 'l', 'x'.repeat(65));
    run('LTRIM l 0 0');
    expect(run('OBJECT ENCODING l')).toBe('linkedlist');
    expect(points.map(({ detail }) => detail)).toEqual([
      'ziplist → linkedlist: a 65-byte element is over list-max-ziplist-value 64',
    ]);
  });

  it('leaves a listpack past the limit, and returns only at half of it', () => {
    const { run } = startEngine('redis-7.2', { 'list-max-listpack-size': '8' });
    run('RPUSH', 'l', ...numbered(8));
    expect(run('OBJECT ENCODING l')).toBe('listpack');
    run('RPUSH l ninth');
    run('RPOP l 4');
    expect(run('OBJECT ENCODING l')).toBe('quicklist');
    run('RPOP l');
    expect(run('OBJECT ENCODING l')).toBe('listpack');
  });

  it('traces the conversion of the list that an element was moved from under its own key', () => {
    const { run, points } = traced('redis-7.2', { 'list-max-listpack-size': '2' });
    run('RPUSH from a b c');
    run('RPOPLPUSH from to');
    run('RPOPLPUSH from to');
    expect(points.at(-1)).toMatchObject({ kind: 'conversion', key: 'from', bytes: -80 });
  });

  it('traces a prevlen cascade', () => {
    const { run, points } = traced('redis-6.2');
    run('RPUSH', 'l', ...Array(20).fill('x'.repeat(250)));
    run('LPUSH', 'l', 'x'.repeat(300));
    expect(points).toMatchObject([{ kind: 'prevlen-cascade', key: 'l', detail: expect.stringContaining('19 more') }]);
  });
});

describe('a quicklist', () => {
  it('splits a full node for an insert, merges what fits, and traces the cost', () => {
    const { run, engine, points } = traced('redis-7.0', { 'list-max-listpack-size': '4' });
    run('RPUSH', 'l', ...numbered(9));
    run('LINSERT l AFTER e6 new');
    expect(nodeCounts(engine)).toEqual([4, 3, 3]);
    const before = run('MEMORY USAGE l');
    run('LINSERT l AFTER e1 new');
    expect(nodeCounts(engine)).toEqual([2, 3, 3, 3]);
    expect(points.at(-1)).toMatchObject({ kind: 'node-split', bytes: run('MEMORY USAGE l') - before });
  });

  it('keeps the middle compressed, and the ends not, as it grows and shrinks', () => {
    const { run, engine } = startEngine('redis-7.2', { 'list-max-listpack-size': '1', 'list-compress-depth': '2' });
    run('RPUSH', 'l', ...Array(6).fill('x'.repeat(100)));
    expect(compressed(engine)).toEqual([false, false, true, true, false, false]);
    run('LPOP l');
    expect(compressed(engine)).toEqual([false, false, true, false, false]);
  });

  it.each([
    ['redis-6.2', false],
    ['redis-7.0', true],
  ])('on %s has a node compressed after LINDEX: %s', (server, expected) => {
    const { run, engine } = startEngine(server, { 'list-max-ziplist-size': '1', 'list-compress-depth': '1' });
    run('RPUSH', 'l', ...Array(3).fill('x'.repeat(100)));
    run('LINDEX l 1');
    expect(compressed(engine)[1]).toBe(expected);
  });

  it.each([
    ['redis-7.2', false],
    ['redis-7.4', true],
  ])('on %s gives an element over the node limit a plain node: %s', (server, expected) => {
    const { run, engine } = startEngine(server);
    run('RPUSH', 'l', 'x'.repeat(8193));
    expect(storeOf(engine).head.plain).toBe(expected);
  });

  it('is described by DEBUG OBJECT', () => {
    const { run } = startEngine('redis-6.2', { 'list-max-ziplist-size': '2' });
    run('RPUSH l a b c');
    expect(run('DEBUG OBJECT l')).toContain(
      ' ql_nodes:2 ql_avg_node:1.50 ql_ziplist_max:2 ql_compressed:0 ql_uncompressed_size:31',
    );
  });

  it('is copied with its nodes, and shares nothing with the copy', () => {
    const { run, engine } = startEngine('redis-7.2', { 'list-max-listpack-size': '2' });
    run('RPUSH l a b c d e');
    run('LPOP l');
    run('COPY l copy');
    run('LSET l 1 changed');
    expect(nodeCounts(engine, 'copy')).toEqual([1, 2, 1]);
    expect(run('LRANGE copy 0 -1')).toEqual(['b', 'c', 'd', 'e']);
  });
});

describe('list commands', () => {
  it('find positions by rank, count and length', () => {
    const { run } = startEngine();
    run('RPUSH l a b a c a');
    expect(run('LPOS l a RANK 2')).toBe(2);
    expect(run('LPOS l a RANK -1 COUNT 2')).toEqual([4, 2]);
    expect(run('LPOS l a COUNT 0 MAXLEN 4')).toEqual([0, 2]);
    expect(run('LPOS l a COUNT -1')).toBe("ERR COUNT can't be negative");
  });

  it('pop from the first list that has elements, and never wait', () => {
    const { run } = startEngine();
    run('RPUSH l a b c d');
    expect(run('BLPOP none l 0')).toEqual(['l', 'a']);
    expect(run('BLMPOP 0.5 2 none l RIGHT COUNT 2')).toEqual(['l', ['d', 'c']]);
    expect(run('BLMOVE l other LEFT LEFT 0')).toBe('b');
    expect(run('BRPOP l 0')).toEqual(NULL_ARRAY);
    expect(run('BRPOP l -1')).toBe('ERR timeout is negative');
  });

  it('take only the arguments that the release knows', () => {
    expect(startEngine('redis-6.0').run('LPOP l 2')).toBe("ERR wrong number of arguments for 'lpop' command");
    expect(startEngine('redis-3.2').run('RPUSHX l a b')).toBe("ERR wrong number of arguments for 'rpushx' command");
    expect(startEngine('redis-5.0').run('BLPOP l 0.5')).toBe('ERR timeout is not an integer or out of range');
  });

  it('move nothing to a key of another type', () => {
    const { run } = startEngine();
    run('RPUSH l a');
    run('SET s text');
    expect(run('RPOPLPUSH l s')).toMatch(/^WRONGTYPE/);
    expect(run('LLEN l')).toBe(1);
  });
});
