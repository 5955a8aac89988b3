/** Reads sources for a check: every key goes to the report and to the tally of each budget that it belongs to. */

import { Analyzer } from '../analysis/analyzer.js';
import type { CheckResult } from '../analysis/budgets/budget.js';
import { checkMeasurements } from '../analysis/budgets/check.js';
import type { Measurement } from '../analysis/budgets/evidence.js';
import type { Plan } from '../analysis/budgets/plan.js';
import { tallyOfReport } from '../analysis/budgets/saved-tally.js';
import { KeyTally } from '../analysis/budgets/tally.js';
import { filtered } from '../analysis/filter.js';
import { AnatomyError } from '../base/error.js';
import { weightOfSample } from '../memory/live-facts.js';
import { expandSources, openSourceOrReport } from '../sources/open.js';
import type { SourceOptions } from '../sources/options.js';
import type { ScanOptions, Source } from '../sources/source.js';
import { reportFromSaved } from './saved-source.js';

type Breathe = ScanOptions['breathe'];

async function measureSource(source: Source, plan: Plan, breathe?: Breathe): Promise<Measurement> {
  const analyzer = new Analyzer({}, source);
  const tallies = plan.budgets.map((budget) => new KeyTally(budget));
  const counters = tallies.map((tally, at) =>
    filtered(plan.budgets[at].scope, source, (record) => tally.addRecord(record)),
  );
  const summary = await source.scan(
    (record) => {
      analyzer.visit(record);
      for (const count of counters) count(record);
    },
    { breathe, alsoFor: analyzer.alsoFor },
  );
  const weight = weightOfSample(summary.live?.sample);
  if (weight !== null) for (const tally of tallies) tally.extrapolate(weight);
  return { report: analyzer.finish(summary), tallies };
}

async function measure(
  names: readonly string[],
  plan: Plan,
  options: SourceOptions,
  breathe: Breathe,
): Promise<Measurement[]> {
  const measurements: Measurement[] = [];
  for (const name of await expandSources(names, options)) {
    const source = await openSourceOrReport(name, options);
    if ('savedReport' in source) {
      const report = reportFromSaved(source, options);
      measurements.push({ report, tallies: plan.budgets.map((budget) => tallyOfReport(report, budget)) });
    } else measurements.push(await measureSource(source, plan, breathe));
  }
  return measurements;
}

/** Nothing where no budget asks for growth. */
async function measureBaseline(plan: Plan, options: SourceOptions, breathe?: Breathe): Promise<Measurement[]> {
  const growth = plan.budgets.flatMap((budget) => budget.rules).find(({ rule }) => rule === 'maxGrowth');
  if (!growth) return [];
  if (plan.baseline !== undefined) return measure([plan.baseline], plan, options, breathe);
  throw new AnatomyError(
    `${growth.line === null ? '' : `${plan.file}, line ${growth.line}: `}maxGrowth needs a baseline. Save one with ` +
      '"analyze --format json", and name it in "baseline" or with --baseline.',
  );
}

export async function checkSources(
  names: readonly string[],
  plan: Plan,
  options: SourceOptions,
  breathe?: Breathe,
): Promise<CheckResult> {
  const baselines = await measureBaseline(plan, options, breathe);
  return checkMeasurements(plan, await measure(names, plan, options, breathe), baselines);
}

/** For a source that is open already. `options` are for reading the baseline. */
export async function checkOpened(source: Source, plan: Plan, options: SourceOptions): Promise<CheckResult> {
  const baselines = await measureBaseline(plan, options);
  return checkMeasurements(plan, [await measureSource(source, plan)], baselines);
}
