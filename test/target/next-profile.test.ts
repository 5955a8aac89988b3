/** A new release is one profile and one line of the list. Here the list gains two made-up ones, and nothing else changes. */
import { describe, expect, it, vi } from 'vitest';
import { saveDump } from '../../src/engine/dump-save.js';
import { analyze } from '../../src/index.js';
import { hasCommand } from '../../src/target/command-names.js';
import { structsOf } from '../../src/target/structs.js';
import { fixture } from '../support/cli.js';
import { startEngine } from '../support/engine.js';
import { scratchFiles } from '../support/files.js';

vi.mock('../../src/target/profiles/index.js', async (original) => {
  const { PROFILES } = await original();
  const { nextProfile } = await import('../../src/target/profile.js');
  const madeUp = ['redis', 'valkey'].map((family) => {
    const newest = PROFILES.findLast(({ name }) => name.startsWith(family));
    return nextProfile(newest, {
      name: `${family}-99.0`,
      verifiedAgainst: 'nothing',
      rdbVersion: newest.rdbVersion + 1,
      packsSets: false,
      structs: { zset: 'zsl dict' },
      newCommands: 'HSWAP',
    });
  });
  return { PROFILES: [...PROFILES, ...madeUp] };
});

const write = scratchFiles();
const SHOP = fixture('dumps/shop.rdb');

describe.each([
  ['redis-99.0', 'redis-8.8'],
  ['valkey-99.0', 'valkey-9.1'],
])('%s, which follows %s but packs no sets,', (server, previous) => {
  it('sizes a dump as its forerunner does, but for the sets', async () => {
    const [next, before] = await Promise.all([server, previous].map((name) => analyze(SHOP, { server: name })));
    const changed = next.patterns.filter(
      (row) => row.allocated !== before.patterns.find(({ pattern }) => pattern === row.pattern).allocated,
    );
    expect(changed.map(({ pattern }) => pattern)).toEqual(['product:*:tags']);
    expect([next.target.server, next.warnings]).toEqual([server, []]);
  });

  it('runs in the engine with the commands that it inherits, and knows its own', () => {
    const { engine, run } = startEngine(server);
    expect([run('SADD s a'), run('OBJECT ENCODING s')]).toEqual([1, 'hashtable']);
    expect([run('HSET h f v'), run('HEXPIRE h 60 FIELDS 1 f')]).toEqual([1, [1]]);
    const forerunner = startEngine(previous).engine.profile;
    expect([engine.profile, forerunner].map((profile) => hasCommand(profile, 'HSWAP'))).toEqual([true, false]);
    expect(structsOf(engine.profile)).toEqual({
      ...structsOf(forerunner),
      zset: structsOf(forerunner).zset.toReversed(),
    });
  });

  it('saves a dump in its own version, which is read and told to be its', async () => {
    const { engine, run } = startEngine(server);
    run('HSETEX h EX 60 FIELDS 1 f v');
    const pieces = [];
    for (const _ of saveDump(engine, (bytes) => pieces.push(Buffer.from(bytes))));
    const { target, totals, sources } = await analyze(write(Buffer.concat(pieces)));
    expect([target.server, totals.keys, sources[0].dump.rdbVersion]).toEqual([server, 1, engine.profile.rdbVersion]);
  });
});
