import { describe, expect, it } from 'vitest';
import { Meter } from '../../src/memory/meter.js';
import { startEngine } from '../support/engine.js';

const range = (count) => Array.from({ length: count }, (_, index) => index);

describe('a set', () => {
  it('shows each widening and conversion in a trace', () => {
    const details = [];
    const { run } = startEngine('redis-7.2', {}, { trace: ({ kind, detail }) => details.push(`${kind}: ${detail}`) });
    for (const member of [1, 70_000, 'text', 'x'.repeat(65)]) run('SADD', 's', member);
    expect(details).toEqual([
      'intset-upgrade: 2 → 4 bytes a member, to hold 70000',
      'conversion: intset → listpack: a member is not an integer',
      'conversion: listpack → hashtable: a 65-byte member is over set-max-listpack-value 64',
    ]);
  });

  it.each([
    ['redis-7.0', 'intset'],
    ['redis-7.2', 'hashtable'],
  ])('on %s is a %s after one SADD of a single member 600 times', (server, encoding) => {
    const { run } = startEngine(server);
    run('SADD', 's', ...range(600).fill(7));
    expect(run('OBJECT ENCODING s')).toBe(encoding);
  });

  it('starts small again when SPOP takes nearly all of it', () => {
    const { run } = startEngine('redis-7.0');
    run('SADD', 's', ...range(600));
    const popped = run('SPOP s 590').items;
    expect(run('OBJECT ENCODING s')).toBe('intset');
    expect([...popped, ...run('SMEMBERS s').items].map(Number).sort((a, b) => a - b)).toEqual(range(600));
  });

  it.each([5, 300])('gives %i different members, or as many with repeats', (count) => {
    const { run } = startEngine();
    run('SADD', 's', ...range(600));
    expect(new Set(run('SRANDMEMBER', 's', count)).size).toBe(count);
    expect(run('SRANDMEMBER', 's', -10 * count)).toHaveLength(10 * count);
  });

  it('on Redis 3 borrows the objects of its operand, and owns them once that is gone', () => {
    const { engine, run } = startEngine('redis-3.2');
    const payload = () => {
      const meter = new Meter(engine.target);
      engine.database(0).lookup('copy').measure(meter);
      return meter.payload;
    };
    run('SADD s one two');
    run('SUNIONSTORE copy s');
    expect(payload()).toBe(0);
    run('DEL s');
    expect(payload()).toBe(6);
  });
});
