/** Reads the two sides of a diff in the same way. */
import { type Diff, diffReports, optionsOf } from '../analysis/diff.js';
import { isFiltering } from '../analysis/filter.js';
import { redact } from '../analysis/saved/redact.js';
import { AnatomyError } from '../base/error.js';
import { analyzeSources, type FleetOptions } from './analyze.js';

export interface CompareOptions extends FleetOptions {
  readonly redact?: boolean;
}

/** A saved report cannot be read again, so what `before` was made with serves for `after` where nothing else is asked. */
export async function diffSources(before: string, after: string, options: CompareOptions = {}): Promise<Diff> {
  if (before === '-' && after === '-') throw new AnatomyError('Only one side can come from standard input.');
  const earlier = await analyzeSources([before], options);
  const { filter, separator, patterns } = options.analysis ?? {};
  const own = optionsOf(earlier);
  const analysis = {
    filter: isFiltering(filter) ? filter : own.filter,
    separator: separator ?? own.separator,
    patterns: patterns ?? own.patterns,
  };
  const later = await analyzeSources([after], { ...options, analysis });
  return options.redact ? diffReports(redact(earlier), redact(later)) : diffReports(earlier, later);
}
