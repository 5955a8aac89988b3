import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { fixture, run } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';

const write = scratchFiles();
const cwd = path.dirname(write(fs.readFileSync(fixture('dumps/shop.rdb')), 'shop.rdb'));
const typed = (line, env = {}) => run(line.split(' '), { cwd, env });

it.each([
  ['shop.rdb', 'redis-anatomy analyze <source>'],
  ['--server redis-7.2 keys shop.rdb', 'redis-anatomy keys <source>'],
  ['-a secret --bigkeys', 'redis-anatomy bigkeys --by length'],
  ['analyze shop.rbd', 'Did you mean shop.rdb?'],
  ['analyze localhost:6379', 'redis://host:port'],
  ['analyze redis:/:secret@localhost', 'redis://host:port'],
  ['analyze default:secret@localhost:6379', 'redis://host:port'],
  ['analyze s3://backups/dump.rdb', 'Download it first'],
  ['analyze ~/dump.rdb', 'did not expand the ~'],
  ['keys shop.rdb user:*', '--match'],
  ['analyze ', 'variable unset'],
  ['analyze shop.rdb -o ', 'variable unset'],
  ['analyze shop.rdb -o --redact', '-o needs a value'],
  ['analyze shop.rdb -o report.csv', 'analyze writes table, json'],
  ['replay shop.rdb -o saved.rdb', 'Cannot write saved.rdb as rdb'],
  ['analyze shop.rdb -o reports/', 'Name a file'],
  ['analyze shop.rdb --config shop.rdb', 'not a redis.conf'],
  ['check shop.rdb --max-total 1 gb', 'no space before its unit'],
  ['what-if shop.rdb --try server=valkey-9.0 allocator=libc', 'a comma before it'],
])('%j gets advice, and writes nothing', async (line, advice) => {
  const { status, stdout, stderr } = await typed(line);
  expect([status, stdout, fs.readdirSync(cwd)]).toEqual([2, '', ['shop.rdb']]);
  expect(stderr).toContain(advice);
  expect(stderr).not.toContain('secret');
});

it.each([
  ['analyze shop.rdb --json', /^\{/],
  ['analyze shop.rdb --format JSON', /^\{/],
  ['analyze shop.rdb -f md', /^#/],
  ['keys shop.rdb --csv', /^db,key,/],
  ['analyze shop.rdb --no-color', /^shop\.rdb · /],
  ['-v', /^\d+\.\d+\.\d+/],
])('%j is taken as it was meant', async (line, start) => {
  expect((await typed(line, { NO_COLOR: '', FORCE_COLOR: '1' })).stdout).toMatch(start);
});
