import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { renderReply } from '../../src/engine/reply.js';
import { HEADER, NO_NODE } from '../../src/engine/values/zset/skiplist-nodes.js';
import { startEngine } from '../support/engine.js';

const storeOf = (engine, key = 'z') => engine.database(0).lookup(key).store;
const scored = (count) => Array.from({ length: count }, (_, index) => [index, `m${index}`]).flat();
const withScores = (reply) => reply.items.map((item) => item.text ?? item).join(' ');
const ordered = (model) =>
  [...model].sort(([a, left], [b, right]) => left - right || (a < b ? -1 : 1)).map(([member]) => member);

const member = fc.oneof(
  fc.nat(40).map(String),
  fc.nat(40).map((number) => `m${number}`),
);
const score = fc.integer({ min: -20, max: 20 }).map((quarters) => quarters / 4);

/** Each step is a command without its key, and what it does to a map of scores. */
const step = fc.oneof(
  {
    weight: 3,
    arbitrary: fc
      .array(fc.tuple(score, member), { minLength: 1, maxLength: 12 })
      .map((pairs) => [['ZADD', ...pairs.flat()], (model) => pairs.map(([value, name]) => model.set(name, value))]),
  },
  fc
    .tuple(score, member)
    .map(([by, name]) => [['ZINCRBY', by, name], (model) => model.set(name, (model.get(name) ?? 0) + by)]),
  member.map((name) => [['ZREM', name], (model) => model.delete(name)]),
  fc.tuple(fc.nat(9), fc.nat(4)).map(([start, more]) => [
    ['ZREMRANGEBYRANK', start, start + more],
    (model) =>
      ordered(model)
        .slice(start, start + more + 1)
        .map((name) => model.delete(name)),
  ]),
  score.map((low) => [
    ['ZREMRANGEBYSCORE', `(${low}`, low + 1],
    (model) => [...model].map(([name, value]) => value > low && value <= low + 1 && model.delete(name)),
  ]),
);

/** Every link must lead as far as its span says, and every node back to the one before it. */
function expectWellLinked(list) {
  const ranks = new Map([[HEADER, 0]]);
  let previous = NO_NODE;
  for (let node = list.first; node !== NO_NODE; previous = node, node = list.forward(node, 0)) {
    expect(list.backward(node)).toBe(previous);
    ranks.set(node, ranks.size);
  }
  expect([list.tail, list.length]).toEqual([previous, ranks.size - 1]);
  for (const [node, rank] of ranks) {
    for (let level = 0; level < (node === HEADER ? list.height : list.heightOf(node)); level++) {
      const next = list.forward(node, level);
      expect(rank + list.span(node, level)).toBe(next === NO_NODE ? list.length : ranks.get(next));
    }
  }
}

