/** Holds measurements to a plan. A rule passes only where the evidence shows that it does. */
import { formatBytes, formatPercent, plural } from '../../base/figures.js';
import { didYouMean } from '../../base/suggest.js';
import { reportOf } from '../merge.js';
import type { Report, SourceRow } from '../report.js';
import { describeTarget } from '../target-text.js';
import type { CheckResult, RuleName, RuleResult } from './budget.js';
import { Evidence, type Measurement } from './evidence.js';
import type { Plan } from './plan.js';
import { type Finding, type Obstacle, RULES } from './rules.js';

type Verdict = Omit<RuleResult, 'budget' | 'rule' | 'line'>;

const FINER_REPORT =
  "A saved report has patterns, not keys. Save it with --pattern for this budget's glob, or check the original source.";

function withoutFigure(status: Verdict['status'], message: string, fix: string | null): Verdict {
  return { status, actual: null, limit: null, unit: 'keys', exact: true, message, fix, worstKeys: [] };
}

function statusOf({ figure: { least, most }, limit, isFloor }: Finding): Verdict['status'] {
  if (isFloor ? least >= limit : most <= limit) return 'pass';
  return (isFloor ? most < limit : least > limit) ? 'fail' : 'unknown';
}

function verdictOn(finding: Finding): Verdict {
  const { figure, limit, unit } = finding;
  const status = statusOf(finding);
  const actual = status === 'pass' ? figure.most : figure.least;
  // A figure that is just past its limit would round to the same text.
  const looksEqual = actual !== limit && formatBytes(actual) === formatBytes(limit);
  const format = (amount: number): string =>
    unit === 'bytes' && !looksEqual ? formatBytes(amount) : plural(amount, unit.slice(0, -1));
  const isBound = figure.least !== figure.most;
  const shown = {
    pass: `${isBound ? 'at most ' : ''}${finding.exact ? '' : '~'}${format(actual)}`,
    fail: `${isBound ? 'at least ' : ''}${finding.exact ? '' : '~'}${format(actual)}`,
    unknown: `between ${format(figure.least)} and ${format(figure.most)}`,
  }[status];
  return {
    status,
    actual: status === 'unknown' ? null : actual,
    limit,
    unit,
    exact: finding.exact && !isBound,
    message: finding.say(shown, format(limit)).replace(/^./, (first) => first.toUpperCase()),
    fix: status === 'pass' ? null : status === 'fail' ? finding.fix() : FINER_REPORT,
    worstKeys: status === 'fail' ? finding.worst : [],
  };
}

function verdictOnNoKeys({ budget, report }: Evidence): Verdict {
  if (budget.allowEmpty) return withoutFigure('pass', 'No key matches, which allowEmpty permits.', null);
  const patterns = report.patterns.map((row) => row.pattern).filter((pattern) => !budget.match?.includes(pattern));
  const hint = budget.match ? didYouMean(budget.match[0], patterns) : '';
  const subject = report.totals.keys === 0 ? 'The source holds no keys' : 'No key matches';
  const fix = `Correct the ${report.totals.keys === 0 ? 'source' : 'budget'}, or give the budget allowEmpty: true.${hint}`;
  return withoutFigure('unknown', `${subject}, so nothing was checked.`, fix);
}

function judge<Name extends RuleName>(rule: Name, evidence: Evidence, baseline: Evidence | null): Verdict {
  const keys = evidence.range('keys');
  if (keys.most === 0) return verdictOnNoKeys(evidence);
  const limit = evidence.budget[rule] as NonNullable<Evidence['budget'][Name]>;
  const outcome: Finding | Obstacle =
    keys.least === 0 && !evidence.budget.allowEmpty
      ? { cannot: 'It cannot be told whether any key matches.', fix: FINER_REPORT }
      : RULES[rule](limit, evidence, baseline);
  return 'cannot' in outcome ? withoutFigure('unknown', outcome.cannot, outcome.fix) : verdictOn(outcome);
}

function gapsInSource({ name, partial, incomplete, leftOut, live }: SourceRow): string[] {
  const commands = incomplete.map(({ command }) => command).join(', ');
  const sample = live?.sample;
  const gaps = [
    partial !== null && `was read only in part. ${partial}`,
    commands !== '' && `has commands that are not implemented, so their writes are missing: ${commands}.`,
    ...leftOut.map(({ keys, reason }) => `has ${plural(keys, 'key')} that the target cannot hold (${reason}).`),
    sample &&
      sample.keysMeasured < sample.keysSeen &&
      `was sampled: ${formatPercent(sample.keysMeasured, sample.keysSeen)} of its keys.`,
  ];
  return gaps.flatMap((gap) => (gap ? `${name} ${gap}` : []));
}

/** Whatever keeps a report from standing for all of the data. */
export function gapsIn({ sources, filter }: Report): string[] {
  const filtered = filter ? [`${sources[0].name} was saved with a filter, so it holds only some keys.`] : [];
  return [...filtered, ...sources.flatMap(gapsInSource)];
}

const reportOfAll = (measurements: readonly Measurement[]): Report =>
  reportOf(measurements.map(({ report }) => report));

function baselineWarnings(report: Report, baseline: Report): string[] {
  const [was, is] = [baseline, report].map(({ target }) => describeTarget(target));
  return was === is ? [] : [`The baseline is sized for ${was}, and the source for ${is}. That is part of any growth.`];
}

/** `baselines` is empty where no budget asks for growth. */
export function checkMeasurements(
  plan: Plan,
  measurements: readonly Measurement[],
  baselines: readonly Measurement[],
): CheckResult {
  const report = reportOfAll(measurements);
  const baseline = baselines.length > 0 ? reportOfAll(baselines) : null;
  const ruled = plan.budgets.flatMap(({ name, rules }, at) => {
    const evidence = new Evidence(plan, at, report, measurements);
    const earlier = baseline && new Evidence(plan, at, baseline, baselines);
    return rules.map(({ rule, line }): RuleResult => ({ budget: name, rule, ...judge(rule, evidence, earlier), line }));
  });
  const gaps = [...gapsIn(report), ...(baseline ? gapsIn(baseline).map((gap) => `The baseline ${gap}`) : [])];
  const fix = 'Check a whole source, or accept this one with --allow-incomplete.';
  const unread = (plan.allowIncomplete ? [] : gaps).map(
    (gap): RuleResult => ({ budget: 'source', rule: 'wholeSource', ...withoutFigure('unknown', gap, fix), line: null }),
  );
  const results = [...unread, ...ruled];
  return {
    passed: results.every((result) => result.status === 'pass'),
    target: report.target,
    sources: report.sources.map((source) => source.name),
    budgetFile: plan.file,
    results,
    warnings: [
      ...report.warnings,
      ...(plan.allowIncomplete ? gaps : []),
      ...(baseline ? baselineWarnings(report, baseline) : []),
    ],
  };
}
