import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { MOST_SCENARIOS } from '../src/analysis/what-if/scenario.js';
import * as limits from '../src/base/limits.js';
import * as sourceLimits from '../src/base/source-limits.js';
import { MOST_LISTED, MOST_THREADS } from '../src/cli/analysis-options.js';
import { DEFAULT_WALK_LIMIT } from '../src/sources/live/options.js';
import { LARGEST_DUMP, MOST_ELEMENTS, MOST_GROUPS } from '../src/sources/live/work-limits.js';
import { fixture, LAUNCHER, ROOT } from './support/cli.js';
import { scratchFiles } from './support/files.js';
import { times } from './support/records.js';

const LIMITS = {
  ...limits,
  ...sourceLimits,
  ...{ DEFAULT_WALK_LIMIT, LARGEST_DUMP, MOST_ELEMENTS, MOST_GROUPS, MOST_LISTED, MOST_SCENARIOS, MOST_THREADS },
};
const UNITS = { KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30 };

it('docs/limits.md states every limit as the code has it', () => {
  const page = fs.readFileSync(`${ROOT}docs/limits.md`, 'utf8');
  const rows = page.matchAll(/\| ([\d,]+)(?: (\wiB))?(?: ([-+]) (\d+))? \|[^|]+\| `(\w+)` \|$/gm);
  const stated = [...rows].map(([, count, unit, sign = '+', rest = '0', name]) => [
    name,
    Number(count.replaceAll(',', '')) * (UNITS[unit] ?? 1) + Number(sign + rest),
  ]);
  expect(Object.fromEntries(stated)).toEqual(LIMITS);
});

const write = scratchFiles();
const SEED = fixture('scripts/seed.redis');
const AS_HASH = ['--as', 'hash', '--key', '{id}'];
const KILL_AFTER_MS = 100_000;

/** Runs the command in a small heap. Its input is `head`, and then `filler` for as long as it reads. */
async function runCapped(words, { head = '', filler = '', heapMb = 96 } = {}) {
  const options = { timeout: KILL_AFTER_MS, killSignal: 'SIGKILL', stdio: ['pipe', 'ignore', 'pipe'] };
  const child = spawn(process.execPath, [`--max-old-space-size=${heapMb}`, LAUNCHER, ...words], options);
  const stderr = child.stderr.toArray();
  const piece = filler && Buffer.alloc(filler.length * Math.ceil(UNITS.MiB / filler.length), filler);
  child.stdin.on('error', () => {}).write(head);
  if (piece) child.stdin.on('drain', () => child.stdin.write(piece)).write(piece);
  else child.stdin.end();
  const [status] = await once(child, 'close');
  return { status, stderr: Buffer.concat(await stderr).toString() };
}

const refusal = (cause) => ({ status: 2, stderr: expect.stringMatching(new RegExp(`^redis-anatomy: .*${cause}`)) });

