/** Reads each source once for all scenarios. Only a file of commands is run again, on each scenario's own engine. */

import fs from 'node:fs';
import { targetOf } from '../analysis/advice/adviser.js';
import { Analyzer } from '../analysis/analyzer.js';
import { filtered } from '../analysis/filter.js';
import { commonTarget } from '../analysis/merge.js';
import type { AnalysisOptions } from '../analysis/options.js';
import { type Report, SCHEMA_VERSION } from '../analysis/report.js';
import { BASELINE, isWritten, type Question, resultOf, type Studied } from '../analysis/what-if/answers.js';
import { Scale, type ScaleRule } from '../analysis/what-if/growth.js';
import type { ScenarioResult, Tuning, WhatIf } from '../analysis/what-if/result.js';
import { MOST_SCENARIOS, type Scenario, scenarioTarget } from '../analysis/what-if/scenario.js';
import { UNSIZED_COLUMN } from '../analysis/what-if/study.js';
import { Tuner } from '../analysis/what-if/tuner.js';
import { tuningOf } from '../analysis/what-if/tuning.js';
import { AnatomyError } from '../base/error.js';
import { plural } from '../base/figures.js';
import type { KeyRecord } from '../memory/key-record.js';
import { weightOfSample } from '../memory/live-facts.js';
import { openSource } from '../sources/open.js';
import { nameOf } from '../target/target.js';
import { type FleetOptions, reportsOfSources } from './analyze.js';

export interface WhatIfOptions extends FleetOptions {
  readonly scenarios: readonly Scenario[];
  readonly scale: readonly ScaleRule[];
  readonly tune: boolean;
}

/** How many keys each visited one stands for. */
function weightOf({ sources }: Report): number {
  return weightOfSample(sources[0].live?.sample) ?? 1;
}

class Inquiry {
  readonly scale: Scale | null;
  tuner: Tuner | null = null;
  private readonly analysis: AnalysisOptions;

  constructor(private readonly options: WhatIfOptions) {
    const { analysis = {}, scenarios, scale } = options;
    this.scale = scale.length > 0 ? new Scale(scale) : null;
    const patterns = [...new Set([...(this.scale?.globs ?? []), ...(analysis.patterns ?? [])])];
    this.analysis = { ...analysis, patterns, scenarios, top: 0, topPerType: 0 };
  }

  async study(names: readonly string[]): Promise<Studied[]> {
    const { options, analysis, scale } = this;
    // A tuner and a scale by pattern must see every key themselves, so they stay on this thread.
    const reports = options.tune || scale?.globs.length ? [] : await reportsOfSources(names, { ...options, analysis });
    const studied: Studied[] = [];
    for (const [at, name] of names.entries()) {
      const report = reports[at] ?? (await this.scan(name));
      const scaledDatabases = scale?.endSource(report.sources[0].databases, weightOf(report)) ?? [];
      studied.push({
        report,
        scaledDatabases,
        replays: isWritten(report) ? [report, ...(await this.replay(name, report))] : [],
      });
    }
    return studied;
  }

  private async scan(name: string): Promise<Report> {
    const { options, analysis, scale } = this;
    const source = await openSource(name, options.source);
    const analyzer = new Analyzer(analysis, source);
    if (options.tune) this.tuner ??= new Tuner(source.target);
    const tuning = this.tuner?.watch(source.target);
    const tune = tuning && filtered(analysis.filter, source, tuning.visit);
    const visit = (record: KeyRecord): void => {
      analyzer.visit(record);
      tune?.(record);
      scale?.visit(record);
    };
    const alsoFor = [...analyzer.alsoFor, ...(tuning?.alsoFor ?? [])];
    return analyzer.finish(await source.scan(visit, { breathe: options.breathe, alsoFor }));
  }

  /** Nothing for a pipe, which cannot be read again. */
  private async replay(name: string, report: Report): Promise<Report[]> {
    const { options } = this;
    const stats = name === '-' ? undefined : fs.statSync(name);
    const replays: Report[] = [];
    for (const scenario of stats?.isFile() || stats?.isDirectory() ? options.scenarios : []) {
      const asked = options.source?.target;
      const server = scenario.server ?? report.target.server;
      const target = {
        server,
        allocator: scenario.allocator ?? asked?.allocator,
        config: { ...asked?.config, ...scenario.config },
      };
      const analysis = { ...this.analysis, scenarios: undefined };
      replays.push(
        ...(await reportsOfSources([name], { ...options, source: { ...options.source, target }, analysis })),
      );
    }
    return replays;
  }
}

