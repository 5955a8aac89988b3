import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it, vi } from 'vitest';
import { fixture, LAUNCHER, run } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';
import { stringDump } from '../support/handmade-dumps.js';
import { times } from '../support/records.js';

const write = scratchFiles();
const SHOP = fixture('dumps/shop.rdb');
const shop = fs.readFileSync(SHOP);
const shell = (line, ...words) =>
  spawnSync('sh', ['-c', line, process.execPath, LAUNCHER, ...words], { encoding: 'utf8' });
const contentsBeside = (file) =>
  fs.readdirSync(path.dirname(file)).map((name) => fs.readFileSync(path.join(path.dirname(file), name), 'utf8'));

it('takes the format from the ending of --output, unless --format is given', async () => {
  const [implied, given] = [write('', 'implied.md'), write('', 'given.md')];
  await Promise.all([run(['analyze', SHOP, '-o', implied]), run(['analyze', SHOP, '-o', given, '-f', 'json'])]);
  expect([implied, given].map((file) => fs.readFileSync(file, 'utf8')[0])).toEqual(['#', '{']);
});

it('keeps the old file when the input turns out to be damaged', async () => {
  const file = write('old', 'damaged/keys.csv');
  expect((await run(['keys', write(shop.subarray(0, -9)), '-o', file])).status).toBe(2);
  expect(contentsBeside(file)).toEqual(['old']);
});

it('keeps the old file when the new one does not fit', () => {
  const file = write('old', 'full/keys.csv');
  const { status, stderr } = shell('ulimit -f 16; "$0" "$1" keys "$2" -o "$3"', SHOP, file);
  expect([status, contentsBeside(file)]).toEqual([2, ['old']]);
  expect(stderr).toContain(`Cannot write ${file}`);
});

it('keeps the old file on Ctrl-C', async () => {
  const file = write('old', 'interrupted/keys.csv');
  const dump = stringDump(times(20_000, (n) => ({ name: `k:${n}`, value: 'v'.repeat(50) })));
  const child = spawn(process.execPath, [LAUNCHER, 'keys', '-', '-o', file]);
  child.stdin.on('error', () => {}).write(dump.subarray(0, -100));
  await vi.waitFor(() => expect(contentsBeside(file).join().length).toBeGreaterThan(1000), { timeout: 60_000 });
  child.kill('SIGINT');
  child.stdin.end(dump.subarray(-100));
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(contentsBeside(file)).toEqual(['old']);
});

it('never overwrites an input, by whatever name', () => {
  const dump = write(shop, 'inputs/dump.rdb');
  const config = write('maxmemory 1gb\n', 'inputs/redis.conf');
  const link = `${dump}.link`;
  fs.symlinkSync(dump, link);
  const attempts = [
    shell('"$0" "$1" analyze "$2" -o "$3"', dump, link),
    shell('"$0" "$1" keys "$2" -o "$3"', path.dirname(dump), dump),
    shell('"$0" "$1" keys - -o "$2" < "$2"', dump),
    shell('"$0" "$1" bigkeys "$2" --config "$3" -o "$3"', dump, config),
  ];
  for (const attempt of attempts)
    expect(attempt).toMatchObject({ status: 2, stderr: expect.stringContaining('also an input') });
  expect(fs.readFileSync(dump).equals(shop)).toBe(true);
});

it('refuses an output that cannot be written before it reads anything', async () => {
  const { status, stderr } = await run(['analyze', 'absent.rdb', '-o', path.join(write(''), '../nowhere/report.json')]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('its folder does not exist')]);
});

it('ends quietly when the reader of a pipe has gone', () => {
  const { stdout, stderr } = shell('("$0" "$1" keys "$2"; echo "status $?" >&2) | head -1', SHOP);
  expect([JSON.parse(stdout).db, stderr]).toEqual([0, 'status 0\n']);
});
