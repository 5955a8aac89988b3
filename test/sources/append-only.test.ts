import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { resp, scratchFiles } from '../support/files.js';
import { replayed } from '../support/replayed.js';
import { describeWith, startRedis } from '../support/servers.js';

const write = scratchFiles();
let folders = 0;

/** Writes the parts and a manifest of these lines, and returns their folder. */
function folderOf(manifest, parts) {
  const folder = `aof-${++folders}`;
  for (const [name, content] of Object.entries(parts)) write(content, `${folder}/${name}`);
  return path.dirname(write(manifest.join('\n'), `${folder}/a.manifest`));
}

describe('a plain file', () => {
  it('may be cut at any byte of its last command, with a warning', async () => {
    const last = resp('SET b 2');
    for (let kept = 1; kept < last.length; kept++) {
      const { keys, warnings } = await replayed(write(resp('SET a 1') + last.slice(0, kept)));
      expect(keys).toEqual({ a: '1' });
      expect(warnings).toEqual([expect.stringContaining(`line 8: the last command is cut off after ${kept} byte`)]);
    }
  });

  it('drops a transaction that does not end', async () => {
    const { keys, warnings } = await replayed(write(resp('SET a 1', 'MULTI', 'SET b 2')));
    expect(keys).toEqual({ a: '1' });
    expect(warnings).toEqual([expect.stringContaining('ends inside a MULTI')]);
  });

  it('runs on the clock of its timestamps', async () => {
    const first = resp('SET a 1 PXAT 1700000005000', 'SET b 1 PXAT 1700000100000');
    const { keys, ask } = await replayed(write(`#TS:1700000000\r\n${first}#TS:1700000010\r\n${resp('SET c 1')}`));
    expect(keys).toEqual({ b: '1', c: '1' });
    expect(ask('TTL', 'b')).toBe(90);
  });
});

describe('a file with a preamble', () => {
  /** Redis 6.2's dump of the key `a` with the value `1`, without a checksum. */
  const PREAMBLE = `REDIS0009\xfa\x09redis-ver\x056.2.7\xfa\x0caof-preamble\xc0\x01\xfe\0\0\x01a\xc0\x01\xff${'\0'.repeat(8)}`;
  const content = Buffer.from(PREAMBLE + resp('INCR a', 'SET b 1'), 'latin1');

  it.each([
    ['whole', content, { a: '2', b: '1' }],
    ['in gzip', gzipSync(content), { a: '2', b: '1' }],
    ['cut off in its commands', content.subarray(0, -3), { a: '2' }],
  ])("is read %s, for the preamble's server", async (_, bytes, expected) => {
    const { keys, replay } = await replayed(write(bytes));
    expect(keys).toEqual(expected);
    expect(replay.target.profile.name).toBe('redis-6.2');
  });

  it('is refused when it is cut off in the preamble', async () => {
    await expect(replayed(write(content.subarray(0, PREAMBLE.length - 3)))).rejects.toThrow(/last good key is "a"/);
  });
});

describe('a folder with a manifest', () => {
  const MANIFEST = [
    'file base seq 2 type b',
    'file old seq 1 type h',
    'file "a 1" seq 2 type i',
    'file b seq 3 type i',
  ];
  const PARTS = { base: resp('RPUSH l 1'), 'a 1': resp('RPUSH l 2'), b: resp('RPUSH l 3') };

  it('is read in order, without its history, also with parts in gzip', async () => {
    const { b, ...others } = PARTS;
    expect((await replayed(folderOf(MANIFEST, { ...others, 'b.gz': gzipSync(b) }))).keys).toEqual({
      l: ['1', '2', '3'],
    });
  });

  it.each([
    [MANIFEST, { base: PARTS.base }, /a 1, which is missing/],
    [MANIFEST, { ...PARTS, 'a 1': '*2\r\n' }, /cut off .* later parts/],
    [['file ../secret seq 1 type b'], {}, /is a path/],
    [[MANIFEST[0], MANIFEST[0]], PARTS, /line 2: a second base/],
    [[MANIFEST[3], MANIFEST[2]], PARTS, /out of order/],
    [[MANIFEST[0], 'file b'], PARTS, /line 2: .* not of the form/],
  ])('is refused with fault %#', async (manifest, parts, message) => {
    await expect(replayed(folderOf(manifest, parts))).rejects.toThrow(message);
  });
});

describeWith(['redis-server'], "a real server's append-only folder", () => {
  it.each(['yes', 'no'])('holds what the server holds, with aof-use-rdb-preamble %s', async (preamble) => {
    const config = { appendonly: 'yes', appendfsync: 'always', 'aof-timestamp-enabled': 'yes' };
    const { client, folder, stop } = await startRedis({ ...config, 'aof-use-rdb-preamble': preamble });
    try {
      await client.pipeline().hset('h', 'a', 1).set('gone', 1).set('brief', 1, 'EX', 1000).bgrewriteaof().exec();
      while (!/aof_rewrite_in_progress:0\r\naof_rewrite_scheduled:0/.test(await client.info())) await sleep(20);
      await client.multi().hset('h', 'b', 2).del('gone').exec();
      const { keys, ask, warnings } = await replayed(folder);
      expect(keys).toEqual({ h: ['a', '1', 'b', '2'], brief: '1' });
      expect(ask('TTL', 'brief')).toBeGreaterThan(900);
      expect(ask('TTL', 'brief')).toBeLessThan(1002);
      expect(warnings).toEqual([]);
    } finally {
      await stop();
    }
  });
});
