/** `what-if`: other settings, versions and sizes, side by side. */
import { type Command, Option } from 'commander';
import { parseScale, type ScaleRule } from '../../analysis/what-if/growth.js';
import { parseScenario, type Scenario } from '../../analysis/what-if/scenario.js';
import { checkOutput } from '../../base/output.js';
import { whatIf } from '../../fleet/what-if.js';
import { renderJson } from '../../report/json.js';
import { whatIfDocument } from '../../report/what-if/document.js';
import { expandSources } from '../../sources/open.js';
import { type AnalysisFlags, addScanOptions, topOption } from '../analysis-options.js';
import { REPORT_FORMATS } from '../emit-report.js';
import { addOptionGroup, addPatternOptions, filterOf, type PatternFlags } from '../filter-options.js';
import { examples } from '../help.js';
import { addOutputOptions, emit, emitDocument, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { sourceNamesOf, sourceOptionsOf } from '../source-options.js';

interface Flags extends AnalysisFlags, PatternFlags {
  readonly try?: Scenario[];
  readonly tune?: boolean;
  readonly scale?: ScaleRule[];
}

const DEFAULT_PATTERNS = 5;

const repeatable =
  <T>(parse: (text: string) => T) =>
  (text: string, earlier: T[] = []): T[] => [...earlier, parse(text)];

export function define(command: Command): void {
  command
    .description('Size the same data under other settings, servers and allocators, or with more keys.')
    .argument('[source...]', 'dumps, scripts, datasets, folders, - or redis:// URLs');
  addOptionGroup(command, 'Scenarios:', [
    new Option('--try <changes>', 'name=value,… over any setting, server and allocator (repeatable)').argParser(
      repeatable(parseScenario),
    ),
    new Option('--tune', 'draw memory against each threshold, and recommend values'),
    new Option('--scale <factor>', "more keys: 3, or 'session:*=10' (repeatable)").argParser(repeatable(parseScale)),
  ]);
  addPatternOptions(addOutputOptions(command, REPORT_FORMATS));
  addOptionGroup(command, 'Output:', [topOption('how many patterns to list for each scenario')]);
  addScanOptions(command).action(run);
  examples(command, {
    'Two upgrades, side by side': 'what-if dump.rdb --try server=redis-8.6 --try server=valkey-9.0',
    'Two settings at once': "what-if dump.rdb --try 'hash-max-listpack-value=128,zset-max-listpack-entries=512'",
    'Which thresholds are worth raising?': 'what-if dump.rdb --tune',
    'Will ten times the sessions fit?': "what-if dump.rdb --scale 'session:*=10' --set maxmemory=8gb",
  });
}

async function run(positionals: string[], flags: Flags): Promise<void> {
  const { try: scenarios = [], scale = [], tune = false, pattern: patterns, separator, threads } = flags;
  const source = sourceOptionsOf(flags);
  const names = await expandSources(sourceNamesOf(positionals, flags), source);
  checkOutput(flags.output, names);
  const analysis = { filter: filterOf(flags), patterns, separator };
  const result = await withProgress((breathe) =>
    whatIf(names, { source, analysis, threads, breathe, scenarios, scale, tune }),
  );
  warn(result.warnings);
  if (flags.format === 'json') return emit(flags, renderJson(result));
  if (flags.format === 'html')
    return emit(flags, (await import('../../report/html/what-if-page.js')).renderWhatIfPage(result));
  return emitDocument(flags, whatIfDocument(result, flags.top ?? DEFAULT_PATTERNS));
}
