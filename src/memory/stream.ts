/**
 * The allocations of a stream, and what `MEMORY USAGE` counts for each.
 *
 *     stream ─┬─ tree of nodes ── listpack …
 *             ├─ tree of groups ── streamCG ─┬─ tree of pending entries ── streamNACK …
 *             │                              ├─ tree of pending entries by time                    Redis 8.4
 *             │                              └─ tree of consumers ── streamConsumer, name, tree of its entries
 *             ├─ tree of references ── list ── one node for each group that waits for the id       Redis 8.2 on
 *             └─ tree of producers ── idmpProducer, dict ── idmpEntry …                            Redis 8.6 on
 */
import { STREAM_ID_BYTES } from '../encodings/stream-id.js';
import type { Meter } from './meter.js';
import type { RadixTrees } from './radix.js';
import { meterNewSds, POINTER_BYTES } from './string.js';
import { bucketsFor, DICT_ENTRY_BYTES, expectedOccupied, SMALLEST_DICT } from './table.js';

/** A node header and thirty pointers: what older servers take every radix node to cost. */
const GUESSED_NODE_BYTES = 4 + 30 * 8;
const LIST_BYTES = 48;
const LIST_NODE_BYTES = 24;
const PRODUCER_BYTES = 24;
const IDEMPOTENT_ID_HEADER = 32;

export interface TreeRole {
  readonly name: string;
  readonly nodeName: string;
  /** Whether `MEMORY USAGE` visits the tree on a server that keeps no running total. */
  readonly visited: boolean;
}

const role = (name: string, visited: boolean): TreeRole => ({
  name: `rax of ${name}`,
  nodeName: `raxNode of ${name}`,
  visited,
});

export const StreamTree = {
  NODES: role('nodes', true),
  GROUPS: role('groups', false),
  PENDING: role('pending entries', true),
  BY_TIME: role('pending entries by time', false),
  CONSUMERS: role('consumers', false),
  OWNED: role("a consumer's entries", true),
  REFERENCES: role('group references', false),
  PRODUCERS: role('producers', false),
} as const;

const isTracked = (meter: Meter): boolean => meter.target.profile.streamUsage === 'tracked';

/** A running total has a struct's allocated size, and the other methods its `sizeof`. */
function meterStructs(meter: Meter, name: string, bytes: number, count: number): void {
  const allocated = meter.allocate(name, bytes, 0, 0, count);
  meter.reported += (isTracked(meter) ? allocated : bytes) * count;
}

export function meterStreamHeader(meter: Meter): void {
  const { streamBytes, streamUsage } = meter.target.profile;
  if (streamUsage === 'bare-listpacks') meter.allocate('stream', streamBytes, 0, 0, 1);
  else meterStructs(meter, 'stream', streamBytes, 1);
}

export function meterTrees(meter: Meter, role: TreeRole, trees: RadixTrees): void {
  if (trees.trees === 0) return;
  const { radixTreeBytes, streamUsage } = meter.target.profile;
  const before = meter.allocated;
  meter.subject = trees;
  meter.allocate(role.name, radixTreeBytes, 0, 0, trees.trees);
  trees.measureNodes(meter, role.nodeName);
  if (role === StreamTree.PRODUCERS && !meter.profile.streamUsageCountsProducerTree) return;
  if (isTracked(meter) || (role.visited && streamUsage === 'measured-trees'))
    meter.reported += meter.allocated - before;
  else if (role.visited) meter.reported += trees.keys * STREAM_ID_BYTES + trees.nodes * GUESSED_NODE_BYTES;
}

/** `count` listpacks of `bytes` each, in blocks of `requested`. Deleted entries are spare: they hold no data. */
export function meterNodes(
  meter: Meter,
  bytes: number,
  requested: number,
  payload: number,
  deletedBytes: number,
  count: number,
): void {
  const allocated = meter.allocate('listpack', requested, payload, requested - bytes + deletedBytes, count);
  const bare = isTracked(meter) || meter.target.profile.streamUsage === 'bare-listpacks';
  meter.reported += (bare ? bytes : allocated) * count;
}

export function meterGroups(meter: Meter, count: number): void {
  meterStructs(meter, 'streamCG', meter.target.profile.streamGroupBytes, count);
}

export function meterPendingEntries(meter: Meter, count: number): void {
  meterStructs(meter, 'streamNACK', meter.target.profile.streamPendingBytes, count);
}

export function meterConsumers(meter: Meter, nameLength: number, count: number): void {
  meterStructs(meter, 'streamConsumer', meter.target.profile.streamConsumerBytes, count);
  const name = meterNewSds(meter, 'consumer name', nameLength, count);
  meter.reported += isTracked(meter) ? name : nameLength * count;
}

/** `ids` lists with `references` nodes between them. No server reports these. */
export function meterReferences(meter: Meter, ids: number, references: number): void {
  meter.allocate('list of group references', LIST_BYTES, 0, 0, ids);
  meter.allocate('listNode of a group reference', LIST_NODE_BYTES, 0, 0, references);
}

/**
 * `count` producers whose dicts hold `ids` ids and have held `peak` at most. No server reports the dicts. Each id that
 * comes after a dict has grown moves one chain, so chance decides when the old buckets go.
 */
export function meterProducers(meter: Meter, ids: number, peak: number, count: number): void {
  meterStructs(meter, 'idmpProducer', PRODUCER_BYTES, count);
  const buckets = bucketsFor(meter.profile, peak);
  meter.allocate('dict', meter.profile.tableStructBytes, 0, 0, count);
  if (peak > 0) meter.allocate('buckets', buckets * POINTER_BYTES, 0, (buckets - ids) * POINTER_BYTES, count);
  meter.allocate('dictEntry', DICT_ENTRY_BYTES, 0, 0, ids * count);
  if (buckets === SMALLEST_DICT) return;
  const old = buckets / 2;
  meter.exact = false;
  if (peak - old - 1 < expectedOccupied(old, old))
    meter.allocate('buckets', old * POINTER_BYTES, 0, old * POINTER_BYTES, count);
}

export function meterIdempotentIds(meter: Meter, length: number, count: number): void {
  meter.reported += meter.allocate('idmpEntry', IDEMPOTENT_ID_HEADER + length, length, 0, count) * count;
}

/**
 * Valkey divides the bytes of `count` groups or consumers by their number, multiplies again, adds that to a sum and
 * drops the fraction. The items are what has been reported since `from`, and the sum began at `origin`.
 */
export function sampleAsServerDoes(meter: Meter, origin: number, from: number, count: number): void {
  if (!meter.target.profile.streamUsageAverages || count === 0) return;
  meter.reported = origin + Math.floor(from - origin + ((meter.reported - from) / count) * count);
}
