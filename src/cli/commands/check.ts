/** `check`: hold the data to memory budgets. */
import fs from 'node:fs';
import type { Command } from 'commander';
import type { CheckResult } from '../../analysis/budgets/budget.js';
import { gapsIn } from '../../analysis/budgets/check.js';
import { starterFile } from '../../analysis/budgets/starter.js';
import { AnatomyError } from '../../base/error.js';
import { checkOutput, isStdout } from '../../base/output.js';
import { printable } from '../../base/text.js';
import { analyzeSources } from '../../fleet/analyze.js';
import { checkSources } from '../../fleet/check.js';
import { renderAnnotations } from '../../report/check/annotations.js';
import { checkBlocks } from '../../report/check/blocks.js';
import { renderJunit } from '../../report/check/junit.js';
import { renderJson } from '../../report/json.js';
import { expandSources } from '../../sources/open.js';
import { addBudgetOptions, type BudgetFlags, DEFAULT_FILES, planOf } from '../budget-options.js';
import { examples } from '../help.js';
import { addOutputOptions, emit, emitDocument, type OutputFlags, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { addSourceOptions, type SourceFlags, sourceNamesOf, sourceOptionsOf } from '../source-options.js';

const FORMATS = ['table', 'json', 'markdown', 'junit', 'github', 'html'] as const;
const EXIT_NOT_PASSED = 1;

type Flags = BudgetFlags & SourceFlags & OutputFlags<(typeof FORMATS)[number]>;

export function define(command: Command): void {
  command
    .description('Hold the data to memory budgets. Exits 1 if a rule fails or cannot be checked.')
    .argument('[source...]', 'dumps, scripts, datasets, saved reports, folders, - or redis:// URLs');
  addSourceOptions(addOutputOptions(addBudgetOptions(command), FORMATS)).action((positionals: string[], flags: Flags) =>
    (flags.init ? writeStarter : run)(sourceNamesOf(positionals, flags), flags),
  );
  examples(command, {
    'Write redis-anatomy.yaml from the data as it is': 'check seed.redis --init',
    'Hold the data to it': 'check seed.redis',
    'Two limits, with no file': 'check dump.rdb --max-total 2gb --max-key 10mb',
    'Would ten times the keys still fit?': 'check dump.rdb --max-total 16gb --scale 10',
    'In GitHub Actions': 'check seed.redis --format github',
  });
}

async function writeStarter(names: string[], flags: Flags): Promise<void> {
  const output = flags.output ?? flags.budget ?? DEFAULT_FILES.find(fs.existsSync) ?? DEFAULT_FILES[0];
  if (!isStdout(output) && fs.existsSync(output)) {
    throw new AnatomyError(
      `${output} exists already. Name another file with --budget, or print the budgets with -o -.`,
    );
  }
  checkOutput(output, names);
  const report = await withProgress((breathe) => analyzeSources(names, { source: sourceOptionsOf(flags), breathe }));
  warn([...report.warnings, ...gapsIn(report)]);
  await emit({ output }, starterFile(report, flags.format === 'json' || /\.json$/i.test(output) ? 'json' : 'yaml'));
  if (!isStdout(output))
    process.stderr.write(`Wrote ${printable(output)}. Review it, then run check without --init.\n`);
}

async function write(check: CheckResult, flags: Flags): Promise<void> {
  switch (flags.format) {
    case 'json':
      return emit(flags, renderJson(check));
    case 'junit':
      return emit(flags, renderJunit(check));
    case 'github':
      return emit(flags, renderAnnotations(check, process.env.GITHUB_WORKSPACE ?? '.'));
    case 'html':
      return emit(flags, (await import('../../report/html/check-page.js')).renderCheckPage(check));
    default:
      return emitDocument(flags, checkBlocks(check, flags.format === 'table' ? 'log' : 'comment'));
  }
}

async function run(positionals: string[], flags: Flags): Promise<void> {
  const plan = planOf(flags);
  const options = sourceOptionsOf(flags);
  const names = await expandSources(positionals, options);
  checkOutput(flags.output, [...names, plan.file ?? [], plan.baseline ?? []].flat());
  const check = await withProgress((breathe) => checkSources(names, plan, options, breathe));
  warn(check.warnings);
  if (!check.passed) process.exitCode = EXIT_NOT_PASSED;
  await write(check, flags);
}
