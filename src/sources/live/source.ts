/** A live server, or all shards of a cluster, as a source of keys. */
import { AnatomyError } from '../../base/error.js';
import type { KeyRecord } from '../../memory/key-record.js';
import type { ScanSummary } from '../../memory/scan-summary.js';
import type { Target } from '../../target/target.js';
import type { SourceOptions } from '../options.js';
import type { ScanOptions, Source } from '../source.js';
import { LostNode } from './connection.js';
import { type Deployment, openDeployment, REPORT_THE_REST } from './deployment.js';
import { hasAllBytes, isCompact, payloadOf } from './finding.js';
import { Ledger, type Visit } from './ledger.js';
import { NodeScan, type ScanContext } from './node-scan.js';
import { formatResume, nodeIdOf, type Position, parseResume, START } from './resume.js';
import { SKIM_ABOVE_KEYS, SKIM_WALK_LIMIT, Skimmer } from './skimmer.js';
import { summaryOf } from './summary.js';

export async function openLive(url: string, options: SourceOptions = {}): Promise<Source> {
  return new LiveSource(await openDeployment(url, options), options);
}

class LiveSource implements Source {
  readonly name: string;
  readonly target: Target;
  readonly now: number;
  private readonly ids: string[];
  private readonly totalKeys: number;
  private readonly stop = new AbortController();

  constructor(
    private readonly deployment: Deployment,
    private readonly options: SourceOptions,
  ) {
    const { name, nodes, now } = deployment;
    this.name = name;
    this.target = nodes[0].target;
    this.now = now;
    this.ids = nodes.map(({ info, connection }) => nodeIdOf(info.text('run_id'), connection.label));
    this.totalKeys = nodes.flatMap((node) => node.databases).reduce((sum, { keys }) => sum + keys, 0);
  }

  async scan(visit: (record: KeyRecord) => void, scanOptions: ScanOptions = {}): Promise<ScanSummary> {
    const { deployment, stop } = this;
    const { live = {} } = this.options;
    const interrupt = (): void => stop.abort();
    if (live.interruptible) process.once('SIGINT', interrupt);
    try {
      const asTheyAre = deployment.nodes.every((node) => node.own === node.target);
      const skims =
        live.top !== undefined && live.sample === undefined && asTheyAre && this.totalKeys > SKIM_ABOVE_KEYS;
      const skimmer = skims ? new Skimmer(live.top) : null;
      const ledger = new Ledger(
        deployment,
        this.options.now,
        skimmer,
        await this.visitor(visit, scanOptions),
        scanOptions,
      );
      const context: ScanContext = {
        options: skims ? { ...live, walkLimit: live.walkLimit ?? SKIM_WALK_LIMIT } : live,
        wantsBytes: scanOptions.serialize === true,
        skimmer,
        signal: stop.signal,
        tally: ledger,
        breathe: async () => {
          const done = scans.reduce((sum, scan) => sum + scan.sampler.seen, 0);
          await scanOptions.breathe?.({ unit: 'keys', done, total: live.resume ? null : this.totalKeys || null });
        },
      };
      const starts = live.resume === undefined ? this.ids.map(() => START) : parseResume(live.resume, this.ids);
      const scans = deployment.nodes.map((node, at) => new NodeScan(node, starts[at], context));
      const losses = [...deployment.unreachable.map(({ message }) => message), ...(await this.run(scans))];
      const open = scans.flatMap(({ position }, at): [string, Position][] =>
        position ? [[this.ids[at], position]] : [],
      );
      const resume = stop.signal.aborted && open.length > 0 ? formatResume(open) : null;
      if (resume !== null) losses.push(`The scan was interrupted. Read the other keys with --resume ${resume}`);
      return summaryOf({ deployment, options: live, ledger, scans, partial: losses.join(' ') || null, resume });
    } finally {
      process.off('SIGINT', interrupt);
      deployment.close();
    }
  }

  private async visitor(visit: (record: KeyRecord) => void, { serialize }: ScanOptions): Promise<Visit> {
    if (!serialize) return (record) => visit(record);
    const serializer = new (await import('./serialized.js')).PayloadSerializer(this.target, this.now);
    return (record, finding, { own, target }) => {
      const dumped = typeof finding.value === 'string';
      // Elements show neither the nodes of a list or a stream, nor the order of a table.
      const isKnown = dumped || (hasAllBytes(finding) && (record.type === 'string' || isCompact(record.cost.encoding)));
      serializer.fill(
        record,
        isKnown && record.shape() ? payloadOf(finding, own.profile) : null,
        dumped && own === target,
      );
      visit(record);
    };
  }

  /** Scans the nodes side by side. Returns what befell those that were lost, if the user accepts a partial report. */
  private async run(scans: readonly NodeScan[]): Promise<string[]> {
    const losses: string[] = [];
    const failures: unknown[] = [];
    const fail = (cause: unknown): void => {
      if (cause instanceof LostNode && this.options.partial) losses.push(cause.message);
      else {
        failures.push(cause instanceof LostNode ? new AnatomyError(`${cause.message} ${REPORT_THE_REST}`) : cause);
        this.stop.abort();
      }
    };
    await Promise.all(scans.map((scan) => scan.run().catch(fail)));
    if (failures.length > 0) throw failures[0];
    return losses;
  }
}
