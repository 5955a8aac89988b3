/** How a command is declared. Each file in commands/ exports one `CommandSet`. */
import type { Since } from '../target/profile.js';
import type { Arguments } from './arguments.js';
import type { Reply } from './reply.js';
import type { Session } from './session.js';

export interface Command {
  /** The number of arguments with the name, or minus the least number, as `COMMAND INFO` gives it. */
  readonly arity: number;
  readonly write?: boolean;
  /** Runs at once inside `MULTI`, where others are queued. */
  readonly immediate?: boolean;
  /** Left out for a command that Redis 3.0 has. */
  readonly since?: Since;
  /**
   * The arguments that are keys, which must share a slot in cluster mode. Only commands that can name several keys
   * give it.
   */
  readonly keys?: (args: Arguments) => Arguments;
  /** Throws a `CommandError` to refuse. */
  run(session: Session, args: Arguments): Reply;
}

/** Commands by their names in upper case. */
export type CommandSet = Readonly<Record<string, Command>>;

export const allKeys = (args: Arguments): Arguments => args.slice(1);
export const twoKeys = (args: Arguments): Arguments => args.slice(1, 3);
