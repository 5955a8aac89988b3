import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { LAUNCHER, ROOT } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';

const write = scratchFiles();

it.each([
  ['nothing is built', []],
  ['the dependencies are missing', ['dist/bundle']],
])('says what to run where %s', (title, kept) => {
  const launcher = write(fs.readFileSync(LAUNCHER), `${title}/bin/redis-anatomy.js`);
  const checkout = path.join(launcher, '../../');
  for (const name of ['package.json', ...kept]) fs.cpSync(ROOT + name, checkout + name, { recursive: true });
  expect(spawnSync(process.execPath, [launcher, '--help'], { encoding: 'utf8' })).toMatchObject({
    status: 2,
    stderr: `redis-anatomy: this checkout has not been built. Run "npm ci" in ${fs.realpathSync(checkout)}/ first.\n`,
  });
});
