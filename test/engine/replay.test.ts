import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { saveDump } from '../../src/engine/dump-save.js';
import { openEngine } from '../../src/sources/open.js';
import { PROFILES } from '../../src/target/profiles/index.js';
import { fixture, run, runJson, runRows } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';
import { describeWith, startRedis } from '../support/servers.js';

const write = scratchFiles();
const CHURN = fixture('corpus/workloads/churn.resp.gz');
const SCRIPT = write(
  ['SADD ids 1 2 3', 'SADD ids 70000', 'SADD ids abc', 'SET s hello', 'APPEND s world', 'INCR s'].join('\n'),
);

describe('replay', () => {
  it('traces each turning point to its command, at the cost by which the key changes', async () => {
    const { trace, replay } = await runJson(['replay', SCRIPT, '--server', 'redis-7.0', '--trace']);
    expect(trace.map(({ kind, key, command }) => [kind, key, command])).toEqual([
      ['intset-upgrade', 'ids', 'SADD ids 70000'],
      ['conversion', 'ids', 'SADD ids abc'],
      ['rehash-start', 'ids', 'SADD ids abc'],
      ['conversion', 's', 'APPEND s world'],
      ['sds-growth', 's', 'APPEND s world'],
    ]);
    expect(replay).toMatchObject({ commands: 6, rejected: 1, rejections: [{ place: `${SCRIPT}, line 6` }] });
    const sizeOf = async (script) => (await runRows([write(script), '--server', 'redis-7.0']))[0].allocated;
    const growth = (await sizeOf('SET s hello\nAPPEND s world')) - (await sizeOf('SET s hello'));
    expect(trace[3].bytes + trace[4].bytes).toBe(growth);
  });

  it('draws the trace of the keys that match', async () => {
    const { stdout } = await run(['replay', SCRIPT, '--match', 'i*']);
    expect(stdout).toMatch(/2 +SADD ids 70000\n +\+8 +intset upgrade/);
    expect(stdout).not.toContain('APPEND');
  });

  it('saves nothing when --strict stops it', async () => {
    const saved = `${SCRIPT}.rdb`;
    const { status, stderr } = await run(['replay', SCRIPT, '--strict', '--save', saved]);
    expect([status, fs.existsSync(saved)]).toEqual([2, false]);
    expect(stderr).toContain('line 6');
  });

  it('never saves over its input', async () => {
    const { status, stderr } = await run(['replay', SCRIPT, '--save', SCRIPT]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('it is also an input')]);
  });

  it('stops with a message when the heap runs short', async () => {
    const script = write(Array.from({ length: 1_500_000 }, (_, i) => `SET key:${i} value:${i}\n`).join(''));
    const { status, stderr } = await run(['replay', script], { env: { NODE_OPTIONS: '--max-old-space-size=100' } });
    expect([status, stderr]).toEqual([2, expect.stringContaining("does not fit in Node's heap")]);
  });
});

it.each(PROFILES.map(({ name }) => name))('reads back the dump that it saved for %s', async (server) => {
  const contents = async (source) => {
    const rows = [];
    await source.scan((key) =>
      rows.push([key.db, key.key().toString('hex'), key.type, key.length, key.expiresAt].join()),
    );
    return rows.sort();
  };
  const replay = await openEngine([CHURN], { target: { server } });
  const written = await contents(replay);
  const pieces = [];
  for (const _ of saveDump(replay.engine, (bytes) => pieces.push(Buffer.from(bytes))));
  const loaded = await openEngine([write(Buffer.concat(pieces))]);
  expect(await contents(loaded)).toEqual(written);
  expect(loaded.target.profile.name).toBe(server);
});

describeWith(['redis-server', 'redis-cli'], 'a real server loads what --save wrote', () => {
  it.each(['redis-3.0', 'redis-5.0', 'redis-7.0'])(
    'for %s, and has the data that the commands give it',
    async (server) => {
      const saved = write('');
      const words = ['replay', fixture('corpus/workloads/shop.resp.gz'), '--server', server, '--save', saved];
      expect((await run(words)).status).toBe(0);
      const config = { 'enable-debug-command': 'local' };
      const [loaded, written] = [await startRedis(config, { dump: saved }), await startRedis(config)];
      try {
        const input = gunzipSync(fs.readFileSync(words[1]));
        expect(spawnSync('redis-cli', ['-s', written.socket, '--pipe'], { input }).status).toBe(0);
        expect(await loaded.client.dbsize()).toBeGreaterThan(2000);
        expect(await loaded.client.call('DEBUG', 'DIGEST')).toBe(await written.client.call('DEBUG', 'DIGEST'));
      } finally {
        await Promise.all([loaded.stop(), written.stop()]);
      }
    },
  );
});
