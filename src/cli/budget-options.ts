/** The flags of `check`, and the plan that they and the budget file make together. */
import fs from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { readBudgetFile } from '../analysis/budgets/budget-file.js';
import { type Plan, planBudgets } from '../analysis/budgets/plan.js';
import { readScale } from '../analysis/budgets/schema.js';
import { parseSize } from '../analysis/quantities.js';
import { AnatomyError } from '../base/error.js';
import { addOptionGroup } from './filter-options.js';

export interface BudgetFlags {
  readonly budget?: string;
  readonly maxTotal?: number;
  readonly maxKey?: number;
  readonly maxGrowth?: string;
  readonly baseline?: string;
  readonly scale?: number;
  readonly allowIncomplete?: boolean;
  readonly init?: boolean;
}

export const DEFAULT_FILES = ['redis-anatomy.yaml', 'redis-anatomy.yml', 'redis-anatomy.json'];

function parseScale(text: string): number {
  const scale = readScale(text);
  if (scale === undefined) throw new InvalidArgumentError('It takes a number above 0, such as 3.');
  return scale;
}

export function addBudgetOptions(command: Command): Command {
  const size = (flag: string, description: string): Option =>
    new Option(`${flag} <size>`, description).argParser((text) => parseSize(text, flag));
  return addOptionGroup(command, 'Budgets:', [
    new Option('--budget <file>', `budgets in YAML or JSON (${DEFAULT_FILES[0]}, unless a --max flag is given)`),
    size('--max-total', 'the most memory for the whole dataset, such as 2gb'),
    size('--max-key', 'the most memory for any one key, such as 1mb'),
    new Option('--max-growth <amount>', 'the most growth over the baseline, such as 10% or 5mb'),
    new Option('--baseline <source>', 'the saved report, or other source, that growth is measured from'),
    new Option('--scale <n>', 'judge as if there were n times as many keys').argParser(parseScale),
    new Option('--allow-incomplete', 'only warn of a source that was not read whole'),
    new Option('--init', 'write a budget file that the present data meets, with headroom').conflicts([
      'maxTotal',
      'maxKey',
      'maxGrowth',
      'baseline',
      'scale',
    ]),
  ]);
}

function defaultFile(): string {
  const found = DEFAULT_FILES.find((name) => fs.existsSync(name));
  if (found) return found;
  throw new AnatomyError(
    `There is no ${DEFAULT_FILES[0]} here. Write one with --init, name one with --budget, or give --max-total or --max-key.`,
  );
}

/** Limits that are given as flags are checked beside those of `--budget`. Other flags override the file's settings. */
export function planOf({ budget, maxTotal, maxKey, maxGrowth, baseline, scale, allowIncomplete }: BudgetFlags): Plan {
  const hasLimits = [maxTotal, maxKey, maxGrowth].some((limit) => limit !== undefined);
  const ofFlags = hasLimits ? planBudgets({ budgets: [{ maxTotal, maxKey, maxGrowth }] }) : null;
  const plan = ofFlags && budget === undefined ? ofFlags : readBudgetFile(budget ?? defaultFile());
  const budgets = [...new Set([...plan.budgets, ...(ofFlags?.budgets ?? [])])];
  if (baseline !== undefined && budgets.every((each) => each.maxGrowth === undefined)) {
    throw new AnatomyError('No budget limits growth, so --baseline would not be used. Add --max-growth 10%.');
  }
  return {
    ...plan,
    budgets,
    baseline: baseline ?? plan.baseline,
    scale: scale ?? plan.scale,
    allowIncomplete: allowIncomplete ?? plan.allowIncomplete,
  };
}
