/** A saved report as a source. Its figures are fixed, so whatever was asked for and cannot be had is said. */
import { isFiltering, isSameFilter } from '../analysis/filter.js';
import type { AnalysisOptions } from '../analysis/options.js';
import type { Report } from '../analysis/report.js';
import { parseSavedReport } from '../analysis/saved/parse.js';
import { describeTarget } from '../analysis/target-text.js';
import { AnatomyError } from '../base/error.js';
import type { SavedReportText } from '../sources/open.js';
import type { SourceOptions } from '../sources/options.js';
import { resolveTarget } from '../target/resolve.js';
import { nameOf, type TargetName, type TargetRequest } from '../target/target.js';

function satisfies(saved: TargetName, request: TargetRequest | undefined): boolean {
  const [own, asked] = [undefined, request].map((wanted) => nameOf(resolveTarget(wanted, saved).target));
  return describeTarget(own) === describeTarget(asked);
}

export function reportFromSaved(
  { name, savedReport }: SavedReportText,
  source: SourceOptions,
  { filter, patterns = [], separator, topPerType }: AnalysisOptions = {},
): Report {
  const report = parseSavedReport(savedReport, name);
  if (isFiltering(filter) && !isSameFilter(filter, report.filter)) {
    throw new AnatomyError(`${name} is a saved report, which holds no single keys to filter. Give the dump itself.`);
  }
  const unmet = [
    report.sources.some(({ target }) => !satisfies(target, source.target)) &&
      `are for ${describeTarget(report.target)}`,
    report.sources.some(({ now }) => now !== (source.now ?? now)) && 'keep their own clock',
    separator !== undefined && separator !== report.separator && 'were not split at that --separator',
    patterns.some((given) => !report.patterns.some((row) => row.pattern === given)) && 'lack a row for a --pattern',
    report.types.some((row) => row.biggest.length < Math.min(row.keys, topPerType ?? 0)) &&
      'list fewer keys of each type',
  ].filter(Boolean);
  const warnings = unmet.map((fact) => `${name} is a saved report: its figures ${fact}, whatever is asked for now.`);
  const types = report.types.map((row) => ({
    ...row,
    biggest: row.biggest.slice(0, topPerType),
    longest: row.longest.slice(0, topPerType),
  }));
  return { ...report, types, warnings: [...report.warnings, ...warnings] };
}
