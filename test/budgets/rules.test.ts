import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { planBudgets } from '../../src/analysis/budgets/plan.js';
import { tallyOfReport } from '../../src/analysis/budgets/saved-tally.js';
import { KeyTally } from '../../src/analysis/budgets/tally.js';
import { filtered } from '../../src/analysis/filter.js';
import { analyze, checkBudgets } from '../../src/index.js';
import { scratchFiles } from '../support/files.js';
import { analyze as analyzeRecords, record, SOURCE, times } from '../support/records.js';

const write = scratchFiles();
const TARGET = { server: 'redis-7.2' };
const sessions = (count, size = 100) => times(count, (at) => `SET session:${at} ${'x'.repeat(size)} EX 60`);
const script = (...lines) => write(`${lines.flat().join('\n')}\n`);
const saved = async (source, options = {}) => write(JSON.stringify(await analyze(source, { ...TARGET, ...options })));
const queue = `RPUSH queue ${times(30, String).join(' ')}`;
const DATA = script(sessions(100), queue, 'SELECT 2', 'SET other 1');

async function judge(budget, settings = {}, source = DATA, options = {}) {
  const { results, passed } = await checkBudgets(source, { budgets: [budget], ...settings }, { ...TARGET, ...options });
  expect(passed).toBe(results.every((result) => result.status === 'pass'));
  return results[0];
}

describe('rules', () => {
  // On Redis 7.2 a session is an entry (24), a name (16), an object (16), a value (112) and a TTL's entry (24).
  it.each([
    [{ match: 'session:*' }, 'maxTotal', 100 * 192],
    [{ match: 'session:*', scale: 2.5 }, 'maxTotal', 250 * 192],
    [{ match: 'session:*' }, 'maxKey', 192],
    [{}, 'maxKeyCount', 102],
    [{ db: 2 }, 'maxKeyCount', 1],
    [{ type: 'string' }, 'maxKeyCount', 101],
    [{ match: ['session:?', 'queue'] }, 'maxKeyCount', 11],
    [{}, 'maxElements', 30],
  ])('%j passes %s at %i, and fails just below', async (scope, rule, figure) => {
    expect(await judge({ ...scope, [rule]: figure })).toMatchObject({ status: 'pass', actual: figure, fix: null });
    expect(await judge({ ...scope, [rule]: figure - 1 })).toMatchObject({
      status: 'fail',
      actual: figure,
      fix: expect.any(String),
    });
  });

  it('projects the tables with the keys', async () => {
    const real = await analyze(
      script(
        sessions(100),
        times(900, (at) => `SET session:${100 + at} ${'x'.repeat(100)} EX 60`),
      ),
      TARGET,
    );
    const projected = await judge({ maxTotal: '1gb', scale: 10 }, {}, script(sessions(100)));
    expect(projected).toMatchObject({ actual: real.totals.usedMemory, exact: false });
  });

  it('names the keys without a TTL, and those in another encoding', async () => {
    expect((await judge({ match: 'session:*', requireTtl: true })).status).toBe('pass');
    expect((await judge({ requireTtl: true })).worstKeys.map((row) => row.key)).toEqual(['queue', 'other']);
    expect(await judge({ requireEncoding: 'compact' })).toMatchObject({ status: 'fail', actual: 100 });
    expect((await judge({ requireEncoding: ['compact', 'raw'] })).status).toBe('pass');
  });

  it.each([
    [[`HSET h f ${'v'.repeat(65)}`], 'redis-7.2', '65 bytes in one element, over hash-max-listpack-value (64)'],
    [[`HSET h f ${'v'.repeat(65)}`], 'redis-6.2', 'over hash-max-ziplist-value (64)'],
    [[`HSET h f ${'v'.repeat(65)}`, 'HSET h f v'], 'redis-7.2', 'does not convert back'],
    [['SADD s word'], 'redis-7.0', 'only if it holds integers'],
  ])('says why %j is not compact on %s', async (lines, server, cause) => {
    expect((await judge({ requireEncoding: 'compact' }, {}, script(lines), { server })).fix).toContain(cause);
  });

  it('takes maxmemory from the file or the target, and judges the fullest shard', async () => {
    const budget = { match: 'session:*', maxShare: '50%' };
    expect((await judge(budget, { maxmemory: 38_400 })).status).toBe('pass');
    expect((await judge(budget, {}, DATA, { config: { maxmemory: 38_398 } })).status).toBe('fail');
    expect(await judge(budget)).toMatchObject({ status: 'unknown', message: expect.stringContaining('No maxmemory') });
    const fleet = await judge({ maxShare: '50%' }, { maxmemory: '30kb' }, [script('SET a 1'), DATA]);
    expect(fleet).toMatchObject({ status: 'fail', message: expect.stringContaining(`on ${DATA}`) });
  });

  it('counts the room to the rehash that the engine really makes', async () => {
    const { actual: room, status } = await judge({ minRehashRoom: '10%' }, {}, script(sessions(100)));
    const tables = async (keys) => (await analyze(script(sessions(keys)), TARGET)).totals.keyspaceTables;
    expect(status).toBe('pass');
    expect(await tables(100 + room)).toBe(await tables(100));
    expect(await tables(101 + room)).toBeGreaterThan(await tables(100));
    expect((await judge({ minRehashRoom: room + 1 }, {}, script(sessions(100)))).status).toBe('fail');
  });

  it('measures growth from a saved report, and says where it came from', async () => {
    const baseline = await saved(DATA);
    const budget = { match: 'session:*', maxGrowth: '10%' };
    expect((await judge(budget, { baseline }, script(sessions(110)))).status).toBe('pass');
    const more = await judge(budget, { baseline }, script(sessions(111)));
    expect(more).toMatchObject({ status: 'fail', actual: 11 * 192, fix: expect.stringContaining('more keys') });
    const bigger = await judge({ maxGrowth: '1kb' }, { baseline }, script(sessions(100, 200)));
    expect(bigger).toMatchObject({ status: 'fail', fix: expect.stringMatching(/session:\*.*bigger keys/) });
  });

  it('never passes a rule that saw nothing', async () => {
    const typo = await judge({ match: 'sesion:*', maxKey: '1mb' });
    expect(typo).toMatchObject({ status: 'unknown', fix: expect.stringContaining('Did you mean session:*?') });
    expect((await judge({ match: 'session:*', maxElements: 5 })).status).toBe('unknown');
    expect((await judge({ maxTotal: '1gb' }, {}, script('PING'))).status).toBe('unknown');
    expect((await judge({ match: 'debug:*', maxKeyCount: 0, allowEmpty: true })).status).toBe('pass');
  });
});

