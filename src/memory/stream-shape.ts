/** The counts and sizes of a loaded stream, which are the same for every target, and their cost on one. */
import type { Meter } from './meter.js';
import { RadixShape } from './radix.js';
import {
  meterConsumers,
  meterGroups,
  meterIdempotentIds,
  meterNodes,
  meterPendingEntries,
  meterProducers,
  meterReferences,
  meterStreamHeader,
  meterTrees,
  StreamTree,
  sampleAsServerDoes,
} from './stream.js';
import { Tally } from './tally.js';

/** One consumer group, or the sum of several in a stream that has very many. */
export class GroupShape {
  count = 0;
  readonly pending = new RadixShape();
  readonly byTime = new RadixShape();
  readonly consumers = new RadixShape();
  readonly nameLengths = new Tally();
  /** The consumers' own trees of pending entries. */
  readonly owned = new RadixShape();
}

export class StreamShape {
  length = 0;
  /** The longest field or value. */
  largestElement = 0;
  readonly nodeTree = new RadixShape();
  readonly nodeSizes = new Tally();
  /** Sums over the nodes. */
  nodeBytes = 0;
  payload = 0;
  deletedBytes = 0;
  readonly groupTree = new RadixShape();
  groups: GroupShape[] = [];
  /** The ids that any group waits for. */
  readonly references = new RadixShape();
  readonly producerTree = new RadixShape();
  readonly idsPerProducer = new Tally();
  readonly idempotentIdLengths = new Tally();
  /** False if the keys of a tree came out of order, which no server's do. */
  ordered = true;
  /** False if `references` and the trees by time are scaled from a part of the pending entries. */
  indexesComplete = true;

  clear(): void {
    this.length = this.largestElement = this.nodeBytes = this.payload = this.deletedBytes = 0;
    for (const part of [this.nodeTree, this.groupTree, this.references, this.producerTree]) part.clear();
    for (const tally of [this.nodeSizes, this.idsPerProducer, this.idempotentIdLengths]) tally.clear();
    this.groups = [];
    this.ordered = this.indexesComplete = true;
  }

  pendingCount(): number {
    return this.groups.reduce((sum, group) => sum + group.pending.keys, 0);
  }
}

/** Lists what a load makes of the stream, without its object header and key. The target must have streams. */
export function meterStream(meter: Meter, shape: StreamShape): void {
  const { profile } = meter.target;
  meter.encoding = profile.streamEncoding;
  if (!shape.ordered) meter.exact = false;
  meterStreamHeader(meter);
  meterTrees(meter, StreamTree.NODES, shape.nodeTree);
  for (const [bytes, count] of shape.nodeSizes) {
    const share = bytes / shape.nodeBytes;
    meterNodes(meter, bytes, bytes, shape.payload * share, shape.deletedBytes * share, count);
  }

  meterTrees(meter, StreamTree.GROUPS, shape.groupTree);
  const groupsFrom = meter.reported;
  for (const group of shape.groups) meterGroupShape(meter, group, groupsFrom);
  sampleAsServerDoes(meter, 0, groupsFrom, shape.groupTree.keys);

  if (profile.streamGroupReferences) {
    if (!shape.indexesComplete) meter.exact = false;
    meterTrees(meter, StreamTree.REFERENCES, shape.references);
    meterReferences(meter, shape.references.keys, shape.pendingCount());
  }
  if (profile.streamIdempotency) {
    meterTrees(meter, StreamTree.PRODUCERS, shape.producerTree);
    for (const [ids, count] of shape.idsPerProducer) meterProducers(meter, ids, ids, count);
    for (const [length, count] of shape.idempotentIdLengths) meterIdempotentIds(meter, length, count);
  }
}

function meterGroupShape(meter: Meter, group: GroupShape, groupsFrom: number): void {
  const { profile } = meter.target;
  meterGroups(meter, group.count);
  meterTrees(meter, StreamTree.PENDING, group.pending);
  meterPendingEntries(meter, group.pending.keys);
  if (profile.pendingByTime === 'radix-tree') meterTrees(meter, StreamTree.BY_TIME, group.byTime);
  meterTrees(meter, StreamTree.CONSUMERS, group.consumers);
  const consumersFrom = meter.reported;
  for (const [length, count] of group.nameLengths) meterConsumers(meter, length, count);
  meterTrees(meter, StreamTree.OWNED, group.owned);
  if (group.count === 1) sampleAsServerDoes(meter, groupsFrom, consumersFrom, group.consumers.keys);
  else if (profile.streamUsageAverages) meter.exact = false;
}
