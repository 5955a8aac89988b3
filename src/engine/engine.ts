/** A server without a network: databases, a virtual clock and the command table of one target. */

import { sipHash12 } from '../encodings/siphash.js';
import { offers, type Profile } from '../target/profile.js';
import type { Settings } from '../target/settings.js';
import type { Target } from '../target/target.js';
import { type Arguments, keyword } from './arguments.js';
import type { Command } from './command.js';
import { COMMAND_SETS } from './commands/index.js';
import { Database } from './database.js';
import { wrongArity } from './errors.js';
import { Random } from './random.js';
import { CommandError, type Reply, Unimplemented } from './reply.js';
import type { Runtime } from './runtime.js';
import { Session } from './session.js';
import { Tracer, type TurningPoint } from './tracer.js';

export interface EngineOptions {
  /** The clock at the start, in Unix milliseconds. */
  readonly now: number;
  /** Decides the hash seed, skiplist levels and the picks of `SPOP` and its kin. */
  readonly seed?: number;
  readonly trace?: (point: TurningPoint) => void;
}

export class Engine implements Runtime {
  readonly profile: Profile;
  settings: Settings;
  now: number;
  readonly random: Random;
  readonly tracer: Tracer | null;
  forked = false;
  private readonly hashSeed: Int32Array;
  private readonly databases: Database[] = [];
  private readonly commands = new Map<string, Command>();

  constructor(
    public target: Target,
    options: EngineOptions,
  ) {
    this.profile = target.profile;
    this.settings = target.settings;
    this.now = options.now;
    this.random = new Random(options.seed ?? 0);
    this.hashSeed = Int32Array.from({ length: 4 }, () => this.random.uint32());
    this.tracer = options.trace ? new Tracer(target, options.trace) : null;
    for (const [name, command] of COMMAND_SETS.flatMap((set) => Object.entries(set))) {
      if (command.since === undefined || offers(this.profile, command.since)) this.commands.set(name, command);
    }
  }

  hash(key: string): number {
    return sipHash12(key, this.hashSeed);
  }

  database(index: number): Database {
    this.databases[index] ??= new Database(this, index);
    return this.databases[index];
  }

  openSession(): Session {
    return new Session(this);
  }

  /** Moves the clock forward. An earlier time leaves it where it is. */
  advanceTo(now: number): void {
    this.now = Math.max(this.now, now);
  }

  /** Runs one command. A refusal is returned as a `CommandError`, never thrown. */
  execute(session: Session, args: Arguments): Reply {
    const command = this.commands.get(keyword(args[0]));
    if (command === undefined) return new Unimplemented(keyword(args[0]));
    if (command.arity > 0 ? args.length !== command.arity : args.length < -command.arity) return wrongArity(args[0]);
    try {
      return command.run(session, args);
    } catch (error) {
      if (error instanceof CommandError) return error;
      throw error;
    }
  }
}
