/** More keys of the same kinds, and the next step of the tables that hold them. */
import { AnatomyError } from '../../base/error.js';
import { Glob } from '../../base/glob.js';
import { printable } from '../../base/text.js';
import { SLOT_COUNT } from '../../encodings/key-slot.js';
import type { KeyRecord } from '../../memory/key-record.js';
import { hasSlotTables, type KeyspaceAssumptions, nextRehash } from '../../memory/keyspace.js';
import type { DatabaseCount } from '../../memory/scan-summary.js';
import type { Target } from '../../target/target.js';
import type { PatternRow } from '../report.js';
import type { RehashForecast } from './result.js';

export interface ScaleRule {
  /** Null for every key that no other rule matches. */
  readonly glob: string | null;
  readonly factor: number;
}

const LARGEST_FACTOR = 1e6;
const MOST_FORECASTS = 4;

/** `3`, `3x`, `+50%` or `session:*=10`. */
export function parseScale(text: string): ScaleRule {
  const [, glob = null, plus, amount, unit] = /^(?:(.+)=)?\s*[x×]?(\+)?(\d*\.?\d+)\s*([x×%])?\s*$/is.exec(text) ?? [];
  const factor = unit === '%' ? Number(amount) / 100 + Number(plus !== undefined) : Number(amount);
  if (factor <= LARGEST_FACTOR) return { glob, factor };
  throw new AnatomyError(
    `--scale "${printable(text)}": it takes a factor up to a million, such as 3, +50% or 'session:*=10'.`,
  );
}

/** A key goes by the first glob that it matches. The globs must be the analysis's first given patterns. */
export class Scale {
  readonly globs: string[];
  readonly name: string;
  private readonly factors: number[];
  private readonly matchers: Glob[];
  private readonly rest: number;
  /** By database, what the globs add beyond the factor of the rest. */
  private added = new Map<number, DatabaseCount>();

  constructor(rules: readonly ScaleRule[]) {
    const byGlob = new Map(rules.flatMap(({ glob, factor }) => (glob === null ? [] : [[glob, factor] as const])));
    this.globs = [...byGlob.keys()];
    this.factors = [...byGlob.values()];
    this.matchers = this.globs.map((glob) => new Glob(Buffer.from(glob)));
    this.rest = rules.findLast(({ glob }) => glob === null)?.factor ?? 1;
    this.name = rules.map(({ glob, factor }) => `${glob ?? 'keys'} ×${factor}`).join(', ');
  }

  factorOf({ pattern, origin }: PatternRow): number {
    return (origin === 'given' ? this.factors[this.globs.indexOf(pattern)] : undefined) ?? this.rest;
  }

  /** Only needed where there are globs. */
  visit({ db, keyBytes, keyStart, keyEnd, expiresAt }: KeyRecord): void {
    const rule = this.matchers.findIndex((glob) => glob.matches(keyBytes, keyStart, keyEnd));
    if (rule < 0) return;
    const count = this.added.get(db) ?? { db, keys: 0, expires: 0 };
    this.added.set(db, count);
    count.keys += this.factors[rule] - this.rest;
    if (expiresAt !== null) count.expires += this.factors[rule] - this.rest;
  }

  /** Ends a source, of which one key in `weight` was visited, and gives its databases at scale. */
  endSource(databases: readonly DatabaseCount[], weight: number): DatabaseCount[] {
    const { added, rest } = this;
    this.added = new Map();
    return databases.map((count) => {
      const scaled = (field: 'keys' | 'expires'): number =>
        Math.max(0, Math.round(count[field] * rest + weight * (added.get(count.db)?.[field] ?? 0)));
      return { db: count.db, keys: scaled('keys'), expires: scaled('expires') };
    });
  }
}

/** One server in one scenario. */
export interface Projected extends Required<KeyspaceAssumptions> {
  readonly source: string;
  readonly target: Target;
  readonly databases: readonly DatabaseCount[];
  readonly allocated: number;
  readonly usedMemory: number;
}

function forecastFor(server: Projected, count: DatabaseCount, table: 'keys' | 'expires'): RehashForecast {
  const { source, target, databases, allocated, usedMemory, loaded } = server;
  const perSlot = hasSlotTables(target);
  const tables = perSlot ? Math.min(server.slots, SLOT_COUNT) : 1;
  const entries = count[table];
  const { atKeys, spike, growth } = nextRehash(target, Math.ceil(entries / tables), loaded);
  const room = Math.max(0, (atKeys - 1) * tables - entries);
  const bytesPerKey = allocated / databases.reduce((sum, { keys }) => sum + keys, 0);
  const usedMemoryBefore = Math.round(usedMemory + room * (count.keys / entries) * bytesPerKey);
  const maxmemory = target.settings.maxmemory || null;
  const crosses =
    maxmemory === null
      ? null
      : usedMemoryBefore > maxmemory
        ? 'earlier'
        : usedMemoryBefore + spike > maxmemory
          ? 'by-spike'
          : 'no';
  const deferrable = target.profile.growthMindsMaxmemory;
  return {
    source,
    db: count.db,
    table,
    perSlot,
    entries,
    room,
    spike,
    growth,
    usedMemoryBefore,
    maxmemory,
    crosses,
    deferrable,
  };
}

/** Those that would cross `maxmemory` first, then the largest. */
export function forecastRehashes(servers: readonly Projected[]): RehashForecast[] {
  const isAlarm = ({ crosses }: RehashForecast): number => Number(crosses === 'by-spike');
  return servers
    .flatMap((server) =>
      server.databases.flatMap((count) =>
        (['keys', 'expires'] as const)
          .filter((table) => count[table] > 0)
          .map((table) => forecastFor(server, count, table)),
      ),
    )
    .sort((a, b) => isAlarm(b) - isAlarm(a) || b.spike - a.spike || b.entries - a.entries)
    .slice(0, MOST_FORECASTS);
}
