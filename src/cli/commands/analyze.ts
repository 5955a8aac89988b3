/** `analyze`: the report. */
import type { Command } from 'commander';
import { type AnalysisFlags, addAnalysisOptions, reportFor } from '../analysis-options.js';
import { emitReport, REPORT_FORMATS } from '../emit-report.js';
import { addPatternOptions, type PatternFlags } from '../filter-options.js';
import { examples } from '../help.js';
import { addOutputOptions } from '../output.js';

type Flags = AnalysisFlags & PatternFlags;

export function define(command: Command): void {
  command
    .description('Report where the memory goes: by pattern, type, encoding, size and TTL, with the biggest keys.')
    .argument('[source...]', 'dumps, scripts, datasets, saved reports, folders, - or redis:// URLs');
  addPatternOptions(addOutputOptions(command, REPORT_FORMATS));
  addAnalysisOptions(command, 'how many patterns and keys to list').action(run);
  examples(command, {
    'A dump, as the server that wrote it holds it': 'analyze dump.rdb',
    'The same data on another server': 'analyze dump.rdb --server valkey-9.0 --config valkey.conf',
    'Straight from a primary, with no file': 'redis-cli --rdb - | redis-anatomy analyze -',
    'Every shard of a cluster, as one page': 'analyze dumps/ -o report.html',
    'Only the sessions that never expire': "analyze dump.rdb --match 'session:*' --ttl none",
  });
}

async function run(positionals: string[], flags: Flags): Promise<void> {
  const { top, pattern: patterns, separator } = flags;
  await emitReport(flags, await reportFor(positionals, flags, { top, patterns, separator }));
}
