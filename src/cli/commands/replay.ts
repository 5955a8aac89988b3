/** `replay`: runs writes in the engine, and reports what they cost. */
import path from 'node:path';
import { type Command, Option } from 'commander';
import { Analyzer } from '../../analysis/analyzer.js';
import { reportOf } from '../../analysis/merge.js';
import type { Report } from '../../analysis/report.js';
import type { ReplayFacts, TraceRow } from '../../analysis/trace.js';
import { AnatomyError } from '../../base/error.js';
import { checkOutput, isStdout, withOutput } from '../../base/output.js';
import { saveDump } from '../../engine/dump-save.js';
import type { Engine } from '../../engine/engine.js';
import { serverSections } from '../../report/analysis.js';
import { renderJson } from '../../report/json.js';
import { replayDocument, replaySections } from '../../report/replay.js';
import { openEngine } from '../../sources/open.js';
import { REPORT_FORMATS, type ReportFlags } from '../emit-report.js';
import { addOptionGroup, addPatternOptions, type PatternFlags } from '../filter-options.js';
import { examples } from '../help.js';
import { addOutputOptions, emit, emitDocument, isReadElsewhere, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { addFileSourceOptions, type SourceFlags, sourceOptionsOf } from '../source-options.js';
import { traceInto } from '../trace-rows.js';

interface Flags extends SourceFlags, PatternFlags, ReportFlags {
  readonly trace?: boolean;
  readonly match?: string;
  readonly save?: string;
  readonly duringFork?: boolean;
}

export function define(command: Command): void {
  command
    .description('Run writes in the engine, one source after another, and report what they cost.')
    .argument('<source...>', 'scripts, append-only files, MONITOR logs, datasets, or a dump to start from');
  addOptionGroup(command, 'Replay:', [
    new Option('--trace', 'list each turning point, with its command and its cost in bytes'),
    new Option('--match <glob>', 'trace only the keys that match').implies({ trace: true }),
    new Option('--save <file>', 'write a dump that the target server loads'),
    new Option('--during-fork', 'run as while a child process saves, when tables put off resizing'),
  ]);
  addPatternOptions(addOutputOptions(command, REPORT_FORMATS));
  addFileSourceOptions(command).action(run);
  examples(command, {
    'Which write makes this data jump in size?': 'replay seed.redis --trace',
    "What will tomorrow's import add to today's data?": 'replay dump.rdb import.resp',
    'Turn a table into a dump': "replay users.csv --as hash --key 'user:{id}' --save users.rdb",
  });
}

function checkSave({ save, output, config }: Flags, names: readonly string[]): void {
  if (save === undefined) return;
  if (isStdout(save))
    throw new AnatomyError('--save takes the name of a file, since the report goes to standard output.');
  if (output !== undefined && path.resolve(output) === path.resolve(save)) {
    throw new AnatomyError(`--save and --output both name ${save}. Give each a file of its own.`);
  }
  checkOutput(save, [...names, config ?? []].flat());
}

function save(engine: Engine, file: string): Promise<ReplayFacts['saved']> {
  return withOutput(file, (write) =>
    withProgress(async (breathe) => {
      let bytes = 0;
      const counted = (piece: Uint8Array): void => {
        bytes += piece.length;
        write(piece);
      };
      for (const _ of saveDump(engine, counted)) await breathe({ unit: 'bytes', done: bytes, total: null });
      return { file, bytes };
    }),
  );
}

async function emitReplay(flags: Flags, report: Report, facts: ReplayFacts, trace: TraceRow[] | null): Promise<void> {
  warn(report.warnings);
  if (flags.format === 'json') return emit(flags, renderJson({ ...report, replay: facts, trace: trace ?? undefined }));
  if (flags.format === 'html') {
    const { renderReportPage } = await import('../../report/html/report-page.js');
    return emit(flags, renderReportPage(report, [...serverSections(report), ...replaySections(facts, trace)]));
  }
  return emitDocument(flags, replayDocument(report, facts, trace, { withWarnings: isReadElsewhere(flags) }));
}

async function run(names: string[], flags: Flags): Promise<void> {
  checkSave(flags, names);
  const trace: TraceRow[] | null = flags.trace ? [] : null;
  const replay = await openEngine(names, {
    ...sourceOptionsOf(flags),
    duringFork: flags.duringFork,
    trace: trace === null ? undefined : traceInto(trace, flags.match),
  });
  await withProgress((breathe) => replay.run(breathe));
  const options = { patterns: flags.pattern, separator: flags.separator };
  const analyzer = new Analyzer(options, replay);
  const summary = await withProgress((breathe) => replay.scan(analyzer.visit, { breathe, alsoFor: analyzer.alsoFor }));
  const { commands, rejected, rejections } = replay.tally;
  const saved = flags.save === undefined ? null : await save(replay.engine, flags.save);
  await emitReplay(
    flags,
    reportOf([analyzer.finish(summary)], options),
    { commands, rejected, rejections, saved },
    trace,
  );
}
