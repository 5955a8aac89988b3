/** The engine for a test: commands go in as they would to a client, and sizes come out as a real server has them. */
import { Analyzer } from '../analysis/analyzer.js';
import type { Budgets, CheckResult } from '../analysis/budgets/budget.js';
import { type KeyRow, rowOf } from '../analysis/key-row.js';
import type { AnalysisOptions } from '../analysis/options.js';
import type { Report } from '../analysis/report.js';
import { AnatomyError } from '../base/error.js';
import { printable } from '../base/text.js';
import { RecordFiller } from '../engine/records.js';
import { Aggregate, CommandError, type Reply as EngineReply } from '../engine/reply.js';
import { openEngine } from '../sources/open.js';
import type { Source } from '../sources/source.js';
import { checkOptions } from './check-options.js';
import { type Options, type Sources, sourceOptionsOf } from './options.js';
import { planFor } from './reports.js';

/** Text is written as UTF-8. */
type Argument = string | number | bigint | Uint8Array;

/** As a RESP2 client gives it, with text read as UTF-8. An integer beyond 2^53 is a bigint. */
export type Reply = string | number | bigint | null | Reply[];

export interface Engine {
  /** Runs one command. Throws an `AnatomyError` where the server would refuse it, or where it is not implemented. */
  call(command: string, ...args: Argument[]): Reply;
  /** What a key of the selected database costs at this moment, or null if there is no such key. */
  key(name: string | Uint8Array): KeyRow | null;
  /** Moves the clock forward, so that keys expire. It stands still otherwise. */
  advance(milliseconds: number): void;
  analyze(options?: AnalysisOptions): Promise<Report>;
  /** `budgets` is the path of a budget file, or what such a file holds. */
  checkBudgets(budgets: Budgets | string): Promise<CheckResult>;
}

/** What reports call it. */
const NAME = 'engine';

/** The engine's strings have one character for each byte. */
function bytesOf(argument: Argument): string {
  if (argument === undefined || argument === null || (typeof argument === 'object' && !ArrayBuffer.isView(argument))) {
    throw new AnatomyError('An argument of a command must be a string, a number or bytes.');
  }
  return (typeof argument === 'object' ? Buffer.from(argument) : Buffer.from(String(argument))).toString('latin1');
}

const decode = (bytes: string): string => Buffer.from(bytes, 'latin1').toString();

function plain(reply: EngineReply): Reply {
  if (typeof reply === 'string') return decode(reply);
  if (typeof reply !== 'object' || reply === null) return reply;
  if (reply instanceof CommandError) throw new AnatomyError(printable(decode(reply.message)));
  if (reply instanceof Aggregate) return reply.kind === 'missing' ? null : reply.items.map(plain);
  return 'text' in reply ? decode(reply.text) : reply.map(plain);
}

/** An empty server, or one that has loaded the dumps and run the scripts of `load`. */
export async function createEngine(options: Options & { readonly load?: Sources } = {}): Promise<Engine> {
  const sourceOptions = sourceOptionsOf(options);
  const replay = await openEngine([options.load ?? []].flat(), sourceOptions);
  await replay.run();
  const { engine } = replay;
  const session = engine.openSession();
  /** The keys as they are now, under the settings and the clock of this moment. */
  const snapshot = (): Source => ({
    name: NAME,
    target: engine.target,
    now: engine.now,
    scan: async (visit, scanOptions) => ({ ...(await replay.scan(visit, scanOptions)), name: NAME }),
  });
  return {
    call: (command, ...args) => plain(engine.execute(session, [command, ...args].map(bytesOf))),
    key(name) {
      const key = bytesOf(name);
      const stored = session.db.inspect(key);
      return stored ? rowOf(new RecordFiller(engine).fill(session.dbIndex, key, stored)) : null;
    },
    advance(milliseconds) {
      if (!(Number.isSafeInteger(milliseconds) && milliseconds >= 0)) {
        throw new AnatomyError('The clock moves forward by a whole number of milliseconds.');
      }
      engine.advanceTo(engine.now + milliseconds);
    },
    async analyze(analysis = {}) {
      checkOptions(analysis);
      const source = snapshot();
      const analyzer = new Analyzer(analysis, source);
      return analyzer.finish(await source.scan(analyzer.visit, { alsoFor: analyzer.alsoFor }));
    },
    async checkBudgets(budgets) {
      const { checkOpened } = await import('../fleet/check.js');
      return checkOpened(snapshot(), await planFor(budgets), sourceOptions);
    },
  };
}
