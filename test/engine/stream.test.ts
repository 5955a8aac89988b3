import { describe, expect, it } from 'vitest';
import { DEFAULT_NOW } from '../../src/base/clock.js';
import { NULL_ARRAY, renderReply } from '../../src/engine/reply.js';
import { startEngine } from '../support/engine.js';

/** A stream `s` with the entries 1-0 to `count`-0, in nodes of four, and a group `g` that has read none. */
function filled(server: string, count: number) {
  const started = startEngine(server, { 'stream-node-max-entries': '4' });
  for (let i = 1; i <= count; i++) started.run(`XADD s ${i}-0 f v${i}`);
  started.run('XGROUP CREATE s g 0');
  const ids = (command = 'XRANGE s - +') => (started.run(command) as string[][]).map(([id]) => id);
  const figure = (command: string, name: string) => {
    const reply = started.run(command);
    const { items } = (Array.isArray(reply) ? reply[0] : reply) as { items: unknown[] };
    return items[items.indexOf(name) + 1];
  };
  return { ...started, ids, figure };
}

describe('stream ids', () => {
  it('come from the clock, and never go back', () => {
    const { run } = startEngine();
    expect([run('XADD s * f v'), run('XADD s * f v')]).toEqual([`${DEFAULT_NOW}-0`, `${DEFAULT_NOW}-1`]);
    expect(run(`XADD s ${DEFAULT_NOW}-* f v`)).toBe(`${DEFAULT_NOW}-2`);
    expect(run('XADD s 5-0 f v')).toMatch(/equal or smaller than the target stream top item/);
    expect(run('XADD t 0-0 f v')).toMatch(/must be greater than 0-0/);
    expect(run('XADD t 0-* f v')).toBe('0-1');
  });

  it('keep all 128 bits, although a node stores differences that wrap', () => {
    const { run } = startEngine();
    const top = '18446744073709551615';
    const ids = [`1-${top}`, '2-0', `${top}-${top}`];
    for (const id of ids) run(`XADD s ${id} f v`);
    expect(run('XREVRANGE s + -')).toEqual(ids.toReversed().map((id) => [id, ['f', 'v']]));
    expect(run('XADD s * f v')).toMatch(/exhausted the last possible ID/);
  });

  it('take only the forms that the release knows', () => {
    expect(filled('redis-6.2', 3).ids('XRANGE s (1-0 +')).toEqual(['2-0', '3-0']);
    expect(filled('redis-6.0', 3).run('XRANGE s (1-0 +')).toMatch(/Invalid stream ID/);
    expect(filled('redis-6.2', 3).run('XADD s 9-* f v')).toMatch(/Invalid stream ID/);
  });
});

describe('deleting from a stream', () => {
  it('frees whole nodes with ~, and marks entries without it', () => {
    const { run, ids, figure } = filled('redis-7.2', 10);
    expect(run('XTRIM s MAXLEN ~ 3')).toBe(4);
    expect(run('XTRIM s MINID 7')).toBe(2);
    expect(ids()).toEqual(['7-0', '8-0', '9-0', '10-0']);
    expect(figure('XINFO STREAM s', 'radix-tree-keys')).toBe(2);
    expect(figure('XINFO STREAM s', 'recorded-first-entry-id')).toBe('7-0');
  });

  it('gives no memory back until a node is empty', () => {
    const { run } = filled('redis-7.2', 10);
    const before = run('MEMORY USAGE s SAMPLES 0');
    run('XDEL s 1-0 2-0 3-0');
    expect(run('MEMORY USAGE s SAMPLES 0')).toBe(before);
    run('XDEL s 4-0');
    expect(run('MEMORY USAGE s SAMPLES 0')).toBeLessThan(before as number);
  });

  it('takes LIMIT with = only from an append-only file', () => {
    const { run, engine } = filled('redis-7.2', 10);
    expect(run('XTRIM s MAXLEN = 2 LIMIT 1')).toMatch(/LIMIT cannot be used without the special ~/);
    Object.assign(engine, { loading: true });
    expect(run('XTRIM s MAXLEN = 2 LIMIT 1')).toBe(8);
  });

  it('spares what a group still needs with ACKED, and drops its claims with DELREF', () => {
    const { run } = filled('redis-8.2', 4);
    run('XREADGROUP GROUP g c COUNT 2 STREAMS s >');
    run('XACK s g 1-0');
    expect(run('XDELEX s ACKED IDS 4 1-0 2-0 3-0 0-5')).toEqual([1, 2, 2, -1]);
    expect(run('XDELEX s DELREF IDS 1 2-0')).toEqual([1]);
    expect(run('XPENDING s g')).toEqual([0, null, null, NULL_ARRAY]);
  });
});

