import { describe, expect, it } from 'vitest';
import { parseScale } from '../../src/analysis/what-if/growth.js';
import { parseScenario } from '../../src/analysis/what-if/scenario.js';
import { analyzeSources } from '../../src/fleet/analyze.js';
import { whatIf } from '../../src/fleet/what-if.js';
import { fixture, run } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';
import { dump, length, string } from '../support/handmade-dumps.js';
import { sum, times } from '../support/records.js';

const write = scratchFiles();
const SHOP = fixture('dumps/shop.rdb');
const COLLECTIONS = fixture('corpus/redis-7.2/collections.rdb.gz');

const ask = (file, tries, { scale = [], ...options } = {}) =>
  whatIf([file], { scenarios: tries.map(parseScenario), scale: scale.map(parseScale), tune: false, ...options });
const totalsOn = async (file, { name: _, ...target }) => (await analyzeSources([file], { source: { target } })).totals;

describe('--try', () => {
  const tries = [
    'server=redis-3.0',
    'redis-6.2, cluster-enabled=yes',
    'server=redis-8.6,cluster-enabled=yes',
    'server=valkey-9.1 allocator=libc',
    'hash-max-ziplist-entries=8,zset-max-listpack-value=300',
    'list-compress-depth=1',
    'maxmemory=1gb,maxmemory-policy=allkeys-lru',
  ];

  it.each([SHOP, COLLECTIONS])('gives for a dump what analyze gives on each target', async (file) => {
    const { scenarios } = await ask(file, tries);
    expect(scenarios).toHaveLength(tries.length + 1);
    for (const [at, { totals, change, patterns, keyspaceTablesChange }] of scenarios.entries()) {
      expect(await totalsOn(file, at === 0 ? {} : parseScenario(tries[at - 1]))).toMatchObject(totals);
      expect(sum(patterns, 'change') + keyspaceTablesChange).toBe(change);
    }
  });

  it('sizes a value too large to keep for every scenario', async () => {
    const strings = (count) => [length(count), times(count, (at) => string(`item:${at % 1000}`))];
    const file = write(dump([2, string('set'), strings(70_000), 1, string('list'), strings(40_000)]));
    const large = ['server=redis-3.0', 'server=valkey-9.0', 'list-max-listpack-size=-5,list-compress-depth=2'];
    const { scenarios } = await ask(file, large);
    for (const [at, text] of large.entries())
      expect(await totalsOn(file, parseScenario(text))).toMatchObject(scenarios[at + 1].totals);
    // With a limit this high the set is kept whole, and it is expanded all the same.
    const whole = await totalsOn(file, { config: { 'hash-max-listpack-entries': '100000' } });
    expect(whole.allocated).toBe(scenarios[0].totals.allocated);
  });

  it('tells a restart, which does not measure packed elements again, from writing afresh', async () => {
    const [, { afterRestart, afresh }] = (await ask(SHOP, ['hash-max-listpack-value=16'])).scenarios;
    expect(afterRestart.keysChangingEncoding).toBe(0);
    expect(afresh.keysChangingEncoding).toBeGreaterThan(400);
    expect(afresh.change).toBeGreaterThan(10 * Math.abs(afterRestart.change));
    const { stdout } = await run(['what-if', SHOP, '--try', 'hash-max-listpack-value=16']);
    expect(stdout).toMatch(/After a restart.*If the data were written afresh.*user:\*:profile/s);
  });

  it('shows both answers where only one of them re-encodes keys, however near their totals are', async () => {
    const { stdout } = await run(['what-if', SHOP, '--try', 'hash-max-listpack-value=32']);
    expect(stdout).toMatch(/After a restart ─.*If the data were written afresh/s);
  });

  it('predicts the keys written afresh as the engine writes them', async () => {
    const scenario = 'server=valkey-9.0,hash-max-listpack-value=16,list-max-listpack-size=8';
    const [, { afresh }] = (await ask(SHOP, [scenario])).scenarios;
    const written = await totalsOn(fixture('corpus/workloads/shop.resp.gz'), parseScenario(scenario));
    expect(afresh.totals.usedMemory / written.usedMemory).toBeCloseTo(1, 1);
  });

  it('runs a script again for each scenario, and knows that a restart undoes a conversion', async () => {
    const file = write(`HSET h a ${'x'.repeat(70)}\nHSET h a short\n`);
    const [baseline, wide] = (await ask(file, ['hash-max-listpack-value=100'])).scenarios;
    expect(await totalsOn(file, {})).toMatchObject(baseline.totals);
    expect(await totalsOn(file, parseScenario('hash-max-listpack-value=100'))).toMatchObject(wide.totals);
    expect(wide.change).toBeLessThan(0);
    expect(baseline.afterRestart.totals.allocated).toBe(wide.totals.allocated);
  });

  it('names and leaves out what a target cannot hold', async () => {
    const [baseline, old] = (await ask(fixture('corpus/redis-7.2/streams.rdb.gz'), ['server=redis-4.0'])).scenarios;
    expect(old.leftOut).toEqual([{ reason: 'redis-4.0 has no streams', keys: baseline.totals.keys }]);
    expect(old.totals).toMatchObject({ keys: 0, allocated: 0 });
  });

  it.each([
    [['--try', 'hash-max-listpack-entris=5'], /Did you mean.*hash-max-listpack-entries/],
    [['--try', 'faster'], /"faster" is not name=value/],
    [['--scale', 'lots'], /--scale "lots": it takes a factor/],
  ])('refuses %j', async (words, message) => {
    expect(await run(['what-if', SHOP, ...words])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

describe('--scale', () => {
  const script = (users, sessions) =>
    write(
      [
        ...times(users, (at) => `SET user:${10_000 + at} x`),
        ...times(sessions, (at) => `SETEX session:${10_000 + at} 99 y`),
      ].join('\n'),
    );
  const source = { target: { server: 'redis-7.2' } };

  it.each([
    [['3'], 900, 300],
    [['session:*=10'], 300, 1000],
    [['+100%', 'session:*=0.5'], 600, 50],
  ])('%j gives what that many keys take, with the steps of their tables', async (scale, users, sessions) => {
    const [, { totals }] = (await ask(script(300, 100), [], { scale, source })).scenarios;
    const { keys, allocated, usedMemory } = await totalsOn(script(users, sessions), source.target);
    expect(totals).toMatchObject({ keys, allocated, usedMemory, estimatedKeys: keys });
  });

  it('warns of a pattern that matches nothing', async () => {
    expect((await ask(SHOP, [], { scale: ['sesion:*=2'] })).warnings).toEqual(['--scale: no key matches sesion:*.']);
  });

  it('says whether the spike or the keys before it cross maxmemory', async () => {
    const [{ usedMemoryBefore, spike }] = (await ask(SHOP, [])).scenarios[0].nextRehash;
    const limits = [usedMemoryBefore - 1, usedMemoryBefore + 1, usedMemoryBefore + spike];
    const { scenarios } = await ask(
      SHOP,
      limits.map((limit) => `maxmemory=${limit}`),
    );
    expect(scenarios.map(({ nextRehash }) => nextRehash[0].crosses)).toEqual([null, 'earlier', 'by-spike', 'no']);
  });
});

describe('--tune', () => {
  it.each(['redis-3.0', 'redis-6.2', 'valkey-9.0'])(
    "gives lines in %s's spelling, and what a load then takes",
    async (server) => {
      const file = fixture('corpus/redis-6.2/collections.rdb.gz');
      const { tuning } = await ask(file, [], { tune: true, source: { target: { server } } });
      expect(tuning.lines.join()).toMatch(
        server === 'valkey-9.0' ? /^(?!.*ziplist).*listpack/ : /^(?!.*listpack).*ziplist/,
      );
      const { usedMemory } = await totalsOn(file, {
        server,
        config: Object.fromEntries(tuning.lines.map((line) => line.split(' '))),
      });
      expect(Math.abs(tuning.usedMemory / usedMemory - 1)).toBeLessThan(0.002);
      expect(tuning.change).toBeLessThan(0);
    },
  );

  it('picks the smallest value that gets most of the saving, and ends with the lines', async () => {
    const { stdout } = await run(['what-if', SHOP, '--tune']);
    expect(stdout).toMatch(/now +64 .*\n +80 .*\n +pick +96 /);
    expect(
      stdout
        .trim()
        .split('\n')
        .slice(-3)
        .map((line) => line.trim()),
    ).toEqual(['hash-max-listpack-value 96', 'zset-max-listpack-entries 512', 'set-max-intset-entries 768']);
  });
});
