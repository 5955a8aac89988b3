import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { run } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';
import { describeWith } from '../support/servers.js';

const write = scratchFiles();
const folder = path.dirname(write('', 'home/night dump.rdb'));
write('', 'home/valkey.conf');

/** What is typed, and the words that the command then gets. */
const CASES = {
  'ana\t': 'analyze',
  '--vers\t': '--version',
  'help wh\t': 'help|what-if',
  'completion z\t': 'completion|zsh',
  'analyze nig\t--part\t': 'analyze|night dump.rdb|--partial',
  'analyze --allocator li\t': 'analyze|--allocator|libc',
  'analyze --server valkey-7\t': 'analyze|--server|valkey-7.2',
  'analyze --server=redis-5\t': 'analyze|--server=redis-5.0',
  'analyze --config val\t': 'analyze|--config|valkey.conf',
  'analyze --top val\t': 'analyze|--top|val',
  'analyze --partial val\t': 'analyze|--partial|valkey.conf',
  'analyze --format m\t': 'analyze|--format|markdown',
  'keys -f p\t': 'keys|-f|parquet',
  'keys --set list-c\t2 --set clu\ty\t': 'keys|--set|list-compress-depth=2|--set|cluster-enabled=yes',
  'what-if --try allocator=libc,ser\tredis-4\t': 'what-if|--try|allocator=libc,server=redis-4.0',
};

/** Types lines at an interactive shell. zsh's zpty is the terminal, for bash as well. */
const TYPIST = `zmodload zsh/zpty; zpty shell $1; shift
for line; do zpty -w shell "$line"; done
while zpty -r shell line; do print -rn -- $line; done`;

const SETUPS = [
  ['bash', 'bash --norc -i', 'script.bash', 'eval "$(cat script.bash)"'],
  ['zsh', 'zsh -f -i', 'script.zsh', 'eval "$(cat script.zsh)"'],
  ['zsh', 'zsh -f -i', 'functions/_redis-anatomy', 'fpath+=$PWD/functions; autoload compinit; compinit -uD'],
];

for (const [shell, start, file, load] of SETUPS) {
  describeWith([shell, 'zsh'], `Tab in ${shell}, after ${load}`, () => {
    let received: string[];
    beforeAll(async () => {
      write((await run(['completion', shell])).stdout, `home/${file}`);
      const log = write('');
      const lines = [
        `${load}; redis-anatomy() { local IFS='|'; echo "$*" >>${log}; }`,
        ...Object.keys(CASES).map((typed) => `redis-anatomy ${typed}`),
        'exit',
      ];
      const env = { PATH: process.env.PATH, HOME: folder, TERM: 'xterm' };
      execFileSync('zsh', ['-fc', TYPIST, 'typist', start, ...lines], { cwd: folder, env, timeout: 100_000 });
      received = fs.readFileSync(log, 'utf8').split('\n');
    });

    it.each(Object.entries(CASES).map((each, line) => [...each, line]))('completes %j', (_, words, line) => {
      expect(received[line]).toBe(words);
    });
  });
}

it('names the shells that it knows', async () => {
  expect(await run(['completion', 'fish'])).toMatchObject({ status: 2, stderr: expect.stringContaining('bash, zsh') });
});
