/** What a reader of commands talks to: it runs them in the engine, keeps the tally and moves the clock. */
import { AnatomyError } from '../../base/error.js';
import { plural } from '../../base/figures.js';
import { printable, quote, textOf } from '../../base/text.js';
import type { Arguments } from '../../engine/arguments.js';
import type { Engine } from '../../engine/engine.js';
import { CommandError, type Reply, Unimplemented } from '../../engine/reply.js';
import type { Session } from '../../engine/session.js';
import type { Tally } from './tally.js';

const SHOWN_WORDS = 4;
const SHOWN_BYTES_OF_WORD = 40;
const SHOWN_BYTES_OF_REASON = 200;
/** A short word takes several times its length as a string in an array. */
const PARSED_BYTES_PER_BYTE = 4;
const UNKNOWN_COMMAND = /^ERR unknown command/;
const ECHOED_ARGUMENTS = /, with args beginning with: .*/s;
const PLAIN_WORD = /^[!#-&(-~]+$/;

/** Input that cannot be read past some point. `--partial` keeps what came before it. */
export class DamagedInput extends AnatomyError {}

/** The start of a command, as a person would type it. */
export function showCommand(args: Arguments): string {
  const words = args.slice(0, SHOWN_WORDS).map((word) => {
    if (word.length <= SHOWN_BYTES_OF_WORD && PLAIN_WORD.test(word)) return word;
    return quote(Buffer.from(word, 'latin1'), SHOWN_BYTES_OF_WORD);
  });
  return words.join(' ') + (args.length > SHOWN_WORDS ? ' …' : '');
}

/** One for each file, as each is one client to the server. */
export class Player {
  readonly session: Session;
  /** The command that is running. */
  args: Arguments = [];
  /** The reader sets this to tell where it is. It is asked only when something is to be shown. */
  line: () => number = () => 1;
  /** Whether the input has told its own time. */
  hasClock = false;
  /** A server forgives a cut-off command only at the very end of an append-only file. */
  isContinued = false;
  private queuedLines: number[] = [];

  constructor(
    readonly engine: Engine,
    readonly name: string,
    readonly tally: Tally,
    readonly warn: (warning: string) => void,
    /** To be awaited after each piece of input. */
    readonly breathe: () => Promise<void>,
  ) {
    this.session = engine.openSession();
  }

  place(line: number = this.line()): string {
    return `${this.name}, line ${line}`;
  }

  run(args: Arguments): Reply {
    const { queued } = this.session;
    this.args = args;
    this.tally.commands++;
    const reply = this.engine.execute(this.session, args);
    if (reply instanceof CommandError) this.count(reply, args, this.line);
    if (queued !== null) this.followTransaction(queued, reply);
    return reply;
  }

  /** Tells of `bytes` more input. A command or a row that is not yet whole takes memory, as keys do. */
  hasRead(bytes: number): Promise<void> {
    this.engine.guard.spend(bytes * PARSED_BYTES_PER_BYTE);
    return this.breathe();
  }

  /** Counts a line or a row that makes no command. */
  reject(shown: string, reason: string, subject = 'the line'): void {
    this.tally.commands++;
    this.tally.reject(reason, () => ({ place: this.place(), command: shown, subject }));
  }

  /** The first time that an input states replaces the default clock. After that the clock only goes forward. */
  setClock(now: number): void {
    if (!this.hasClock) this.engine.now = now;
    this.hasClock = true;
    this.engine.advanceTo(now);
  }

  cutOff(bytes: number): void {
    const fault = `${this.place()}: the last command is cut off after ${plural(bytes, 'byte')}`;
    if (this.isContinued) throw new DamagedInput(`${fault}, though later parts of the append-only file follow.`);
    this.warn(`${fault}, and was left out.`);
  }

  finish(): void {
    if (this.session.queued === null) return;
    this.warn(
      `${this.name} ends inside a MULTI. The commands since then were not run, as a server would not run them.`,
    );
  }

  /** A queued command fails only at EXEC, in an array, and is shown with its own line. */
  private followTransaction(queued: readonly Arguments[], reply: Reply): void {
    if (this.session.queued !== null) {
      if (this.queuedLines.length < this.session.queued.length) this.queuedLines.push(this.line());
      return;
    }
    const lines = this.queuedLines;
    this.queuedLines = [];
    if (!Array.isArray(reply)) return;
    for (const [at, each] of reply.entries()) {
      if (each instanceof CommandError) this.count(each, queued[at], () => lines[at]);
    }
  }

  private count(error: CommandError, args: Arguments, line: () => number): void {
    if (error instanceof Unimplemented) {
      this.tally.miss(error.command, () => this.place(line()));
      return;
    }
    const message = error.message.slice(0, SHOWN_BYTES_OF_REASON).replace(ECHOED_ARGUMENTS, '');
    const reason = printable(textOf(Buffer.from(message, 'latin1'))).trimEnd();
    this.tally.reject(reason, () => {
      // The first argument is a key or a subcommand, unless we do not know the command.
      const named = args.slice(0, UNKNOWN_COMMAND.test(message) ? 1 : 2);
      return { place: this.place(line()), command: showCommand(args), subject: showCommand(named) };
    });
  }
}
