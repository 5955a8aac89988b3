/** What `analyze` and `bigkeys` have in common: the flags of a scan, and the report that they make. */
import { type Command, Option } from 'commander';
import type { AnalysisOptions } from '../analysis/options.js';
import type { Report } from '../analysis/report.js';
import { checkOutput } from '../base/output.js';
import { analyzeSources } from '../fleet/analyze.js';
import { expandSources } from '../sources/open.js';
import type { ReportFlags } from './emit-report.js';
import { addFilterOptions, addOptionGroup, type FilterFlags, filterOf, wholeNumber } from './filter-options.js';
import { withProgress } from './progress.js';
import { addSourceOptions, type SourceFlags, sourceNamesOf, sourceOptionsOf } from './source-options.js';

export interface AnalysisFlags extends SourceFlags, FilterFlags, ReportFlags {
  readonly redact?: boolean;
  readonly threads?: number;
}

export const MOST_LISTED = 100_000;
export const MOST_THREADS = 256;

export const topOption = (description: string): Option =>
  new Option('--top <n>', description).argParser(wholeNumber(1, MOST_LISTED));

/** `top` describes `--top`. */
export function addAnalysisOptions(command: Command, top: string): Command {
  addOptionGroup(command, 'Output:', [topOption(top), new Option('--redact', 'leave the names of keys out')]);
  return addScanOptions(command);
}

export function addScanOptions(command: Command): Command {
  addSourceOptions(addFilterOptions(command));
  return addOptionGroup(command, 'Reading:', [
    new Option('--threads <n>', 'how many to read files on (one a core)').argParser(wholeNumber(1, MOST_THREADS)),
  ]);
}

/** `largest` is how many keys of each type matter, where no others do. A live scan then passes over the rest quickly. */
export async function reportFor(
  positionals: readonly string[],
  flags: AnalysisFlags,
  options: AnalysisOptions,
  largest?: number,
): Promise<Report> {
  const given = sourceOptionsOf(flags);
  const source = { ...given, live: { ...given.live, top: largest } };
  const names = await expandSources(sourceNamesOf(positionals, flags), source);
  checkOutput(flags.output, names);
  const analysis = { ...options, filter: filterOf(flags) };
  const report = await withProgress((breathe) =>
    analyzeSources(names, { source, analysis, threads: flags.threads, breathe }),
  );
  return flags.redact ? (await import('../analysis/saved/redact.js')).redact(report) : report;
}
