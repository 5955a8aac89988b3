/** `serve`: the engine behind the Redis protocol, and the report of what its clients wrote. */
import { type Command, Option } from 'commander';
import { Analyzer } from '../../analysis/analyzer.js';
import { reportOf } from '../../analysis/merge.js';
import { LOOPBACK, Server } from '../../serve/server.js';
import { HIGHEST_PORT } from '../../sources/live/address.js';
import { openEngine } from '../../sources/open.js';
import { emitReport, REPORT_FORMATS, type ReportFlags } from '../emit-report.js';
import { addPatternOptions, type PatternFlags, wholeNumber } from '../filter-options.js';
import { examples } from '../help.js';
import { addOutputOptions, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { addFileSourceOptions, type SourceFlags, sourceOptionsOf } from '../source-options.js';

type Flags = Omit<SourceFlags, 'port'> & PatternFlags & ReportFlags & { readonly port: number };

/** Not 6379, where an application would take it for the real server and trust it with data. */
const DEFAULT_PORT = 6380;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export function define(command: Command): void {
  command
    .description(`Answer Redis clients on ${LOOPBACK} as any version would, and print the report on Ctrl-C.`)
    .argument('[source...]', 'dumps, scripts, append-only files or datasets to load first')
    .addOption(
      new Option('-p, --port <n>', '0 takes any free port')
        .argParser(wholeNumber(0, HIGHEST_PORT))
        .default(DEFAULT_PORT),
    );
  addPatternOptions(addOutputOptions(command, REPORT_FORMATS));
  addFileSourceOptions(command).action(run);
  examples(command, {
    'Try a version without installing it': 'serve --server valkey-9.0',
    'Browse a dump with redis-cli': 'serve dump.rdb --port 7000',
    "What will an application's seed script cost?": 'serve --server redis-7.2 -o report.html',
  });
}

async function serveUntilStopped(server: Server, port: number): Promise<void> {
  await server.listen(port);
  const stop = (): void => server.stop();
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  const { profile, allocator } = server.engine.target;
  process.stderr.write(
    `Serving as ${profile.name} (${allocator.name}) on ${LOOPBACK}:${server.port}. Nothing is saved.\n` +
      `Connect with: redis-cli -p ${server.port}\nCtrl-C prints the report.\n`,
  );
  try {
    await server.stopped;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
  // The terminal has echoed ^C.
  if (process.stderr.isTTY) process.stderr.write('\n');
}

async function run(names: string[], { port, ...flags }: Flags): Promise<void> {
  const replay = await openEngine(names, { ...sourceOptionsOf(flags), defaultNow: Date.now() });
  await withProgress((breathe) => replay.run(breathe));
  warn(replay.warnings);
  await serveUntilStopped(new Server(replay.engine, replay.tally, (warning) => warn([warning])), port);

  const options = { patterns: flags.pattern, separator: flags.separator };
  const analyzer = new Analyzer(options, replay);
  const summary = await withProgress((breathe) => replay.scan(analyzer.visit, { breathe, alsoFor: analyzer.alsoFor }));
  const report = reportOf([analyzer.finish(summary)], options);
  await emitReport(flags, report);
}
