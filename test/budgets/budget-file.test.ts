import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseBudgetFile, readBudgetFile } from '../../src/analysis/budgets/budget-file.js';
import { jsonSchema } from '../../src/analysis/budgets/schema.js';
import { ROOT } from '../support/cli.js';
import { SAVED_FORMS, scratchFiles } from '../support/files.js';

const write = scratchFiles();
const YAML = "budgets:\n  - match: 'café:*'\n    maxTotal: 1.5mb\n    maxKeyCount: 10000\n    requireTtl: true\n";
const MEANING = [{ match: ['café:*'], maxTotal: 1_572_864, maxKeyCount: 10_000, requireTtl: true }];

describe('a budget file', () => {
  it.each(Object.entries(SAVED_FORMS))('is read with %s', (_, save) => {
    expect(readBudgetFile(write(save(YAML))).budgets).toMatchObject(MEANING);
  });

  it.each([
    YAML.replace('1.5mb', '1.5 MiB').replace('10000', '10,000').replace('true', 'Yes'),
    YAML.replace(/^ +/gm, (indent) => '\u00a0'.repeat(indent.length)),
    `\`\`\`yaml\n${YAML.replaceAll(': ', ':\u00a0')}\`\`\`\n`,
    `---\n# ours\n${YAML}`,
    '{\n\t// ours\n\t"budgets": [{ "match": "café:*", "maxTotal": 1572864, "maxKeyCount": 1e4, "requireTtl": true, },],\n}',
  ])('is read as typed: %j', (text) => {
    expect(parseBudgetFile(text, 'b').budgets).toMatchObject(MEANING);
  });

  it.each([
    ['budgets:\n  - match: a\n    maxTotl: 1mb', 'line 3: "maxTotl" is not a rule. Did you mean maxTotal?'],
    ['budgets:\n  - max_key: 1mb', 'line 2: "max_key" is not a rule. Did you mean maxKey?'],
    [
      'maxTotal: 1mb\nbudgets:\n  - maxKey: 1',
      'line 1: "maxTotal" is not a setting of a budget file. It belongs in an entry',
    ],
    ['budgets:\n  - maxKey: 1,5mb', 'line 2: maxKey has "1,5mb", but takes a size'],
    ['budgets:\n  - maxKey:', 'line 2: maxKey has nothing'],
    ['budgets:\n  - maxShare: 0.75', 'line 2: maxShare has "0.75", but takes a percentage'],
    ['budgets:\n  - maxGrowth: 10', 'line 2: maxGrowth has "10"'],
    ['budgets:\n  - requireEncoding: listpak', 'Did you mean listpack?'],
    ['budgets:\n  - maxKey: 1\n  - match: a\n    requireTtl: false', 'line 3: "a" has no rule'],
    ['budgets:\n  - maxKey: 1\n    maxKey: 2', 'line 3: this name is given twice'],
    ['budgets:\n  - match: *:cart\n    maxKey: 1', 'line 2: YAML reads *:cart as a reference'],
    ['budgets:\n  - match: “user:*”\n    maxKey: 1', 'line 2: “user:*” is in curly quotes'],
    ['budgets:\n\t- maxKey: 1', 'line 2: Tabs'],
    ['budgets: []', 'line 1: budgets is empty'],
    ['# nothing', 'line 1: the file holds no budgets'],
    ['{\n"budgets": [\n{"maxKye": 1}]}', 'line 3: "maxKye" is not a rule'],
  ])('refuses %j', (text, cause) => {
    expect(() => parseBudgetFile(text, 'b.yaml')).toThrow(cause);
  });

  it('refuses a code page that it cannot tell, except in a comment', () => {
    const saved = (text) => write(Buffer.from(text.replace('WORD', '\xea\xeb\xfe\xf7'), 'latin1'));
    expect(() => readBudgetFile(saved('budgets:\n  - maxKey: 1\n    match: WORD'))).toThrow(
      'line 3: this is not UTF-8',
    );
    expect(readBudgetFile(saved('# WORD\nbudgets:\n  - maxKey: 1')).budgets).toMatchObject([{ maxKey: 1 }]);
  });

  it('finds its baseline beside itself', () => {
    expect(parseBudgetFile(`baseline: base.json\n${YAML}`, 'ci/b.yaml').baseline).toBe(path.join('ci', 'base.json'));
  });

  it('is described by the schema that ships', () => {
    expect(JSON.parse(fs.readFileSync(`${ROOT}schema/budgets.schema.json`, 'utf8'))).toEqual(jsonSchema());
  });

  it('is documented with an example that is valid, and with every field', () => {
    const page = fs.readFileSync(`${ROOT}docs/budgets.md`, 'utf8');
    expect(parseBudgetFile(/```yaml\n(.*?)```/s.exec(page)[1], 'example').budgets.length).toBeGreaterThan(1);
    const { $schema: _, budgets, ...settings } = jsonSchema().properties;
    for (const field of Object.keys({ ...settings, ...budgets.items.properties }))
      expect(page).toContain(`\`${field}\``);
  });
});
