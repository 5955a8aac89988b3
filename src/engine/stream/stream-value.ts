/** A stream: its nodes in a radix tree, and its groups. memory/stream.ts draws the whole. */
import { PACK_SAFE_BYTES } from '../../encodings/pack.js';
import { LAST_STREAM_ID, type StreamId, streamIdKey } from '../../encodings/stream-id.js';
import { NodeSurvey } from '../../encodings/stream-node.js';
import type { Meter } from '../../memory/meter.js';
import { meterNodes, meterStreamHeader, meterTrees, StreamTree, sampleAsServerDoes } from '../../memory/stream.js';
import type { RdbWriter } from '../../rdb/writer.js';
import type { Profile } from '../../target/profile.js';
import type { Runtime } from '../runtime.js';
import { RadixTree } from '../tables/radix-tree.js';
import type { Value } from '../value.js';
import { ConsumerGroup } from './consumer-group.js';
import { GroupReferences } from './group-references.js';
import { Idempotency } from './idempotency.js';
import { writeStream } from './stream-dump.js';
import { type StreamEntry, StreamNode } from './stream-node.js';

/** The room that a `reserved` node starts with, unless nodes are limited to less. */
const RESERVED_BYTES = 4096;

const survey = new NodeSurvey();

function surveyOf({ pack }: StreamNode): NodeSurvey {
  survey.take(pack.bytes(), 0, pack.size);
  return survey;
}

export class StreamValue implements Value {
  length = 0;
  /** The highest id that has been added, and the lowest that is left. */
  lastId: StreamId = 0n;
  firstId: StreamId = 0n;
  highestDeletedId: StreamId = 0n;
  entriesAdded = 0n;
  readonly nodes: RadixTree<StreamNode>;
  /** Made for the first group, and kept from then on. */
  groups: RadixTree<ConsumerGroup> | null = null;
  readonly references: GroupReferences | null;
  readonly idempotency: Idempotency | null;

  constructor(readonly runtime: Runtime) {
    const { profile } = runtime;
    this.nodes = new RadixTree(profile);
    this.references = profile.streamGroupReferences ? new GroupReferences(profile) : null;
    this.idempotency = profile.streamIdempotency ? new Idempotency(runtime) : null;
  }

  get type(): 'stream' {
    return 'stream';
  }

  get encoding(): string {
    return this.runtime.profile.streamEncoding;
  }

  /** `id` must be above `lastId`. `pairs` is field, value, field, value, and `bytes` the sum of their lengths. */
  append(id: StreamId, pairs: readonly string[], bytes: number): void {
    const { profile, settings } = this.runtime;
    let node = this.nodes.last();
    if (node === undefined || this.isFull(node, bytes)) {
      node?.pack.shrinkToFit();
      node?.pack.rest();
      const reserved = Math.min(RESERVED_BYTES, settings.streamNodeMaxBytes || RESERVED_BYTES);
      node = StreamNode.startingWith(id, pairs, profile, profile.streamNodeGrowth === 'reserved' ? reserved : 0);
      this.addNode(node);
    }
    node.append(id, pairs);
    if (++this.length === 1) this.firstId = id;
    this.lastId = id;
    this.entriesAdded++;
  }

  /** False if the stream has a node with its id. */
  addNode(node: StreamNode): boolean {
    return this.nodes.add(streamIdKey(node.id), node);
  }

  removeNode(node: StreamNode): void {
    this.nodes.delete(streamIdKey(node.id));
    this.length -= node.live;
  }

  nodeAfter(node: StreamNode): StreamNode | undefined {
    return this.nodes.ceiling(`${streamIdKey(node.id)}\0`);
  }

  *range(start: StreamId, end: StreamId = LAST_STREAM_ID): Generator<StreamEntry> {
    let node = this.nodes.floor(streamIdKey(start)) ?? this.nodes.first();
    for (; node !== undefined && node.id <= end; node = this.nodeAfter(node)) {
      for (const entry of node.entries(start)) {
        if (entry.id > end) return;
        yield entry;
      }
    }
  }