describe.each([
  ['redis-3.0', '10'],
  ['redis-6.2', '128'],
  ['redis-8.6', '128'],
  ['redis-8.8', '0'],
  ['valkey-9.1', '10'],
])('a sorted set on %s with packs of up to %s', (server, entries) => {
  it('keeps the order of a sorted map after any writes, and after a DUMP and RESTORE', () => {
    const property = fc.property(fc.array(step, { maxLength: 40, size: 'max' }), score, (steps, bound) => {
      const { run, engine } = startEngine(server, { 'zset-max-ziplist-entries': entries });
      const model = new Map();
      for (const [[command, ...words], apply] of steps) {
        run(command, 'z', ...words);
        apply(model);
      }
      const members = ordered(model);
      const above = members.filter((name) => model.get(name) >= bound);
      expect(run('ZRANGE z 0 -1')).toEqual(members);
      expect(members.map((name) => run('ZRANK', 'z', name))).toEqual([...members.keys()]);
      expect(members.map((name) => Number(run('ZSCORE', 'z', name).text))).toEqual(
        members.map((name) => model.get(name)),
      );
      expect(run(`ZREVRANGEBYSCORE z +inf ${bound} LIMIT 1 3`)).toEqual(above.reverse().slice(1, 4));
      if (run('OBJECT ENCODING z') === 'skiplist') expectWellLinked(storeOf(engine).list);
      if (model.size > 0) run('RESTORE', 'copy', 0, run('DUMP z'));
      expect(run('ZRANGE copy 0 -1')).toEqual(members);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe('the encoding of a sorted set', () => {
  it('becomes a skiplist past the limit, says why, and stays one', () => {
    const points = [];
    const { run } = startEngine('redis-7.2', {}, { trace: (point) => points.push(point) });
    run('ZADD', 'z', ...scored(128));
    expect(run('OBJECT ENCODING z')).toBe('listpack');
    run('ZADD z 0 more');
    run('ZREMRANGEBYRANK z 1 -1');
    expect(run('OBJECT ENCODING z')).toBe('skiplist');
    expect(points[0].detail).toBe('listpack → skiplist: 129 members are over zset-max-listpack-entries 128');
  });

  it.each([
    ['redis-7.0', 'listpack'],
    ['redis-7.2', 'skiplist'],
  ])('on %s is a %s after one ZADD that repeats a member 129 times', (server, encoding) => {
    const { run } = startEngine(server);
    expect(run('ZADD', 'z', ...Array(129).fill([1, 'same']).flat())).toBe(1);
    expect(run('OBJECT ENCODING z')).toBe(encoding);
  });

  it.each(['redis-6.2', 'redis-8.6'])('on %s is the same pack from one ZADD as from many', (server) => {
    const { run } = startEngine(server);
    const pairs = [
      [0.1, 'b'],
      ['-0', '12'],
      ['inf', 'a'],
      [1e17, ''],
      [0.1, 'a2'],
      [-70000, 'c'],
    ];
    run('ZADD', 'once', ...pairs.flat());
    for (const pair of pairs) run('ZADD', 'often', ...pair);
    expect(run('DUMP once')).toBe(run('DUMP often'));
  });

  it('is a pack again in a small stored result', () => {
    const { run } = startEngine();
    run('ZADD', 'z', ...scored(200));
    run('ZREMRANGEBYRANK z 3 -1');
    run('ZUNIONSTORE copy 1 z');
    expect(run('OBJECT ENCODING copy')).toBe('listpack');
  });

  it('draws one more level for a quarter of the nodes, the same ones for the same seed', () => {
    const heights = (seed) => {
      const { run, engine } = startEngine('redis-7.2', {}, { seed });
      run('ZADD', 'z', ...scored(4000));
      const { list } = storeOf(engine);
      return Array.from({ length: list.length }, (_, rank) => list.heightOf(list.nodeAt(rank)));
    };
    expect(heights(1).filter((height) => height > 1).length).toBe(1000);
    expect(heights(1)).toEqual(heights(1));
    expect(heights(1)).not.toEqual(heights(2));
  });
});

describe('sorted-set commands', () => {
  it('follow the flags of ZADD', () => {
    const { run } = startEngine();
    expect(run('ZADD z XX 1 a')).toBe(0);
    expect(run('EXISTS z')).toBe(0);
    run('ZADD z 5 a 5 b');
    expect(run('ZADD z GT CH 4 a 6 b 1 c')).toBe(2);
    expect(run('ZADD z NX INCR 1 a')).toBe(null);
    expect(withScores(run('ZRANGE z 0 -1 WITHSCORES'))).toBe('c 1 a 5 b 6');
    expect(run('ZADD z 1 d nonsense e')).toBe('ERR value is not a valid float');
    run('ZADD z inf a');
    expect(run('ZINCRBY z -inf a')).toBe('ERR resulting score is not a number (NaN)');
    expect(run('ZCARD z')).toBe(3);
  });

  it('write a score as the release does', () => {
    const tenth = (server) => startEngine(server).run('ZINCRBY z 0.1 a').text;
    expect([tenth('redis-7.0'), tenth('redis-7.2')]).toEqual(['0.10000000000000001', '0.1']);
  });

  it('pair members with scores in RESP3 only', () => {
    const { run } = startEngine();
    run('ZADD z 1.5 a');
    const reply = run('ZPOPMIN z 1');
    expect(renderReply(reply, 2)).toBe('*2\r\n$1\r\na\r\n$3\r\n1.5\r\n');
    expect(renderReply(reply, 3)).toBe('*1\r\n*2\r\n$1\r\na\r\n,1.5\r\n');
  });

  it('read, copy and remove ranges of names', () => {
    const { run } = startEngine();
    run('ZADD z 0 a 0 b 0 c 0 d');
    expect(run('ZRANGE z + (b BYLEX REV')).toEqual(['d', 'c']);
    expect(run('ZRANGESTORE part z [b + BYLEX LIMIT 0 2')).toBe(2);
    expect(run('ZREMRANGEBYLEX z - [c')).toBe(3);
    expect(run('ZLEXCOUNT z a +')).toBe('ERR min or max not valid string range item');
    expect([run('ZRANGE z 0 -1'), run('ZRANGE part 0 -1')]).toEqual([['d'], ['b', 'c']]);
  });

  it('combine sorted sets with plain sets, and delete the destination of an empty result', () => {
    const { run } = startEngine();
    run('ZADD z 1 a 2 b 3 c');
    run('SADD s b c d');
    expect(withScores(run('ZUNION 2 z s WEIGHTS 1 10 WITHSCORES'))).toBe('a 1 d 10 b 12 c 13');
    expect(withScores(run('ZINTER 2 z s AGGREGATE MAX WITHSCORES'))).toBe('b 2 c 3');
    expect(run('ZDIFF 2 z s')).toEqual(['a']);
    expect(run('ZINTERCARD 2 z s LIMIT 1')).toBe(1);
    expect(run('ZDIFFSTORE s 2 z z')).toBe(0);
    expect(run('EXISTS s')).toBe(0);
  });

  it('scan and sample every member of a skiplist', () => {
    const { run } = startEngine();
    run('ZADD', 'z', ...scored(300));
    const seen = new Map();
    let cursor = '0';
    do {
      const [next, items] = run('ZSCAN', 'z', cursor);
      for (let at = 0; at < items.length; at += 2) seen.set(items[at], items[at + 1]);
      cursor = next;
    } while (cursor !== '0');
    expect([seen.size, seen.get('m299')]).toEqual([300, '299']);
    expect(new Set(run('ZRANDMEMBER z 50')).size).toBe(50);
    expect(run('ZRANDMEMBER z -400').filter((name) => seen.has(name))).toHaveLength(400);
  });
});
