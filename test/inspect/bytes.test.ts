import { describe, expect, it } from 'vitest';
import { DEPTHS, inspectKey } from '../../src/inspect/inspect.js';
import { startEngine } from '../support/engine.js';
import { faultsOf, foundIn } from '../support/inspections.js';

function inspected(server, commands, { config = {}, depth = DEPTHS.all, mostFields = undefined } = {}) {
  const { engine, run } = startEngine(server, config);
  for (const command of commands) run(...[command].flat());
  const inspection = inspectKey(foundIn(engine, 'k'), depth, mostFields);
  expect(faultsOf(inspection)).toEqual([]);
  const fields = (name) => inspection.allocations.filter((each) => each.name === name).flatMap((each) => each.fields);
  const values = (allocation, name) =>
    fields(allocation).flatMap((field) => (field.name === name ? [field.value] : []));
  return { ...inspection, engine, fields, values };
}

const numbered = (count, make) => Array.from({ length: count }, (_, n) => make(n)).flat();
const spelled = (fields) => fields.map(({ name, hex }) => `${name} ${hex ?? '?'}`).join(', ');

describe('the fields', () => {
  it('of a ziplist are the bytes of the example in its specification', () => {
    expect(spelled(inspected('redis-3.0', ['RPUSH k 2 5']).fields('ziplist'))).toBe(
      'zlbytes 0f000000, zltail 0c000000, zllen 0200, prevlen 00, encoding f3, prevlen 02, encoding f6, zlend ff, rounding ?',
    );
  });

  it.each([
    ['redis-6.2', 'ziplist', 'prevlen', [0, 3, 303, 8]],
    ['redis-7.2', 'listpack', 'backlen', [2, 302, 3, 9]],
  ])('of a pack on %s join to its DUMP bytes', (server, name, link, expected) => {
    const command = ['RPUSH', 'k', 'a', 'x'.repeat(300), '-5000', '9223372036854775807'];
    const { fields, values, engine } = inspected(server, [command]);
    const hex = fields(name).map((field) => field.hex ?? '');
    expect(engine.serializer.payload(foundIn(engine, 'k').stored.value, false).toString('hex')).toContain(hex.join(''));
    expect(values(name, link)).toEqual(expected);
    expect(values(name, 'data').slice(2)).toEqual([-5000, '9223372036854775807']);
  });

  it('of an SDS follow the release', () => {
    const commands = ['SET k ab', 'APPEND k c'];
    expect(spelled(inspected('redis-3.0', commands).fields('value sds'))).toMatch(
      /^len 03000000, free 03000000, buf 616263, /,
    );
    expect(spelled(inspected('redis-6.0', commands).fields('value sds'))).toMatch(
      /^len 03, alloc 06, flags 01, buf 616263, /,
    );
  });

  it('put an expiry where the release has it', () => {
    const offsetOn = (server) =>
      inspected(server, ['SET k v EX 9'])
        .fields('kvobj')
        .find(({ name }) => name === 'expire').offset;
    expect(['redis-8.2', 'redis-8.6', 'valkey-9.0', 'valkey-9.1'].map(offsetOn)).toEqual([16, 0, 16, 8]);
  });

  it('never give bytes to a pointer that is not null', () => {
    const { allocations } = inspected('redis-7.2', [['ZADD', 'k', ...numbered(200, (n) => [n, `m${n}`])]]);
    const pointers = allocations.flatMap(({ fields }) => fields.filter(({ role }) => role === 'pointer'));
    expect(new Set(pointers.map(({ hex }) => hex))).toEqual(new Set([null, '0'.repeat(16)]));
  });

  it('of a skiplist have spans that add up to its length on every level', () => {
    const { fields } = inspected('redis-7.2', [['ZADD', 'k', ...numbered(200, (n) => [n, `m${n}`])]]);
    const spans = [...fields('header node'), ...fields('zskiplistNode')].filter(({ name }) => name === 'span');
    const sumOf = (group) => spans.reduce((sum, span) => sum + (span.group === group ? span.value : 0), 0);
    expect(['level[0]', 'level[1]', 'level[2]'].map(sumOf)).toEqual([200, 200, 200]);
  });

  it('of a dict show a rehash that is under way', () => {
    const { values, next } = inspected(
      'redis-6.2',
      numbered(70, (n) => `SADD k m${n}`),
    );
    expect(values('dict', 'rehashidx')[0]).toBeGreaterThan(0);
    expect(values('dict', 'ht[0].used')[0] + values('dict', 'ht[1].used')[0]).toBe(70);
    expect(next).toContain('rehashed from 64 to 128 buckets');
  });

  it("of Valkey's buckets point to every member once", () => {
    const { fields } = inspected(
      'valkey-9.0',
      numbered(440, (n) => `SADD k m${n}`),
    );
    const entries = [...fields('buckets'), ...fields('child bucket')].filter(({ value }) => /^→ "m/.test(value));
    expect(fields('child bucket')).not.toEqual([]);
    expect([entries.length, new Set(entries.map(({ value }) => value)).size]).toEqual([440, 440]);
  });
});

describe('folding', () => {
  const commands = [['HSET', 'k', ...numbered(5000, (n) => [`field:${n}`, 'v'.repeat(n % 200)])]];

  it('leaves a few allocations of each kind, and one that sums the others', () => {
    const { allocations } = inspected('redis-7.2', commands, { depth: DEPTHS.brief });
    expect(allocations.filter(({ name }) => name === 'field sds').map(({ count }) => count)).toEqual([
      undefined,
      undefined,
      4998,
    ]);
  });

  it('goes on beyond the limit of --all, and says so', () => {
    const { allocations, warnings } = inspected('redis-7.2', commands, { mostFields: 1000 });
    expect(allocations.flatMap(({ fields }) => fields).length).toBeLessThan(1100);
    expect(warnings).toEqual([expect.stringContaining('--all stops at 1,000 fields')]);
  });
});

describe('the reason', () => {
  const long = 'x'.repeat(70);

  it.each([
    ['redis-7.2', [`HSET k a b bio ${long}`], 'The value of "bio" has 70 bytes, over hash-max-listpack-value 64.'],
    ['redis-6.2', [`ZADD k 1 ${long}`], 'has 70 bytes, over zset-max-ziplist-value 64'],
    ['redis-7.2', [`HSET k a b bio ${long}`, 'HDEL k bio'], 'a conversion is never undone'],
    ['redis-7.2', numbered(513, (n) => `SADD k ${n}`), '513 integers, over set-max-intset-entries 512'],
    ['redis-7.0', ['SADD k 1 pen'], '"pen" is no integer'],
    ['redis-7.0', ['SADD k 1 70000', 'SREM k 70000'], 'it never narrows'],
    ['redis-3.0', [`RPUSH k ${long}`], 'over list-max-ziplist-value 64'],
    ['redis-3.0', [`SET k ${'x'.repeat(40)}`], 'over the embstr limit of 39 bytes'],
    ['valkey-9.0', ['HSET k a b', 'HEXPIRE k 100 FIELDS 1 a'], 'field has a TTL'],
  ])('on %s names the cause (%#)', (server, commands, cause) => {
    expect(inspected(server, commands).why).toContain(cause);
  });

  it('prices a raised limit as the same writes cost under it', () => {
    const commands = [`HSET k a b bio ${long}`];
    const raised = inspected('redis-7.2', commands, { config: { 'hash-max-listpack-value': '70' } });
    expect(inspected('redis-7.2', commands).alternatives).toEqual([
      { condition: 'With hash-max-listpack-value 70', encoding: 'listpack', allocated: raised.allocated, exact: true },
    ]);
  });

  it.each(['redis-6.2', 'redis-8.2', 'redis-8.8', 'valkey-9.1'])(
    'knows the first length that %s does not embed',
    (server) => {
      const at = (length) => inspected(server, [`SET k ${'x'.repeat(length)} EX 9`]);
      const { limits, alternatives } = at(3);
      expect(at(limits[0].limit).encoding).toBe('embstr');
      expect(at(limits[0].limit + 1)).toMatchObject({ encoding: 'raw', allocated: alternatives[0].allocated });
    },
  );
});
