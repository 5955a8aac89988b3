/** Everything that the rules of one budget are judged on, gathered from all the sources. */
import type { DatabaseCount } from '../../memory/scan-summary.js';
import { resolveTarget } from '../../target/resolve.js';
import type { Target } from '../../target/target.js';
import type { KeyRow } from '../key-row.js';
import type { Report, SourceRow } from '../report.js';
import { topRows } from '../top-keys.js';
import type { Plan, PlannedBudget } from './plan.js';
import { addFigures, type Figures, type Tally, WORST_KEYS, type WorstKeys } from './tally.js';

/** One source, read: its report, and a tally for each budget of the plan. */
export interface Measurement {
  readonly report: Report;
  readonly tallies: readonly Tally[];
}

/** The true figure is somewhere from `least` to `most`. */
export interface Range {
  readonly least: number;
  readonly most: number;
}

/** A dump, a script or one node of a cluster: whatever has a keyspace and a `maxmemory` of its own. */
export interface Server {
  readonly name: string;
  readonly target: Target;
  /** Whether its tables were sized in advance, as a load does. */
  readonly loaded: boolean;
  /** The mean length of its keys' names. */
  readonly nameLength: number;
  readonly allocated: number;
  readonly keyspaceTables: number;
  /** Zero where none is set. */
  readonly maxmemory: number;
  readonly databases: readonly DatabaseCount[];
  /** The budget's keys among those, or null where the source does not tell. */
  readonly selected: readonly DatabaseCount[] | null;
}

function serversOf(source: SourceRow, selected: Server['selected'], plan: Plan): Server[] {
  const { name, databases, totals, live } = source;
  const { target } = resolveTarget(source.target);
  const shards = live?.topology === 'cluster' ? live.shards : [{ ...totals, node: name, maxmemory: null }];
  return shards.map((shard) => {
    const share = shard.keys / (totals.keys || 1) || Number(shards.length === 1);
    const part = (counts: readonly DatabaseCount[]): DatabaseCount[] =>
      counts.map(({ db, keys, expires }) => ({
        db,
        keys: Math.round(keys * share),
        expires: Math.round(expires * share),
      }));
    return {
      name: shard.node,
      target,
      loaded: source.kind === 'dump',
      nameLength: Math.round(totals.keyBytes / (totals.keys || 1)),
      allocated: shard.allocated,
      keyspaceTables: Math.round(totals.keyspaceTables * share),
      maxmemory: plan.maxmemory ?? (target.settings.maxmemory || shard.maxmemory || 0),
      databases: part(databases),
      selected: selected && part(selected),
    };
  });
}

export class Evidence {
  readonly budget: PlannedBudget;
  readonly scale: number;
  readonly servers: readonly Server[];
  private readonly tallies: readonly Tally[];
  private readonly least: Figures;
  private readonly most: Figures;

  /** `report` is that of all the measurements together, and `at` the budget's place in the plan. */
  constructor(
    plan: Plan,
    at: number,
    readonly report: Report,
    private readonly measurements: readonly Measurement[],
  ) {
    const budget = plan.budgets[at];
    this.budget = budget;
    this.scale = budget.scale ?? plan.scale ?? 1;
    this.tallies = measurements.map(({ tallies }) => tallies[at]);
    this.least = addFigures(this.tallies.map((tally) => tally.least));
    this.most = addFigures(this.tallies.map((tally) => tally.most));
    this.servers = measurements.flatMap(({ report: { sources }, tallies }) =>
      sources.flatMap((source) => {
        const byDatabase = source.databases.filter(({ db }) => budget.db?.includes(db) ?? true);
        const counted = sources.length === 1 ? tallies[at].databases : null;
        return serversOf(source, budget.match || budget.type ? counted : byDatabase, plan);
      }),
    );
  }

  range(name: keyof Figures): Range {
    return { least: this.least[name], most: this.most[name] };
  }

  /** As it is today. The whole dataset's memory includes the keyspace's tables, which belong to no key. */
  get memory(): Range {
    const tables = this.budget.scope ? 0 : this.report.totals.keyspaceTables;
    return { least: this.least.allocated + tables, most: this.most.allocated + tables };
  }

  worst(kind: keyof WorstKeys): KeyRow[] {
    const rows = this.tallies.flatMap(({ worst }, at) => {
      const source = this.measurements[at].report.sources[0].name;
      return worst[kind].rows.map((row) => (this.tallies.length > 1 ? { source, ...row } : row));
    });
    return topRows(rows, kind === 'longest' ? 'length' : 'allocated', WORST_KEYS);
  }

  targetOf(row: KeyRow): Target {
    return (this.servers.find((server) => server.name === row.source) ?? this.servers[0]).target;
  }
}
