/** `analyze`, `diff` and `check` as functions. Each gives what the command prints as JSON. */
import type { Budgets, CheckResult } from '../analysis/budgets/budget.js';
import type { Plan } from '../analysis/budgets/plan.js';
import type { Diff } from '../analysis/diff.js';
import type { Report } from '../analysis/report.js';
import { redact } from '../analysis/saved/redact.js';
import { analyzeSources, type FleetOptions } from '../fleet/analyze.js';
import { diffSources } from '../fleet/compare.js';
import {
  type AnalyzeOptions,
  analysisOptionsOf,
  namesOf,
  type Options,
  type Sources,
  sourceOptionsOf,
} from './options.js';

function fleetOptionsOf(options: AnalyzeOptions): FleetOptions {
  return { source: sourceOptionsOf(options), analysis: analysisOptionsOf(options), threads: options.threads };
}

/** One report for all the sources. `JSON.stringify` of it is a saved report. */
export async function analyze(sources: Sources, options: AnalyzeOptions = {}): Promise<Report> {
  const report = await analyzeSources(namesOf(sources), fleetOptionsOf(options));
  return options.redact ? redact(report) : report;
}

export async function diff(before: string, after: string, options: AnalyzeOptions = {}): Promise<Diff> {
  const [first, second] = namesOf([before, after]);
  return diffSources(first, second, { ...fleetOptionsOf(options), redact: options.redact });
}

/** @internal */
export async function planFor(budgets: Budgets | string): Promise<Plan> {
  if (typeof budgets === 'string') return (await import('../analysis/budgets/budget-file.js')).readBudgetFile(budgets);
  return (await import('../analysis/budgets/plan.js')).planBudgets(budgets);
}

/** `budgets` is the path of a budget file, or what such a file holds. A budget that fails is no error. */
export async function checkBudgets(
  sources: Sources,
  budgets: Budgets | string,
  options: Options = {},
): Promise<CheckResult> {
  const { checkSources } = await import('../fleet/check.js');
  return checkSources(namesOf(sources), await planFor(budgets), sourceOptionsOf(options));
}
