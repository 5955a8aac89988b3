/** `keys`: one row per key. */
import { type Command, Option } from 'commander';
import { filtered } from '../../analysis/filter.js';
import { AnatomyError } from '../../base/error.js';
import { checkOutput, isStdout, type Write, withOutput } from '../../base/output.js';
import type { ScanSummary } from '../../memory/scan-summary.js';
import { rowCaveats } from '../../report/caveats.js';
import type { RowOptions, RowWriter } from '../../report/rows/columns.js';
import { expandSources, openSource } from '../../sources/open.js';
import { addFilterOptions, type FilterFlags, filterOf } from '../filter-options.js';
import { examples } from '../help.js';
import { addOutputOptions, type OutputFlags, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { addSourceOptions, type SourceFlags, sourceNamesOf, sourceOptionsOf } from '../source-options.js';

type WriterClass = new (write: Write, options: RowOptions) => RowWriter;

const WRITERS = {
  ndjson: async () => (await import('../../report/rows/ndjson.js')).NdjsonWriter,
  csv: async () => (await import('../../report/rows/csv.js')).CsvWriter,
  parquet: async () => (await import('../../report/rows/parquet.js')).ParquetRowWriter,
  rdbtools: async () => (await import('../../report/rows/csv.js')).RdbToolsWriter,
} satisfies Record<string, () => Promise<WriterClass>>;

interface Flags extends SourceFlags, FilterFlags, OutputFlags<keyof typeof WRITERS> {
  readonly serialize?: boolean;
  readonly largest?: boolean;
}

export function define(command: Command): void {
  command
    .description('Write one row per key, with its type, encoding, length, expiry and memory.')
    .argument('[source...]', 'dumps, scripts, datasets, folders, - or redis:// URLs');
  addOutputOptions(command, Object.keys(WRITERS));
  command.addOption(
    new Option('--largest', 'add largestElement to CSV, as the other formats have it').helpGroup('Output:'),
  );
  command.addOption(new Option('--serialize', 'add serializedLength and dumpSha1').helpGroup('Output:'));
  addSourceOptions(addFilterOptions(command)).action(run);
  examples(command, {
    'Every key, for a spreadsheet': 'keys dump.rdb -o keys.csv',
    'Big hashes that never expire': 'keys dump.rdb --type hash --min-size 1mb --ttl none',
    'A whole fleet, for DuckDB': 'keys dumps/ -o keys.parquet',
    'For a script that reads redis-rdb-tools': 'keys dump.rdb --format rdbtools',
  });
}

async function run(positionals: string[], flags: Flags): Promise<void> {
  const { serialize = false, output } = flags;
  const onScreen = isStdout(output) && process.stdout.isTTY === true;
  if (onScreen && flags.format === 'parquet') throw new AnatomyError('Parquet is binary. Add --output keys.parquet.');
  const options = sourceOptionsOf(flags);
  const names = await expandSources(sourceNamesOf(positionals, flags), options);
  checkOutput(output, names);
  const Writer: WriterClass = await WRITERS[flags.format]();
  const summaries: ScanSummary[] = [];
  await withOutput(output, async (write) => {
    const writer = new Writer(write, {
      serialize,
      largest: flags.largest ?? flags.format !== 'csv',
      nameSources: names.length > 1,
    });
    for (const name of names) {
      const source = await openSource(name, options);
      const visit = filtered(filterOf(flags), source, (record) => writer.add(record, source.name));
      summaries.push(await withProgress((breathe) => source.scan(visit, { serialize, breathe }), !onScreen));
    }
    writer.finish();
  });
  warn(rowCaveats(summaries));
}
