/** A server without a network: databases, a virtual clock and the command table of one target. */
import { keySlot } from '../encodings/key-slot.js';
import { murmur2 } from '../encodings/murmur2.js';
import { sipHash12 } from '../encodings/siphash.js';
import { Meter } from '../memory/meter.js';
import { offers, type Profile } from '../target/profile.js';
import type { Settings } from '../target/settings.js';
import type { Target } from '../target/target.js';
import { type Arguments, keyword } from './arguments.js';
import type { Command, CommandSet } from './command.js';
import { COMMAND_SETS } from './commands/index.js';
import { replyWithout, unknownCommand } from './commands/unimplemented.js';
import { runCron, TICK_MILLISECONDS } from './cron.js';
import { Database } from './database.js';
import { wrongArity } from './errors.js';
import { MemoryGuard } from './memory-guard.js';
import { Serializer } from './payload.js';
import { Random } from './random.js';
import { CommandError, type Reply, Status } from './reply.js';
import type { Runtime } from './runtime.js';
import { Session } from './session.js';
import { Tracer, type TurningPoint } from './tracer.js';

const QUEUED = new Status('QUEUED');
const CROSS_SLOT = new CommandError("CROSSSLOT Keys in request don't hash to the same slot");
/** About what this process spends on keeping one argument, besides its bytes. */
const BYTES_PER_ARGUMENT = 100;

export interface EngineOptions {
  /** The clock at the start, in Unix milliseconds. */
  readonly now: number;
  /** Decides the hash seed, skiplist levels and the picks of `SPOP` and its kin. */
  readonly seed?: number;
  readonly trace?: (point: TurningPoint) => void;
  readonly guard?: MemoryGuard;
}

export class Engine implements Runtime {
  readonly profile: Profile;
  settings: Settings;
  now: number;
  readonly random: Random;
  tracer: Tracer | null;
  readonly guard: MemoryGuard;
  forked = false;
  loading = false;
  /** For whoever sizes one key and reads the result at once. */
  meter: Meter;
  readonly serializer: Serializer;
  /** The keys that the clock has deleted so far. */
  readonly expired = { keys: 0, allocated: 0 };
  /** By name in upper case. */
  readonly commands = new Map<string, Command>();
  private readonly hashSeed: Int32Array;
  private readonly numbered = new Map<number, Database>();
  private lastKey = '';
  private lastHash: number;

  constructor(
    public target: Target,
    options: EngineOptions,
  ) {
    this.profile = target.profile;
    this.settings = target.settings;
    this.meter = new Meter(target);
    this.serializer = new Serializer(target.profile);
    this.now = options.now;
    this.random = new Random(options.seed ?? 0);
    this.hashSeed = Int32Array.from({ length: 4 }, () => this.random.uint32());
    this.lastHash = this.hashAnew(this.lastKey);
    this.tracer = options.trace ? new Tracer(target, options.trace) : null;
    this.guard = options.guard ?? new MemoryGuard();
    for (const set of COMMAND_SETS) this.addCommands(set);
  }

  /** Adds those of the commands that the target has, in place of any of the same name. */
  addCommands(set: CommandSet): void {
    for (const [name, command] of Object.entries(set)) {
      if (command.since === undefined || offers(this.profile, command.since)) this.commands.set(name, command);
    }
  }

  /** Takes new settings. Values that exist stay as they are. */
  retarget(target: Target): void {
    this.target = target;
    this.settings = target.settings;
    this.meter = new Meter(target);
  }

  /** A command hashes its key several times running, so the last answer is kept. */
  hash(key: string): number {
    if (key !== this.lastKey) {
      this.lastKey = key;
      this.lastHash = this.hashAnew(key);
    }
    return this.lastHash;
  }

  database(index: number): Database {
    let db = this.numbered.get(index);
    if (db === undefined) {
      db = new Database(this, index, (key, stored) => {
        stored.measure(this.meter, key);
        this.expired.keys++;
        this.expired.allocated += this.meter.allocated;
      });
      this.numbered.set(index, db);
    }
    return db;
  }

  /** The databases that have been used, by number. */
  databases(): Database[] {
    return [...this.numbered.values()].sort((a, b) => a.index - b.index);
  }

  swapDatabases(first: Database, second: Database): void {
    [first.index, second.index] = [second.index, first.index];
    this.numbered.set(first.index, first).set(second.index, second);
  }

  openSession(): Session {
    return new Session(this);
  }

  /** Moves the clock forward and does the cron job's work meanwhile. An earlier time leaves the clock where it is. */
  advanceTo(now: number): void {
    if (now <= this.now) return;
    const ticks = Math.floor(now / TICK_MILLISECONDS) - Math.floor(this.now / TICK_MILLISECONDS);
    this.now = now;
    if (ticks > 0) for (const db of this.numbered.values()) runCron(db, ticks);
  }

  /** Runs `work` as a part of a load. */
  whileLoading<T>(work: () => T): T {
    const { loading } = this;
    this.loading = true;
    try {
      return work();
    } finally {
      this.loading = loading;
    }
  }

  /** Does all that an idle server would do by itself, with the clock standing still. */
  settle(): void {
    for (const db of this.databases()) runCron(db, Number.POSITIVE_INFINITY);
  }

  /** Runs one command. A refusal is returned as a `CommandError`; only the memory guard throws. */
  execute(session: Session, args: Arguments): Reply {
    const command = this.commands.get(args[0]) ?? this.commands.get(keyword(args[0]));
    const missing = command === undefined ? replyWithout(this.profile, keyword(args[0])) : null;
    const refusal =
      command === undefined ? (missing ? null : unknownCommand(this.profile, args)) : this.vet(command, args);
    if (refusal !== null) {
      session.aborted = session.queued !== null;
      return refusal;
    }
    let bytes = 0;
    for (let at = 1; at < args.length; at++) bytes += BYTES_PER_ARGUMENT + args[at].length;
    this.guard.spend(bytes);
    if (session.queued !== null && !command?.immediate) {
      session.queued.push(args);
      return QUEUED;
    }
    try {
      return command === undefined ? missing : command.run(session, args);
    } catch (error) {
      if (error instanceof CommandError) return error;
      throw error;
    }
  }

  /** The refusals that come before a command is queued or run. */
  private vet(command: Command, args: Arguments): CommandError | null {
    if (command.arity > 0 ? args.length !== command.arity : args.length < -command.arity) return wrongArity(args[0]);
    if (!this.settings.clusterEnabled || command.keys === undefined || this.loading) return null;
    return new Set(command.keys(args).map((key) => keySlot(key))).size > 1 ? CROSS_SLOT : null;
  }

  private hashAnew(key: string): number {
    return this.profile.keyHash === 'siphash' ? sipHash12(key, this.hashSeed) : murmur2(key, this.hashSeed[0]);
  }
}
