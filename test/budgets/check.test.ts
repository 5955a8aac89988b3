import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { fixture, run, runJson } from '../support/cli.js';
import { resp, scratchFiles } from '../support/files.js';
import { times } from '../support/records.js';

const write = scratchFiles();
const SHOP = fixture('dumps/shop.rdb');
const hashOf = (fields) => write(times(fields, (at) => `HSET user:1 field${at} value\n`).join(''));
const compact = write("budgets:\n  - match: 'user:*'\n    requireEncoding: listpack\n", 'compact.yaml');

describe('check', () => {
  it('exits 0 for a hash inside its listpack limit, and 1 for one past it', async () => {
    const flags = ['--budget', compact, '--set', 'hash-max-listpack-entries=128'];
    expect(await run(['check', hashOf(128), ...flags])).toMatchObject({ status: 0, stderr: '' });
    const { status, stdout } = await run(['check', hashOf(129), ...flags], { env: { COLUMNS: '200' } });
    expect(status).toBe(1);
    expect(stdout).toContain('FAIL user:*: requireEncoding');
    expect(stdout).toMatch(/user:1 .* 129 +hash +hashtable/);
    expect(stdout).toContain('129 elements, over hash-max-listpack-entries (128)');
  });

  it('holds --max-total and --max-key to the byte', async () => {
    const { totals, bigKeys } = await runJson(['analyze', SHOP]);
    const status = async (flag, size) => (await run(['check', SHOP, flag, String(size)])).status;
    expect(await status('--max-total', totals.usedMemory)).toBe(0);
    expect(await status('--max-total', totals.usedMemory - 1)).toBe(1);
    expect(await status('--max-key', bigKeys[0].allocated)).toBe(0);
    expect(await status('--max-key', bigKeys[0].allocated - 1)).toBe(1);
  });

  it.each(['redis-anatomy.yaml', 'redis-anatomy.json'])(
    'writes %s, which the data meets and twice it does not',
    async (name) => {
      const cwd = path.dirname(write('', `${name}.d/empty`));
      expect((await run(['check', SHOP, '--init', '--budget', name], { cwd })).status).toBe(0);
      const written = fs.readFileSync(path.join(cwd, name), 'utf8');
      expect(written).toContain('session:*');
      expect((await run(['check', SHOP], { cwd })).status).toBe(0);
      expect((await run(['check', SHOP, '--scale', '2'], { cwd })).status).toBe(1);

      const again = await run(['check', fixture('scripts/seed.redis'), '--init'], { cwd });
      expect(again).toMatchObject({ status: 2, stderr: expect.stringContaining('exists already') });
      expect(fs.readFileSync(path.join(cwd, name), 'utf8')).toBe(written);
    },
  );

  it('starts a wide pattern from all the keys that it matches', async () => {
    const lines = times(50, (at) => `SET user:${at} x EX 60\nSET user:${at}:bio ${'y'.repeat(900)}\n`);
    const script = write(lines.join(''));
    const { stdout } = await run(['check', script, '--init', '-o', '-']);
    expect(stdout).toContain("match: 'user:*'\n");
    expect((await run(['check', script, '--budget', write(stdout)])).status).toBe(0);
  });

  it.each([
    [[], 'There is no redis-anatomy.yaml here'],
    [['--max-key', 'big'], '--max-key: "big" is not a size'],
    [['--max-growth', '10%'], 'maxGrowth needs a baseline'],
    [['--max-key', '1mb', '--baseline', SHOP], '--baseline would not be used'],
    [['--budget', compact, '-o', compact], 'it is also an input'],
  ])('refuses %j', async (flags, cause) => {
    const result = await run(['check', SHOP, ...flags], { cwd: path.dirname(compact) });
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  });

  it.each([
    ['cut short', () => [write(fs.readFileSync(SHOP).subarray(0, 100_000)), '--partial'], 'only in part'],
    ['incomplete', () => [write('SET a 1\nEVAL "return 1" 0\n')], 'EVAL'],
  ])('does not pass a source that is %s, unless it is told to', async (_, source, cause) => {
    const words = ['check', ...source(), '--max-total', '1gb'];
    expect(await run(words)).toMatchObject({ status: 1, stdout: expect.stringContaining(cause) });
    const allowed = await run([...words, '--allow-incomplete']);
    expect(allowed).toMatchObject({ status: 0, stderr: expect.stringContaining(cause) });
  });
});

describe('the formats of check', () => {
  const names = ['<script>&"', 'a|b', '\x1b[31mred', 'x\n::error::forged 100%', '\uffff'];
  const script = write(resp(...names.map((name) => ['SET', name, 'x'])));
  const budget = write(
    'budgets:\n  - name: "a, b: <c>"\n    maxKeyCount: 9\n    requireTtl: true\n  - match: nothing\n    maxKey: 1\n',
    'ci/b.yaml',
  );
  const output = async (format) => {
    const { status, stdout } = await run(['check', script, '--budget', 'ci/b.yaml', '-f', format], {
      cwd: path.dirname(path.dirname(budget)),
      env: { GITHUB_WORKSPACE: '.' },
    });
    expect(status).toBe(1);
    expect(stdout).not.toContain('\x1b');
    return stdout;
  };

  it('JSON has each result with its figure, keys and line', async () => {
    const { passed, results } = JSON.parse(await output('json'));
    expect(passed).toBe(false);
    expect(results).toMatchObject([
      { rule: 'maxKeyCount', status: 'pass', actual: 5, limit: 9, line: 3 },
      { rule: 'requireTtl', status: 'fail', actual: 5, limit: 0, line: 4 },
      { rule: 'maxKey', status: 'unknown', actual: null, line: 6 },
    ]);
    expect(results[1].worstKeys.map((row) => row.key).sort()).toEqual(names.toSorted());
  });

  it('the table ends with the verdict', async () => {
    expect(await output('table')).toMatch(/\n1 rule failed, 1 could not be checked, 1 passed\..*\n$/);
  });

  it('Markdown keeps keys inside their cells', async () => {
    const text = await output('markdown');
    expect(text).toContain('| `a\\|b` |');
    expect(text).toContain('| `<script>&"` |');
  });

  it('JUnit counts failures and errors, and escapes keys', async () => {
    const xml = await output('junit');
    expect(xml).toContain('tests="3" failures="1" errors="1"');
    expect(xml).toContain('name="a, b: &#60;c&#62;: requireTtl" file="ci/b.yaml" line="4"');
    expect(xml).toContain('&#60;script&#62;&#38;&#34;');
    expect(xml).not.toContain('\uffff');
  });

  it('GitHub gets one annotation a failure, which no key can forge', async () => {
    const commands = (await output('github')).split('\n').filter((line) => line.includes('::'));
    expect(commands).toHaveLength(2);
    expect(commands[0]).toMatch(/^::error file=ci\/b\.yaml,line=4,title=a%2C b%3A <c>%3A requireTtl::5 keys without/);
    expect(commands[0]).toContain('x\\n::error::forged 100%25');
  });
});
