/** `diff`: what grew and what shrank. */
import type { Command } from 'commander';
import { DEFAULT_TOP } from '../../analysis/options.js';
import { AnatomyError } from '../../base/error.js';
import { diffSources } from '../../fleet/compare.js';
import { diffBlocks } from '../../report/diff.js';
import { renderJson } from '../../report/json.js';
import { type AnalysisFlags, addAnalysisOptions } from '../analysis-options.js';
import { REPORT_FORMATS } from '../emit-report.js';
import { addPatternOptions, filterOf, type PatternFlags } from '../filter-options.js';
import { examples } from '../help.js';
import { addOutputOptions, emit, emitDocument, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { sourceNamesOf, sourceOptionsOf } from '../source-options.js';

type Flags = AnalysisFlags & PatternFlags;

export function define(command: Command): void {
  command
    .description('Compare two sources by pattern, type and encoding, and tell more keys from bigger keys.')
    .usage('[options] <before> <after>')
    .argument('[before]', 'a dump, a script, a dataset, a saved report, a folder, - or a redis:// URL')
    .argument('[after]', 'the same, of any kind');
  addPatternOptions(addOutputOptions(command, REPORT_FORMATS));
  addAnalysisOptions(command, 'how many patterns to list').action(run);
  examples(command, {
    'What grew since last night?': 'diff monday.rdb tuesday.rdb',
    'A server now, against a saved report': 'diff baseline.json redis://localhost:6379',
    'As a comment on a pull request': 'diff baseline.json seed.redis --format markdown',
  });
}

async function run(first: string | undefined, second: string | undefined, flags: Flags): Promise<void> {
  const names = sourceNamesOf([first ?? [], second ?? []].flat(), flags);
  if (names.length !== 2) throw new AnatomyError('diff takes two sources: redis-anatomy diff <before> <after>');
  const { pattern: patterns, separator, threads, redact, top = DEFAULT_TOP } = flags;
  const options = { source: sourceOptionsOf(flags), analysis: { filter: filterOf(flags), patterns, separator } };
  const diff = await withProgress((breathe) =>
    diffSources(names[0], names[1], { ...options, threads, redact, breathe }),
  );
  warn(diff.warnings);
  if (flags.format === 'json') return emit(flags, renderJson(diff));
  if (flags.format === 'html')
    return emit(flags, (await import('../../report/html/diff-page.js')).renderDiffPage(diff));
  return emitDocument(flags, diffBlocks(diff, top));
}
