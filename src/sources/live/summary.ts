/** What a finished or interrupted scan says of the deployment as a whole. */

import { plural } from '../../base/figures.js';
import { sumOf } from '../../base/sum.js';
import { estimateKeyspace } from '../../memory/keyspace.js';
import { type LiveFacts, type LiveSample, type LiveShard, weightOfSample } from '../../memory/live-facts.js';
import type { DatabaseCount, ScanSummary } from '../../memory/scan-summary.js';
import { nameOf } from '../../target/target.js';
import { accountFor } from './account.js';
import { labelOf } from './address.js';
import type { Deployment } from './deployment.js';
import type { Ledger, NodeSums } from './ledger.js';
import type { LiveNode } from './node.js';
import type { NodeScan } from './node-scan.js';
import type { LiveOptions } from './options.js';
import type { Shard } from './topology.js';

export interface Outcome {
  readonly deployment: Deployment;
  readonly options: LiveOptions;
  readonly ledger: Ledger;
  readonly scans: readonly NodeScan[];
  /** Why keys are missing, or null. */
  readonly partial: string | null;
  readonly resume: string | null;
}

const slotsOf = ({ ranges }: Shard): number | null => ranges && sumOf(ranges, ([first, last]) => last - first + 1);

/** How many keys one measured key stands for. */
const scaleOf = ({ sampler }: NodeScan): number => sampler.seen / sampler.taken || 1;

function shardRows({ scans, ledger, deployment, options }: Outcome): LiveShard[] {
  const scanned = scans.map((scan): LiveShard => {
    const { connection, info, shard } = scan.node;
    const { keys, allocated } = ledger.nodes.get(scan.node) as NodeSums;
    return {
      node: connection.label,
      role: info.isReplica ? 'replica' : 'primary',
      server: info.server,
      slots: slotsOf(shard),
      keys: Math.round(keys * scaleOf(scan)),
      allocated: Math.round(allocated * scaleOf(scan)),
      usedMemory: info.number('used_memory'),
      maxmemory: info.number('maxmemory') || null,
      finished: scan.position === null,
    };
  });
  const unknown = { server: null, keys: 0, allocated: 0, usedMemory: null, maxmemory: null, finished: false };
  const role = options.replicas ? 'replica' : 'primary';
  const missed = deployment.unreachable.map(
    ({ shard }): LiveShard => ({ node: labelOf(shard.endpoint), role, slots: slotsOf(shard), ...unknown }),
  );
  return [...scanned, ...missed];
}

/** A scan of some of a node's keys gets their share, so that an interrupted scan and its resumption add up. */
function tablesOf({ node, sampler, position }: NodeScan, { ledger, options }: Outcome): number {
  const { keys, nameBytes } = ledger.nodes.get(node) as NodeSums;
  const assumptions = { slots: slotsOf(node.shard) ?? undefined, nameLength: nameBytes / keys || 0 };
  const whole = position === null && options.resume === undefined;
  const share = whole ? 1 : Math.min(1, sampler.seen / sumOf(node.databases, (each) => each.keys) || 0);
  return Math.round(share * estimateKeyspace(node.target, node.databases, assumptions));
}

function databasesOf(nodes: readonly LiveNode[]): DatabaseCount[] {
  const all = nodes.flatMap((node) => node.databases);
  return [...new Set(all.map(({ db }) => db))]
    .sort((a, b) => a - b)
    .map((db) => {
      const own = all.filter((each) => each.db === db);
      return { db, keys: sumOf(own, (each) => each.keys), expires: sumOf(own, (each) => each.expires) };
    });
}

