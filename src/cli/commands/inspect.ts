/** `inspect`: one key's allocations and bytes. */
import fs from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { AnatomyError } from '../../base/error.js';
import { DEPTHS, inspectKey } from '../../inspect/inspect.js';
import type { Inspection } from '../../inspect/inspection.js';
import { isLiveUrl } from '../../sources/live/address.js';
import { findKey, spellingsOf } from '../../sources/one-key/find.js';
import { REPORT_FORMATS } from '../emit-report.js';
import { addOptionGroup } from '../filter-options.js';
import { examples } from '../help.js';
import { withLiveSource } from '../live-options.js';
import { addOutputOptions, emit, isReadElsewhere, type OutputFlags, terminalFor, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { addSourceOptions, type SourceFlags, sourceNamesOf, sourceOptionsOf } from '../source-options.js';

interface Flags extends SourceFlags, OutputFlags<(typeof REPORT_FORMATS)[number]> {
  readonly db?: number;
  readonly all?: boolean;
}

const DEPTH_OF_FORMAT = { table: DEPTHS.brief, markdown: DEPTHS.brief, html: DEPTHS.page, json: DEPTHS.data };

function parseDatabase(text: string): number {
  if (/^(db)?\d{1,10}$/.test(text)) return Number(text.replace('db', ''));
  throw new InvalidArgumentError('It takes the number of one database.');
}

export function define(command: Command): void {
  command
    .description('Show why one key has its encoding, what it allocates, and every byte of that.')
    .usage('[options] <source> <key>')
    .argument('[source]', 'a dump, a script, a dataset, - or a redis:// URL')
    .argument('[key]', "its name, with redis-cli's escapes for bytes that are not text: 'id:\\xff'");
  addOptionGroup(addOutputOptions(command, REPORT_FORMATS), 'Output:', [
    new Option('--db <n>', 'the database (the first that has the key)').argParser(parseDatabase),
    new Option('--all', 'unfold long values and repeated allocations'),
  ]);
  addSourceOptions(command).action(run);
  examples(command, {
    'Why does this key cost so much?': 'inspect dump.rdb user:1000',
    'The same key on another release': 'inspect dump.rdb user:1000 --server valkey-9.0',
    'A live key, as a page': 'inspect redis://localhost:6379 cart:42 -o cart.html',
    'What does one write make?': "echo 'SADD s 1 2 70000' | redis-anatomy inspect - s",
  });
}

async function render(inspection: Inspection, flags: Flags): Promise<string> {
  if (flags.format === 'json') return (await import('../../report/json.js')).renderJson(inspection);
  if (flags.format === 'html') return (await import('../../report/inspect/page.js')).inspectionPage(inspection);
  if (flags.format === 'markdown')
    return (await import('../../report/inspect/markdown.js')).inspectionMarkdown(inspection);
  const { inspectionForTerminal } = await import('../../report/inspect/terminal.js');
  return inspectionForTerminal(inspection, terminalFor(flags.output), isReadElsewhere(flags));
}

async function run(first: string | undefined, second: string | undefined, flags: Flags): Promise<void> {
  // With redis-cli's flags for a server, the key is the only argument.
  const positionals = [first, second].filter((word) => word !== undefined);
  const key = positionals.pop();
  if (key === undefined || withLiveSource(positionals, flags).length !== 1) {
    throw new AnatomyError('Name one source and one key, such as: redis-anatomy inspect dump.rdb user:1000');
  }
  if (flags.sample !== undefined || flags.resume !== undefined)
    throw new AnatomyError('--sample and --resume are for scans, not for one key.');
  const [source] = sourceNamesOf(positionals, flags);
  if (source !== '-' && !isLiveUrl(source) && !fs.existsSync(source) && fs.existsSync(key)) {
    throw new AnatomyError('The source comes before the key, such as: redis-anatomy inspect dump.rdb user:1000');
  }
  const query = { ...sourceOptionsOf(flags), names: spellingsOf(key), db: flags.db };
  const found = await withProgress((breathe) => findKey(source, { ...query, breathe }));
  const inspection = inspectKey(found, flags.all ? DEPTHS.all : DEPTH_OF_FORMAT[flags.format]);
  warn(inspection.warnings);
  await emit(flags, await render(inspection, flags));
}
