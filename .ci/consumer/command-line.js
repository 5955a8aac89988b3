// Runs the installed command. Between them, these runs load every dependency.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';

const COMMAND = 'node_modules/.bin/redis-anatomy';
const run = (line, env) =>
  execFileSync(COMMAND, line.split(' '), { encoding: 'utf8', env: { ...process.env, ...env } });
const totalsOf = (line, env) => JSON.parse(run(`analyze ${line} --format json`, env)).totals;

const SHIPPED =
  /^(package\.json|README\.md|LICENSE|bin\/.+|dist\/bundle\/.+|docs\/[^/]+\.md|schema\/.+|node_modules\/.+)$/;
const root = 'node_modules/redis-anatomy';
for (const file of fs.readdirSync(root, { recursive: true })) {
  if (fs.statSync(`${root}/${file}`).isFile()) assert.match(file, SHIPPED);
}

assert.match(run('--version'), /^\d+\.\d+\.\d+/);
assert.match(run('analyze shop.rdb'), /Where the memory goes/);
assert.match(run('analyze shop.rdb --format html'), /^<!doctype html>.*<script/is);
assert.match(run('keys shop.rdb --format parquet'), /^PAR1.*PAR1$/s);
// This loads the file of every command.
assert.match(run('completion bash'), /--server/);

fs.writeFileSync('second.rdb.gz', gzipSync(fs.readFileSync('shop.rdb')));
const fleet = totalsOf('shop.rdb second.rdb.gz --threads 2', { NODE_OPTIONS: '--require ./wait-for-worker.cjs' });
assert.ok(fs.existsSync('a-worker-answered'));
assert.equal(fleet.allocated, 2 * totalsOf('shop.rdb').allocated);

fs.writeFileSync('users.csv', 'id,name\n1,Ada\n2,Grace\n');
fs.writeFileSync('users.json', '[{ "id": 1, "name": "Ada" }]');
assert.equal(totalsOf('users.csv --as hash --key user:{id} --encoding cp437').keys, 2);
assert.equal(totalsOf('users.json --as hash --key user:{id}').keys, 1);

fs.writeFileSync('redis-anatomy.yaml', 'budgets:\n  - maxTotal: 1kb\n');
assert.equal(spawnSync(COMMAND, ['check', 'shop.rdb']).status, 1);
const noServer = spawnSync(COMMAND, ['analyze', '-s', 'absent.socket'], { encoding: 'utf8' });
assert.match(noServer.stderr, /^redis-anatomy: .*absent\.socket/);
console.log('The command line works.');
