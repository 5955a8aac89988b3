/** Scripts, append-only files, datasets and dumps, run one after another in one engine, as a source of keys. */
import { DEFAULT_NOW } from '../base/clock.js';
import { AnatomyError } from '../base/error.js';
import { markedEncoding } from '../base/text-encoding.js';
import type { Arguments } from '../engine/arguments.js';
import type { LeftOutKeys } from '../engine/dump-load.js';
import { Engine } from '../engine/engine.js';
import { keyRecords } from '../engine/records.js';
import { keyspaceTotals } from '../engine/totals.js';
import type { TurningPoint } from '../engine/tracer.js';
import type { KeyRecord } from '../memory/key-record.js';
import type { ScanSummary } from '../memory/scan-summary.js';
import type { DumpReader } from '../rdb/dump-reader.js';
import { resolveTarget } from '../target/resolve.js';
import { nameOf, type Target } from '../target/target.js';
import { monitorReader } from './commands/monitor-lines.js';
import { DamagedInput, Player } from './commands/player.js';
import { playRequests } from './commands/requests.js';
import { annotationReader, scriptReader } from './commands/script-lines.js';
import { Tally } from './commands/tally.js';
import { beginsWithDump, dumpReaderOf, loadPart } from './dump-parts.js';
import { BINARY, textStream } from './input/text-stream.js';
import type { SourceOptions } from './options.js';
import { closeParts, type Part } from './parts.js';
import type { Progress, ScanOptions, Source } from './source.js';

const KEYS_PER_BREATH = 1024;

export interface ReplayOptions extends SourceOptions {
  /** The clock for inputs that state no time of their own, in place of the fixed date. */
  readonly defaultNow?: number;
  /** Run as if a child process were saving all the while. */
  readonly duringFork?: boolean;
  /** `place` is such as `seed.redis, line 12`. Both it and `args` are empty for what no command caused. */
  readonly trace?: (point: TurningPoint, place: string, args: Arguments) => void;
}

export class Replay implements Source {
  readonly engine: Engine;
  readonly tally: Tally;
  /** Why reading stopped before the end, under `--partial`. */
  partial: string | null = null;
  private readonly notes: string[];
  private readonly dumps: ReadonlyMap<Part, DumpReader>;
  private readonly leftOut: LeftOutKeys = new Map();
  private player: Player | null = null;
  private running: Promise<void> | null = null;

  constructor(
    readonly name: string,
    private readonly parts: readonly Part[],
    private readonly options: ReplayOptions,
  ) {
    this.dumps = new Map(parts.filter(beginsWithDump).map((part) => [part, dumpReaderOf(part)]));
    const [firstDump] = this.dumps.values();
    const { target, warnings } = resolveTarget(options.target, firstDump?.origin);
    const { now = options.defaultNow ?? DEFAULT_NOW, seed, trace, strict = false } = options;
    this.notes = warnings;
    this.tally = new Tally(strict);
    this.engine = new Engine(target, {
      now,
      seed,
      trace: trace && ((point) => trace(point, this.player?.place() ?? '', this.player?.args ?? [])),
    });
    this.engine.forked = options.duringFork ?? false;
  }

  /** `CONFIG SET` among the commands changes it. */
  get target(): Target {
    return this.engine.target;
  }

  get now(): number {
    return this.engine.now;
  }

  /** Of the target, of the inputs, and of the commands that had no effect. */
  get warnings(): string[] {
    return [...this.notes, ...this.tally.warnings()];
  }

  /** Runs every input, once however often it is called, and closes them. */
  run(breathe?: ScanOptions['breathe']): Promise<void> {
    this.running ??= this.playAll(async () => breathe?.(this.progress()));
    return this.running;
  }

