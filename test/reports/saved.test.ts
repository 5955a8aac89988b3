import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseSavedReport } from '../../src/analysis/saved/parse.js';
import { fixture, run, runJson } from '../support/cli.js';
import { resp, scratchFiles, utf16 } from '../support/files.js';
import { sum, times } from '../support/records.js';

const write = scratchFiles();
const SHOP = fixture('dumps/shop.rdb');
const SEED = fixture('scripts/seed.redis');
/** Written by the first release. It is never made again: it stands for the baselines that people have committed. */
const VERSION_1 = fixture('reports/version-1.json');
const text = fs.readFileSync(VERSION_1, 'utf8');
const save = async (...words) => write((await run(['analyze', ...words, '--format', 'json'])).stdout);

describe('a saved report', () => {
  it('of schema version 1 is a source for every command that takes one', async () => {
    const { totals } = JSON.parse(text);
    expect((await runJson(['analyze', VERSION_1])).totals).toMatchObject(totals);
    expect((await runJson(['diff', VERSION_1, VERSION_1])).totals.change).toBe(0);
    expect((await runJson(['check', VERSION_1, '--max-total', '1gb'])).results[0].actual).toBe(totals.usedMemory);
    for (const format of ['table', 'html']) {
      expect((await run(['analyze', VERSION_1, '-f', format])).stdout).toContain('user:*');
    }
  });

  it('comes back as it was, also through PowerShell', async () => {
    const report = await runJson(['analyze', SHOP]);
    expect(await runJson(['analyze', await save(SHOP)])).toEqual(report);
    const redirected = utf16(JSON.stringify(report, null, 4).replaceAll('\n', '\r\n'));
    expect(await runJson(['analyze', write(redirected)])).toEqual(report);
  });

  it('merges with others to the totals of their sources', async () => {
    const direct = await runJson(['analyze', SHOP, SEED]);
    const merged = await runJson(['analyze', await save(SHOP), await save(SEED)]);
    for (const part of ['totals', 'patterns', 'types', 'encodings', 'sizes', 'ttls'])
      expect(merged[part]).toEqual(direct[part]);
  });

  it.each([
    [text.slice(0, 900), 'it is cut short'],
    [text.replace('"schemaVersion": 1', '"schemaVersion": 2'), 'is 2, and this release reads 1. Upgrade'],
    [text.replace('  "partial"', '<<<<<<< HEAD\n  "partial"'), /line \d+ has an unresolved merge conflict/],
    [text.replace('"patterns"', '"patrons"'), 'patterns is missing'],
    [text.replace(/"keys": \d+/, '"keys": "many"'), 'totals.keys is wrong'],
    [text.replace(/"keys": \d+/, '"keys": 1'), 'do not add up'],
  ])('is refused when it is damaged: %#', (damaged, cause) => {
    expect(() => parseSavedReport(damaged, 'base.json')).toThrow(cause);
  });
});

describe('what a report gives away', () => {
  const source = write(
    resp(
      ...times(40, (at) => `SET session:${7654000 + at} hushvalue`),
      'HSET secretlone hushfield hushvalue',
      'SET account:secretowner:1 hushvalue',
      'SET account:secretowner:2 hushvalue',
      'LPUSH secretlone hushvalue',
    ),
  );

  it('is never a value', async () => {
    const { stdout } = await run(['analyze', source, '-f', 'json']);
    expect(stdout).toContain('secretlone');
    expect(stdout).not.toContain('hush');
  });

  const commands = [['analyze'], ['bigkeys'], ['diff', SEED]];
  it.each(commands.flatMap((words) => ['table', 'json', 'markdown', 'html'].map((format) => [words, format])))(
    'is no key name with --redact: %j as %s',
    async (words, format) => {
      const { status, stdout, stderr } = await run([...words, source, '--redact', '-f', format]);
      expect(status).toBe(0);
      expect(stdout).toContain('session:*');
      expect(stdout + stderr).not.toMatch(/secret|7654\d{3}\b|site:name/);
    },
  );

  it('is no binary name either, and every figure stays', async () => {
    const binary = write(`SET "\\xff\\xfesecret" ${'v'.repeat(200)}\n`);
    const [plain, redacted] = [
      await runJson(['analyze', source, binary]),
      await runJson(['analyze', source, binary, '--redact']),
    ];
    expect(JSON.stringify(plain)).toContain('keyBase64');
    expect(JSON.stringify(redacted)).not.toMatch(/keyBase64|secret/);
    expect(redacted.totals).toEqual(plain.totals);
    expect(sum(redacted.patterns, 'allocated')).toBe(plain.totals.allocated);
  });

  it('still compares equal to its source once redacted', async () => {
    const { patterns } = await runJson(['diff', await save(source, '--redact'), source]);
    expect(patterns.map(({ pattern, status }) => [pattern, status])).toEqual([
      ['(other)', 'same'],
      ['session:*', 'same'],
    ]);
  });
});
