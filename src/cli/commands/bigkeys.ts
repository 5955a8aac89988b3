/** `bigkeys`: the top keys of each type. */
import { type Command, Option } from 'commander';
import { isFiltering } from '../../analysis/filter.js';
import { bigKeysDocument, bigKeysJson, RANKINGS, type Ranking } from '../../report/big-keys.js';
import { renderJson } from '../../report/json.js';
import { type AnalysisFlags, addAnalysisOptions, reportFor } from '../analysis-options.js';
import { REPORT_FORMATS } from '../emit-report.js';
import { addOptionGroup, filterOf } from '../filter-options.js';
import { examples } from '../help.js';
import { addOutputOptions, emit, emitDocument, isReadElsewhere, warn } from '../output.js';

interface Flags extends AnalysisFlags {
  readonly by: Ranking;
}

const DEFAULT_PER_TYPE = 5;

export function define(command: Command): void {
  command
    .description('List the top keys of each type, by memory or by length.')
    .argument('[source...]', 'dumps, scripts, datasets, folders, - or redis:// URLs');
  addOptionGroup(addOutputOptions(command, REPORT_FORMATS), 'Output:', [
    new Option('--by <figure>', 'what to rank by').choices(Object.keys(RANKINGS)).default('memory'),
  ]);
  addAnalysisOptions(command, `how many keys of each type (${DEFAULT_PER_TYPE})`).action(run);
  examples(command, {
    'The biggest keys of each type': 'bigkeys dump.rdb',
    'The 20 hashes with the most fields': 'bigkeys dump.rdb --type hash --by length --top 20',
    'A whole cluster, read from its replicas': 'bigkeys redis://10.0.0.1:6379 --replicas',
  });
}

async function run(positionals: string[], flags: Flags): Promise<void> {
  const { by, top = DEFAULT_PER_TYPE } = flags;
  const largest = by === 'memory' && !isFiltering(filterOf(flags)) ? top : undefined;
  const report = await reportFor(positionals, flags, { top: 0, topPerType: top }, largest);
  warn(report.warnings);
  if (flags.format === 'json') return emit(flags, renderJson(bigKeysJson(report, by)));
  return emitDocument(flags, bigKeysDocument(report, by, { withWarnings: isReadElsewhere(flags) }));
}