  async scan(visit: (record: KeyRecord) => void, options: ScanOptions = {}): Promise<ScanSummary> {
    await this.run(options.breathe);
    const { engine } = this;
    engine.settle();
    const totals = keyspaceTotals(engine);
    const total = totals.databases.reduce((sum, { keys }) => sum + keys, 0);
    let done = 0;
    for (const record of keyRecords(engine, options)) {
      visit(record);
      if (++done % KEYS_PER_BREATH === 0) await options.breathe?.({ unit: 'keys', done, total });
    }
    return {
      name: this.name,
      kind: this.parts.some(({ kind }) => kind === 'table' || kind === 'json') ? 'dataset' : 'commands',
      target: nameOf(this.target),
      now: this.now,
      ...totals,
      expired: { ...engine.expired },
      leftOut: [...this.leftOut.values()],
      warnings: this.warnings,
      partial: this.partial,
      incomplete: this.tally.incomplete,
    };
  }

  private progress(): Progress {
    const each = this.parts.map(({ input }) => input.progress());
    const total = each.reduce((sum, part) => sum + (part.total ?? Number.NaN), 0);
    return { unit: 'bytes', done: each.reduce((sum, part) => sum + part.done, 0), total: total || null };
  }

  private async playAll(breathe: () => Promise<void>): Promise<void> {
    try {
      for (const part of this.parts) {
        if (this.partial === null) await this.playOrStop(part, breathe);
      }
    } finally {
      this.player = null;
      this.engine.loading = false;
      closeParts(this.parts);
    }
    // Commands run at the time that their input states, so that an earlier TTL cannot undo a later write.
    if (this.options.now !== undefined) this.engine.now = this.options.now;
  }

  private async playOrStop(part: Part, breathe: () => Promise<void>): Promise<void> {
    const { input } = part;
    // Lines and bytes are counted from where the commands begin.
    const name = part.kind === 'preamble' ? `${input.name} after its dump` : input.name;
    const player = new Player(this.engine, name, this.tally, (note) => this.notes.push(note), breathe);
    player.isContinued = part.isContinued;
    player.hasClock = this.player?.hasClock ?? false;
    this.player = player;
    // As on a server, nothing expires while an append-only file loads: it states each deletion itself.
    this.engine.loading = part.isAof;
    try {
      await this.play(part, player);
      if (input.damage) throw new DamagedInput(input.damage);
      player.finish();
    } catch (error) {
      if (!(error instanceof DamagedInput)) throw input.explain(error);
      const cause = input.damage ?? error.message;
      const advice =
        this.tally.commands > 0 || this.dumps.get(part)?.keys ? ' --partial reports what comes before.' : '';
      if (!this.options.partial) throw new AnatomyError(cause + advice);
      this.partial = cause;
    }
  }

  private async play(part: Part, player: Player): Promise<void> {
    const { input, kind } = part;
    const rules = { encoding: this.options.encoding, keepsBytes: true, warn: player.warn };
    switch (kind) {
      case 'script':
        return playRequests(textStream(input, rules), player, scriptReader(player));
      case 'monitor':
        return playRequests(textStream(input, rules), player, monitorReader(player));
      case 'resp': {
        const stream = markedEncoding(input.head)?.markLength
          ? textStream(input, { ...rules, encoding: BINARY })
          : input.stream;
        return playRequests(stream, player, annotationReader(player));
      }
      case 'table':
      case 'json': {
        const { playDataset } = await import('./datasets/dataset.js');
        return playDataset(kind, textStream(input, { ...rules, keepsBytes: false }), player, this.options.dataset);
      }
      default:
        return this.playDump(part, this.dumps.get(part) as DumpReader, player);
    }
  }

  private async playDump(part: Part, reader: DumpReader, player: Player): Promise<void> {
    const { createdAt } = reader.facts;
    if (createdAt !== null && (part.isAof || this.options.now === undefined)) player.setClock(createdAt);
    await loadPart(part, reader, player, this.leftOut);
    if (part.kind === 'preamble') await playRequests(reader.rest(), player, annotationReader(player));
  }
}