describe('consumer groups', () => {
  it('deliver each entry once, and count the lag', () => {
    const { run, figure } = filled('redis-7.2', 5);
    expect(run('XREADGROUP GROUP g a COUNT 1 STREAMS s >')).toEqual([['s', [['1-0', ['f', 'v1']]]]]);
    run('XREADGROUP GROUP g b COUNT 2 STREAMS s >');
    expect(run('XPENDING s g')).toEqual([
      3,
      '1-0',
      '3-0',
      [
        ['a', '1'],
        ['b', '2'],
      ],
    ]);
    expect(figure('XINFO GROUPS s', 'lag')).toBe(2n);
    run('XDEL s 4-0');
    expect(figure('XINFO GROUPS s', 'lag')).toBeNull();
    expect(run('XGROUP DELCONSUMER s g b')).toBe(2);
  });

  it('answer with a map in RESP3', () => {
    const { engine, session } = filled('redis-7.2', 1);
    session.protocol = 3;
    const reply = engine.execute(session, 'XREAD STREAMS s 0'.split(' '));
    expect(renderReply(reply, 3)).toMatch(/^%1\r\n\$1\r\ns\r\n\*1\r\n/);
  });

  it.each([
    ['redis-6.2', ['0-0', ['1-0', '2-0']]],
    ['redis-7.0', ['0-0', ['2-0'], ['1-0']]],
  ])('let %s claim idle entries, of which one is deleted', (server, claimed) => {
    const { run, engine } = filled(server, 2);
    run('XREADGROUP GROUP g a STREAMS s >');
    expect(run('XCLAIM s g b 500 2-0')).toEqual([]);
    run('XDEL s 1-0');
    engine.advanceTo(engine.now + 500);
    expect(run('XAUTOCLAIM s g b 500 - JUSTID')).toEqual(claimed);
  });

  it.each([
    ['redis-8.4', '1-0'],
    ['redis-8.6', '2-0'],
  ])('order the deliveries of one millisecond as %s does', (server, first) => {
    const { run } = filled(server, 2);
    run('XREADGROUP GROUP g a STREAMS s >');
    run('XCLAIM s g a 0 1-0');
    expect(run('XREADGROUP GROUP g b COUNT 1 CLAIM 0 STREAMS s >')[0][1][0][0]).toBe(first);
  });

  it('keep released entries through a dump', () => {
    const { run } = filled('redis-8.8', 2);
    run('XREADGROUP GROUP g a STREAMS s >');
    expect(run('XNACK s g SILENT IDS 2 2-0 9-0')).toBe(1);
    run('RESTORE', 't', 0, run('DUMP s') as string);
    expect(run('XPENDING t g - + 9')).toEqual([
      ['1-0', 'a', 0, 1n],
      ['2-0', '', -1, 0n],
    ]);
  });
});

describe('idempotent producers', () => {
  it('get the first id again until it expires', () => {
    const { run, engine } = startEngine('redis-8.6');
    const first = run('XADD s IDMPAUTO p * a 1 b 2');
    expect(run('XADD s IDMPAUTO p * b 2 a 1')).toBe(first);
    expect(run('XADD s IDMPAUTO q * a 1 b 2')).not.toBe(first);
    engine.advanceTo(engine.now + 1000 * engine.settings.streamIdmpDuration);
    expect(run('XADD s IDMPAUTO p * a 1 b 2')).toBe(`${engine.now}-0`);
  });

  it('are remembered only up to IDMP-MAXSIZE', () => {
    const { run } = startEngine('redis-8.6');
    run('XADD s 1-0 f v');
    run('XCFGSET s IDMP-MAXSIZE 1');
    for (const id of ['x', 'x', 'y', 'x']) run(`XADD s IDMP p ${id} * f v`);
    expect(run('XLEN s')).toBe(4);
  });
});
