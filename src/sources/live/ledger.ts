/** Hands a scan's keys to its visitor, and keeps the sums from which the scan's summary is made. */
import { textOf } from '../../base/text.js';
import type { KeyRecord } from '../../memory/key-record.js';
import type { LiveFacts } from '../../memory/live-facts.js';
import type { ScanSummary } from '../../memory/scan-summary.js';
import type { ScanOptions } from '../source.js';
import type { Deployment } from './deployment.js';
import { type Finding, type Glance, keyTypeOf } from './finding.js';
import type { LiveNode } from './node.js';
import type { Tally } from './node-scan.js';
import { Recorder } from './recorder.js';
import { SampledSum } from './sample.js';
import type { Skimmer } from './skimmer.js';
import { SlotWeights } from './slot-weights.js';

export type Visit = (record: KeyRecord, finding: Finding, node: LiveNode) => void;

/** The sums of one node, over the keys that were measured or skimmed. */
export class NodeSums {
  keys = 0;
  allocated = 0;
  nameBytes = 0;

  constructor(readonly recorder: Recorder) {}
}

export class Ledger implements Tally {
  readonly nodes: ReadonlyMap<LiveNode, NodeSums>;
  readonly slots: SlotWeights | null;
  readonly allocated = new SampledSum();
  readonly memoryUsage = new SampledSum();
  readonly methods = new Map<string, LiveFacts['methods'][number]>();
  readonly expired = { keys: 0, allocated: 0 };
  readonly leftOut = new Map<string, ScanSummary['leftOut'][number]>();

  /** `expiredBy` is a clock that the user has set. By the server's own, no key that it shows has expired. */
  constructor(
    { nodes, now, topology }: Deployment,
    private readonly expiredBy: number | undefined,
    readonly skimmer: Skimmer | null,
    private readonly visit: Visit,
    { alsoFor }: ScanOptions,
  ) {
    this.nodes = new Map(nodes.map((node) => [node, new NodeSums(new Recorder(node, now, alsoFor))]));
    this.slots = topology.kind === 'cluster' ? new SlotWeights() : null;
  }

  found(node: LiveNode, db: number, finding: Finding): void {
    const { key, usage, typeName } = finding.glance;
    const { recorder } = this.nodes.get(node) as NodeSums;
    const reason = recorder.take(db, finding);
    if (reason !== null) {
      this.leaveOut(reason, key);
      return;
    }
    const { record } = recorder;
    const { allocated, memoryUsage } = record.cost;
    if (record.expiresAt !== null && record.expiresAt < (this.expiredBy ?? 0)) {
      this.expired.keys++;
      this.expired.allocated += allocated;
      return;
    }
    this.add(node, key, allocated);
    this.allocated.add(allocated);
    if (memoryUsage !== null) this.memoryUsage.add(memoryUsage);
    if (usage !== null) this.skimmer?.learn(keyTypeOf(typeName), usage, allocated, record.length);
    const method = record.method as string;
    const row = this.methods.get(method) ?? { method, keys: 0, allocated: 0 };
    if (row.keys++ === 0) this.methods.set(method, row);
    row.allocated += allocated;
    this.visit(record, finding, node);
  }

  skimmed(node: LiveNode, { key }: Glance, allocated: number): void {
    this.add(node, key, allocated);
  }

  leaveOut(reason: string, key: string): void {
    const row = this.leftOut.get(reason) ?? { reason, keys: 0, example: textOf(Buffer.from(key, 'latin1')) };
    if (row.keys++ === 0) this.leftOut.set(reason, row);
  }

  private add(node: LiveNode, key: string, allocated: number): void {
    const sums = this.nodes.get(node) as NodeSums;
    sums.keys++;
    sums.allocated += allocated;
    sums.nameBytes += key.length;
    this.slots?.add(node.connection.label, key, allocated);
  }
}