describe('input that never ends is refused at', () => {
  const longName = Buffer.from([...Buffer.from('REDIS0009'), 0, 0x80, 0x7f, 0xff, 0xff, 0xff]);
  const megabyteArgument = `$${UNITS.MiB}\r\n${'x'.repeat(UNITS.MiB)}\r\n`;
  it.each([
    ['a name in a dump', [], longName, 'x', 'over the limit of 1 GiB'],
    [
      'an argument',
      [],
      `*2\r\n$3\r\nGET\r\n$${LIMITS.LARGEST_ARGUMENT + 1}\r\n`,
      'x',
      'line 1.* length is above the limit',
    ],
    ['a count of arguments', [], `*${LIMITS.MOST_ARGUMENTS + 1}\r\n`, '$1\r\nx\r\n', 'number of arguments is above'],
    ['a command', [], '*5000\r\n$5\r\nRPUSH\r\n', megabyteArgument, 'line 1.* command is longer than the limit'],
    ['a command of small arguments', [], '*30000000\r\n$5\r\nRPUSH\r\n', '$9\r\nelement-1\r\n', 'does not fit'],
    ['a line of a script', [], 'SET a 1\nSET b ', 'x', 'line 2.* longer than the limit'],
    ['a repeated line', [], `SET a 1\n${LIMITS.MOST_REPEATS + 1} INCR a\n`, 'PING\n', 'line 2.* repeats'],
    ['a row of a table', AS_HASH, 'id,name\n1,Ada\n2,"', 'x', 'line 3.* over the limit'],
    ['a row with many cells', AS_HASH, 'id,name\n1,Ada\n', 'one of many cells,', 'does not fit'],
    ['a row of JSON', AS_HASH, '{"id":1}\n{"id":2,"name":"', 'x', 'over the limit', 512],
    [
      'a row of JSON with many values',
      AS_HASH,
      '{"id":1}\n{"id":2,"tags":[',
      '"one of very many tags",',
      'does not fit',
    ],
    ['the nesting of JSON', AS_HASH, '{"id":1,"tags":', '[', 'nested over 256 deep'],
    ['a saved report', [], '{"schemaVersion":1,"warnings":["', 'x', 'over the limit'],
  ])('%s', async (_, flags, head, filler, cause, heapMb) => {
    expect(await runCapped(['analyze', '-', ...flags], { head, filler, heapMb })).toEqual(refusal(cause));
  });
});

describe('a file or a flag is refused for', () => {
  const configOf = (text, name) => ['analyze', SEED, '--config', write(text, name)];
  const includes = (count, prefix, textOf) => times(count, (n) => write(textOf(n), `${prefix}/${n}.conf`));
  it.each([
    ['the size of a redis.conf', () => configOf('#'.repeat(LIMITS.LARGEST_SETTINGS_FILE + 1)), 'over the limit'],
    ['a redis.conf without end', () => ['analyze', SEED, '--config', '/dev/zero'], 'over the limit'],
    [
      'the depth of includes',
      () => configOf(`include ${includes(20, 'deep', (n) => `include ${n + 1}.conf`)[0]}`),
      'nested over 16 deep',
    ],
    [
      'includes that multiply',
      () => configOf(`include ${includes(10, 'wide', (n) => (n < 9 ? `include ${n + 1}.conf\n`.repeat(10) : ''))[0]}`),
      'over 1000 files are included',
    ],
    [
      'the size of a budget file',
      () => ['check', SEED, '--budget', write('#'.repeat(2 * UNITS.MiB))],
      'over the limit of 1',
    ],
    [
      'layers of gzip',
      () => ['analyze', write(times(4, () => gzipSync).reduce((bytes, zip) => zip(bytes), 'SET a 1\n'))],
      'gzip',
    ],
    ['a certificate without end', () => ['analyze', '-s', 'absent.socket', '--cacert', '/dev/zero'], 'over the limit'],
    ['a budget file without end', () => ['check', SEED, '--budget', '/dev/zero'], 'over the limit of 1'],
    [
      'the number of scenarios',
      () => ['what-if', SEED, ...times(MOST_SCENARIOS + 1, (n) => `--try=hash-max-listpack-value=${n}`)],
      'at most 64 scenarios',
    ],
  ])('%s', async (_, words, cause) => {
    expect(await runCapped(words())).toEqual(refusal(cause));
  });
});

it.runIf(process.platform === 'linux')('the engine stops with a message at the end of the address space', () => {
  const input = `${LIMITS.MOST_REPEATS} RPUSH list ${'x'.repeat(4000)}\n`;
  const words = ['-c', 'ulimit -v 2000000; exec "$0" "$1" replay -', process.execPath, LAUNCHER];
  const outcome = spawnSync('sh', words, { input, encoding: 'utf8', timeout: KILL_AFTER_MS, killSignal: 'SIGKILL' });
  expect(outcome).toMatchObject(refusal("does not fit in this machine's memory"));
});
