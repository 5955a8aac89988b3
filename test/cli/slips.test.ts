import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { fixture, run, runJson } from '../support/cli.js';
import { resp, scratchFiles } from '../support/files.js';

const write = scratchFiles();
const cwd = path.dirname(write(fs.readFileSync(fixture('dumps/shop.rdb')), 'home/shop.rdb'));
const typed = (line, env = {}) => run(line.split(' '), { cwd, env });

it.each([
  ['shop.rdb', 'redis-anatomy analyze <source>'],
  ['--server redis-7.2 keys shop.rdb', 'redis-anatomy keys <source>'],
  ['-a secret --bigkeys', 'redis-anatomy bigkeys --by length'],
  ['inspect feed:729 shop.rdb', 'source comes before the key'],
  ['analyze shop.rbd', 'Did you mean shop.rdb?'],
  ['analyze shop.rdb —top 3', 'two plain hyphens'],
  ['analyze --passwd=secret', "unknown option '--passwd'"],
  ['analyze --port 1 -s absent.socket', 'cannot be used with'],
  ['analyze shop.rdb --as hash --key {id} --ttl 3600', '--ttl-seconds'],
  ['analyze redis:/:secret@localhost', 'begins with redis://'],
  ['analyze default:secret@localhost:6379', 'write redis://localhost:6379'],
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

it('reads an append-only file once where a glob has named all its files', async () => {
  const parts = [write(resp('RPUSH a 1'), 'aof/x.aof.1.base.aof'), write(resp('RPUSH a 2'), 'aof/x.aof.1.incr.aof')];
  const manifest = write(
    'file x.aof.1.base.aof seq 1 type b\nfile x.aof.1.incr.aof seq 1 type i\n',
    'aof/x.aof.manifest',
  );
  for (const command of ['analyze', 'replay']) {
    expect((await runJson([command, ...parts, manifest])).bigKeys).toMatchObject([{ key: 'a', length: 2 }]);
  }
  expect(await run(['analyze', ...parts])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('parts of one'),
  });
});