  /** The same entries, the highest first. */
  *reversed(start: StreamId = 0n, end: StreamId = LAST_STREAM_ID): Generator<StreamEntry> {
    for (let node = this.nodes.floor(streamIdKey(end)); node; node = this.nodes.floor(streamIdKey(node.id - 1n))) {
      yield* [...node.entries(start)].filter(({ id }) => id <= end).reverse();
      if (node.id <= start) return;
    }
  }

  find(id: StreamId): StreamEntry | undefined {
    return this.range(id, id).next().value;
  }

  /** Deletes one entry as `XDEL` does. A node goes with its last entry. */
  delete(id: StreamId): boolean {
    const entry = this.find(id);
    if (entry === undefined) return false;
    entry.node.mark(entry);
    this.length--;
    if (entry.node.live === 0) this.removeNode(entry.node);
    if (id > this.highestDeletedId) this.highestDeletedId = id;
    if (id === this.firstId) this.findFirstId();
    return true;
  }

  /** Moves `firstId` on after entries have gone. */
  findFirstId(): void {
    this.firstId = this.range(this.firstId).next().value?.id ?? 0n;
  }

  /** Returns undefined if the name is taken. */
  addGroup(name: string, lastId: StreamId, entriesRead: bigint): ConsumerGroup | undefined {
    const group = new ConsumerGroup(this.runtime.profile, this.references, name, lastId, entriesRead);
    this.groups ??= new RadixTree(this.runtime.profile);
    return this.groups.add(name, group) ? group : undefined;
  }

  removeGroup(group: ConsumerGroup): void {
    for (const pending of group.pending.values()) group.remove(pending);
    this.groups?.delete(group.name);
  }

  eachGroup(): ConsumerGroup[] {
    return this.groups?.values() ?? [];
  }

  largestElement(): number {
    let longest = 0;
    for (const node of this.nodes.values()) longest = Math.max(longest, surveyOf(node).longest);
    return longest;
  }

  copy(runtime: Runtime): StreamValue {
    const copy = new StreamValue(runtime);
    for (const node of this.nodes.values()) copy.addNode(new StreamNode(node.id, node.pack.clone()));
    const { length, lastId, firstId, highestDeletedId, entriesAdded } = this;
    Object.assign(copy, { length, lastId, firstId, highestDeletedId, entriesAdded });
    for (const group of this.eachGroup()) copy.addGroup(group.name, group.lastId, group.entriesRead)?.copyFrom(group);
    if (this.idempotency) copy.idempotency?.copyFrom(this.idempotency);
    return copy;
  }

  measure(meter: Meter): void {
    meter.subject = this;
    meterStreamHeader(meter);
    meterTrees(meter, StreamTree.NODES, this.nodes);
    for (const node of this.nodes.values()) {
      const { payload, deletedBytes } = surveyOf(node);
      meter.subject = node.pack;
      meterNodes(meter, node.pack.size, node.pack.requested, payload, deletedBytes, 1);
      node.pack.rest();
    }
    if (this.groups) {
      meterTrees(meter, StreamTree.GROUPS, this.groups);
      const groupsFrom = meter.reported;
      for (const group of this.groups.values()) group.measure(meter, groupsFrom);
      sampleAsServerDoes(meter, 0, groupsFrom, this.groups.keys);
    }
    this.references?.measure(meter);
    this.idempotency?.measure(meter);
  }

  rdbType(profile: Profile): number {
    return profile.streamRdbType as number;
  }

  serialize(writer: RdbWriter): void {
    writeStream(writer, this);
  }

  private isFull({ pack, live, deleted }: StreamNode, addedBytes: number): boolean {
    const { streamNodeMaxBytes, streamNodeMaxEntries } = this.runtime.settings;
    const reserved = this.runtime.profile.streamNodeGrowth === 'reserved';
    // The first releases meant zero as "no limit" too, but gave every entry a node of its own.
    const mostBytes = Math.min(streamNodeMaxBytes || (reserved ? PACK_SAFE_BYTES : 0), PACK_SAFE_BYTES);
    if (pack.size + addedBytes >= mostBytes) return true;
    return streamNodeMaxEntries > 0 && live + (reserved ? deleted : 0) >= streamNodeMaxEntries;
  }
}