describe('rules on a saved report', () => {
  it('say what they cannot tell, until the glob is saved as a pattern', async () => {
    const budget = { match: 'session:1*', maxKeyCount: 11 };
    expect(await judge(budget, {}, await saved(DATA))).toMatchObject({
      status: 'unknown',
      fix: expect.stringContaining('--pattern'),
    });
    const finer = await saved(DATA, { patterns: [budget.match] });
    expect(await judge(budget, {}, finer)).toMatchObject({ status: 'pass', actual: 11, exact: true });
  });

  it('do not take a filtered report for the whole', async () => {
    const source = await saved(DATA, { filter: { type: ['list'] } });
    expect(await judge({ maxTotal: '1gb' }, {}, source)).toMatchObject({ rule: 'wholeSource', status: 'unknown' });
  });

  it('have bounds that hold the figures of the keys themselves', () => {
    const key = fc.record({
      name: fc.tuple(fc.constantFrom('user:', 'feed:', ''), fc.nat(30), fc.constantFrom('', ':cart', ':tags', '.bak')),
      type: fc.constantFrom('string', 'hash'),
      encoding: fc.constantFrom('listpack', 'raw'),
      allocated: fc.integer({ min: 32, max: 5000 }),
      length: fc.nat(500),
      db: fc.nat(1),
      expiresAt: fc.constantFrom(null, SOURCE.now + 1000),
    });
    const globs = [
      '*',
      'user:*',
      'user:1*',
      '*:cart',
      'user:*:cart',
      '*:*:*',
      'feed:?',
      'feed:[12]*',
      '*a*',
      'user:7',
      '*bak',
    ];
    const scope = fc.record(
      { match: fc.constantFrom(...globs), type: fc.constant('hash'), db: fc.nat(1) },
      { requiredKeys: [] },
    );
    const holds = fc.property(
      fc.array(key, { maxLength: 80, size: 'max' }),
      scope,
      fc.subarray(globs, { maxLength: 2 }),
      (keys, chosen, patterns) => {
        const records = keys.map(({ name, ...fields }, at) =>
          record(`${name[0]}${name[1] * 100 + at}${name[2]}`, fields),
        );
        const [budget] = planBudgets({ budgets: [{ ...chosen, requireEncoding: 'compact' }] }).budgets;
        const truth = new KeyTally(budget);
        records.forEach(filtered(budget.scope, SOURCE, (each) => truth.addRecord(each)));
        const { least, most } = tallyOfReport(analyzeRecords(records, { patterns }), budget);
        for (const [name, figure] of Object.entries(truth.least)) {
          expect(least[name], name).toBeLessThanOrEqual(figure);
          expect(most[name], name).toBeGreaterThanOrEqual(figure);
        }
      },
    );
    fc.assert(holds, { seed: 1, numRuns: 300 });
  });
});