function warningsOf(studied: readonly Studied[], { scenarios }: WhatIfOptions, scale: Scale | null): string[] {
  const reports = studied.map(({ report }) => report);
  const own = reports.flatMap((report) => report.warnings);
  const rows = reports.flatMap((report) => report.patterns);
  const unsized = rows.reduce((sum, row) => sum + (row.extra[UNSIZED_COLUMN] ?? 0), 0);
  const unmatched = scale?.globs.filter((glob) => !rows.some(({ pattern }) => pattern === glob)) ?? [];
  const ofScenarios = studied.flatMap(({ report, replays }) =>
    scenarios.flatMap((scenario, at) => {
      const warnings = replays[at + 1]?.warnings ?? scenarioTarget(targetOf(report), scenario).warnings;
      return warnings.filter((warning) => !own.includes(warning)).map((warning) => `${scenario.name}: ${warning}`);
    }),
  );
  const others = [
    ...reports.flatMap(({ sources: [{ partial }] }) => (partial === null ? [] : [`The result is partial. ${partial}`])),
    ...reports.flatMap(({ sources: [{ leftOut }] }) =>
      leftOut.map(({ keys, reason }) => `Left out of every scenario: ${plural(keys, 'key')}: ${reason}.`),
    ),
    ...(unsized > 0
      ? [`${plural(unsized, 'key')} could not be read, and keep their present size in every scenario.`]
      : []),
    ...unmatched.map((glob) => `--scale: no key matches ${glob}.`),
  ];
  return [...new Set([...own, ...ofScenarios, ...others])];
}

function tunedScenario(baseline: ScenarioResult, tuner: Tuner, tuning: Tuning, converted: number): ScenarioResult {
  const { totals } = baseline.afterRestart;
  const config = Object.fromEntries(tuning.lines.map((line) => line.split(' ')));
  const answer = {
    totals: {
      ...totals,
      memoryUsage: null,
      allocated: totals.allocated + tuning.change,
      usedMemory: tuning.usedMemory,
    },
    change: tuning.change,
    keyspaceTablesChange: 0,
    keysChangingEncoding: converted,
    patterns: [],
  };
  const target = { ...baseline.target, config: nameOf(scenarioTarget(tuner.target, { config }).target).config };
  return { name: 'tuned', target, ...answer, afterRestart: answer, afresh: null, leftOut: [], nextRehash: [] };
}

/** `names` are single sources, with any folder expanded. */
export async function whatIf(names: readonly string[], options: WhatIfOptions): Promise<WhatIf> {
  if (options.scenarios.length > MOST_SCENARIOS)
    throw new AnatomyError(`One run takes at most ${MOST_SCENARIOS} scenarios.`);
  const inquiry = new Inquiry(options);
  const studied = await inquiry.study(names);
  const { scale, tuner } = inquiry;
  const questions: Question[] = [
    BASELINE,
    ...(scale ? [{ ...BASELINE, scale }] : []),
    ...options.scenarios.map((scenario, at) => ({ scenario, index: at + 1, scale })),
  ];
  const scenarios = questions.map((question) => resultOf(studied, question));
  const reports = studied.map(({ report }) => report);
  let tuning: Tuning | null = null;
  if (tuner !== null) {
    const { converted, ...found } = tuningOf(tuner, {
      usedMemory: scenarios[0].afterRestart.totals.usedMemory,
      weight: weightOf(reports[0]),
    });
    tuning = found;
    if (found.lines.length > 0) scenarios.push(tunedScenario(scenarios[0], tuner, found, converted));
  }
  return {
    schemaVersion: SCHEMA_VERSION,
    sources: reports.map(({ sources }) => sources[0].name),
    target: commonTarget(reports.map(({ target }) => target)),
    partial: reports.some((report) => report.partial),
    incomplete: reports.some((report) => report.incomplete),
    scenarios,
    tuning,
    warnings: warningsOf(studied, options, scale),
  };
}
