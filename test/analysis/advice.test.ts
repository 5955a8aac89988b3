/** Each piece of advice is followed in a second script, which must then save what was promised. */
import { describe, expect, it } from 'vitest';
import { redact } from '../../src/analysis/saved/redact.js';
import { analyzeSources } from '../../src/fleet/analyze.js';
import { scratchFiles } from '../support/files.js';
import { times } from '../support/records.js';

const write = scratchFiles();
const script = (count, line) => write(times(count, (at) => line(1000 + at)).join('\n'));

describe.each(['redis-6.2', 'redis-7.2', 'valkey-9.0'])('advice on %s', (server) => {
  const analyze = (file, config = {}) => analyzeSources([file], { source: { target: { server, config } } });
  async function follow(kind, before, after) {
    const report = await analyze(before);
    const advice = report.advice.find((item) => item.kind === kind);
    const { totals } = await after(advice);
    return { advice, report, saved: report.totals.allocated - totals.allocated };
  }
  const withItsSetting =
    (file) =>
    ({ action }) =>
      analyze(file, Object.fromEntries([/^Set (\S+) (\d+)/.exec(action).slice(1)]));

  it('names the field that pushed hashes past the limit', async () => {
    const file = script(20, (id) => `HSET user:${id} name Ann bio ${'x'.repeat(70)} age 30`);
    const { advice, saved, report } = await follow('past-threshold', file, withItsSetting(file));
    expect(advice).toMatchObject({ pattern: 'user:*', keys: 20, saves: saved });
    expect(advice.example).toMatch(/the value of "bio" has 70 bytes/);
    expect(JSON.stringify(redact(report))).not.toMatch(/bio|user:1/);
  });

  it.each([
    ['sorted sets', (id) => `ZADD rank:${id} ${times(140, (at) => `${at} m${at}`).join(' ')}`],
    ['sets of integers', (id) => `SADD ids:${id} ${times(600, String).join(' ')}`],
  ])('finds %s just past their limit of entries', async (_, line) => {
    const file = script(5, line);
    const { advice, saved } = await follow('past-threshold', file, withItsSetting(file));
    expect(advice).toMatchObject({ keys: 5, saves: saved });
  });

  it('finds the one member that keeps a set from being an intset', async () => {
    const sets = (member) => script(10, (id) => `SADD seen:${id} ${times(200, String).join(' ')} ${member}`);
    const { advice, saved } = await follow('stray-member', sets('none'), () => analyze(sets('-1')));
    expect(advice).toMatchObject({ keys: 10, saves: saved });
  });

  it('finds values just past a size class', async () => {
    const values = (size) => script(10, (id) => `SET page:${id} ${'x'.repeat(size)}`);
    const { advice, saved } = await follow('size-class', values(1024), () => analyze(values(992)));
    expect(advice).toMatchObject({ keys: 10, saves: saved });
  });

  it('finds long prefixes', async () => {
    const names = (prefix) => script(50, (id) => `SET ${prefix}:${id} value`);
    const { advice, saved } = await follow('long-names', names('production:storefront:customer'), () =>
      analyze(names('p:s:cu')),
    );
    expect(advice).toMatchObject({ action: 'Shorten that text by 24 bytes.', saves: saved });
  });

  it('finds small strings that would fit in hashes, and promises no more than that saves', async () => {
    const strings = script(1000, (id) => `SET mail:${id} someone@example.com`);
    const buckets = script(1000, (id) => `HSET mail:${id % 10} ${id} someone@example.com`);
    const { advice, saved } = await follow('bucket-strings', strings, () => analyze(buckets));
    // The ids are taken as text, and these are integers, which pack smaller.
    expect(advice.saves).toSatisfy((saves) => saves <= saved && saves > 0.7 * saved);
  });

  it('bounds what a TTL could free, and lists the largest saving first', async () => {
    const { advice, totals } = await analyze(script(200, (id) => `SET cache:${id} x`));
    expect(advice[0]).toMatchObject({ kind: 'no-ttl', atMost: true, saves: totals.allocated });
    expect(advice.map(({ saves }) => saves)).toEqual(advice.map(({ saves }) => saves).sort((a, b) => b - a));
    expect((await analyze(script(200, (id) => `SETEX cache:${id} 60 x`))).advice).toEqual([]);
  });
});