function sampleOf({ options, ledger, scans }: Outcome): LiveSample | null {
  if (options.sample === undefined || options.sample === 1) return null;
  const keysMeasured = ledger.allocated.count;
  // Names that gave no key are taken to be as common outside the sample as in it.
  const taken = sumOf(scans, ({ sampler }) => sampler.taken);
  const keysSeen = Math.round((sumOf(scans, ({ sampler }) => sampler.seen) * keysMeasured) / taken) || 0;
  return {
    fraction: options.sample,
    keysSeen,
    keysMeasured,
    allocated: ledger.allocated.estimate(keysSeen),
    memoryUsage: ledger.memoryUsage.count === 0 ? null : ledger.memoryUsage.estimate(keysSeen),
  };
}

/** Whether the keys that were sized are all that the nodes hold, and were sized as the nodes hold them. */
function coversUsedMemory({ deployment: { nodes }, options, ledger, partial }: Outcome): boolean {
  const isWhole = ({ info, databases, own, target }: LiveNode): boolean =>
    own === target && info.numbered('db').length === databases.length;
  return partial === null && options.resume === undefined && ledger.leftOut.size === 0 && nodes.every(isWhole);
}

function factsOf(outcome: Outcome, keyspaceTables: number): LiveFacts {
  const { deployment, ledger, scans, resume } = outcome;
  const shards = shardRows(outcome);
  const sample = sampleOf(outcome);
  const scale = weightOfSample(sample) ?? 1;
  const skimmed = ledger.skimmer?.totals() ?? [];
  const data = (sample?.allocated.estimate ?? ledger.allocated.sum) + sumOf(skimmed, (row) => row.allocated);
  const largest = Math.max(...shards.map((shard) => shard.allocated));
  const infos = deployment.nodes.map((node) => node.info);
  return {
    topology: deployment.topology.kind,
    shards,
    skew: ledger.slots && ((largest * shards.length) / sumOf(shards, (shard) => shard.allocated) || 1),
    ...(ledger.slots?.heaviest(scale) ?? { heaviestSlots: [], heaviestTags: [] }),
    methods: [...ledger.methods.values()].sort((a, b) => b.allocated - a.allocated),
    vanished: sumOf(scans, ({ setbacks }) => setbacks.vanished + setbacks.changed),
    repeated: sumOf(scans, (scan) => scan.repeated),
    backedOffMs: Math.round(Math.max(...scans.map((scan) => scan.throttle.backedOffMs))),
    reconnections: sumOf(scans, (scan) => scan.node.connection.reconnections),
    sample,
    skimmed,
    account: coversUsedMemory(outcome) ? accountFor(infos, data + ledger.expired.allocated, keyspaceTables) : null,
    resume,
  };
}

function warningsOf({ deployment: { nodes, topology }, scans, options }: Outcome): string[] {
  const warnings = new Set([...topology.warnings, ...nodes.flatMap((node) => node.warnings)]);
  if (new Set(nodes.map((node) => JSON.stringify(nameOf(node.target)))).size > 1) {
    warnings.add('The nodes differ in version, allocator or settings. Each is sized as itself; the first is named.');
  }
  for (const { node, setbacks } of scans.filter((scan) => scan.setbacks.moved > 0)) {
    const keys = plural(setbacks.moved, 'key');
    warnings.add(`${keys} of ${node.connection.label} moved to another node in mid-scan, and may be missing.`);
  }
  if (options.resume !== undefined) warnings.add('This report has only the keys after the --resume cursor.');
  return [...warnings];
}

export function summaryOf(outcome: Outcome): ScanSummary {
  const { deployment, ledger, scans, partial } = outcome;
  const keyspaceTables = sumOf(scans, (scan) => tablesOf(scan, outcome));
  return {
    name: deployment.name,
    kind: 'live',
    target: nameOf(deployment.nodes[0].target),
    now: deployment.now,
    keyspaceTables,
    databases: databasesOf(deployment.nodes),
    expired: ledger.expired,
    leftOut: [...ledger.leftOut.values()],
    warnings: warningsOf(outcome),
    partial,
    incomplete: [],
    live: factsOf(outcome, keyspaceTables),
  };
}
