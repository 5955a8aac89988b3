/** Reads a stream from a dump into its shape, holding one node at a time. */
import { KEPT_STREAM_GROUPS } from '../../base/limits.js';
import { STREAM_ID_BYTES } from '../../encodings/stream-id.js';
import type { NodeSurvey } from '../../encodings/stream-node.js';
import { RadixCounter } from '../../memory/radix.js';
import { GroupShape, type StreamShape } from '../../memory/stream-shape.js';
import type { RdbInput } from '../input.js';
import { PendingIndex } from './pending-index.js';
import { type StreamVisitor, walkStream } from './stream-walk.js';

/** A tree that is being counted, and what to call its keys when one repeats. */
class OpenTree {
  readonly counter = new RadixCounter();
  open = false;

  constructor(readonly keyName: string) {}
}

class ShapeFiller implements StreamVisitor {
  private readonly nodes = new OpenTree('node');
  private readonly groups = new OpenTree('group');
  private readonly pendingIds = new OpenTree('pending entry');
  private readonly consumers = new OpenTree('consumer');
  private readonly ownedIds = new OpenTree('pending entry of one consumer');
  private readonly producers = new OpenTree('producer');
  private readonly index = new PendingIndex();
  private current: GroupShape | null = null;
  /** The current group's pending entries that no consumer has named yet. */
  private unowned = 0;
  private producer: string | null = null;
  private producerIds = 0;
  private input!: RdbInput;
  private shape!: StreamShape;

  /** Starts a stream, also after one that was refused half-way. */
  start(input: RdbInput, shape: StreamShape): void {
    this.input = input;
    this.shape = shape;
    this.current = this.producer = null;
    this.producerIds = 0;
    for (const tree of [this.groups, this.pendingIds, this.consumers, this.ownedIds, this.producers]) tree.open = false;
    shape.clear();
    this.index.clear();
    this.begin(this.nodes, shape.nodeTree);
  }

  node(key: Buffer, survey: NodeSurvey): void {
    const { shape } = this;
    this.add(this.nodes, key);
    shape.nodeSizes.add(this.input.end - this.input.start, 1);
    shape.nodeBytes += this.input.end - this.input.start;
    shape.payload += survey.payload;
    shape.deletedBytes += survey.deletedBytes;
    shape.largestElement = Math.max(shape.largestElement, survey.longest);
  }

  totals(length: number): void {
    this.shape.length = length;
  }

  group(name: string): void {
    const { groups, groupTree } = this.shape;
    this.endGroup();
    if (!this.groups.open) this.begin(this.groups, groupTree);
    this.add(this.groups, Buffer.from(name, 'latin1'));
    if (groups.length < KEPT_STREAM_GROUPS) groups.push(new GroupShape());
    this.current = groups[groups.length - 1];
    this.current.count++;
    this.unowned = 0;
    this.begin(this.pendingIds, this.current.pending);
    this.begin(this.consumers, this.current.consumers);
  }

  pending(key: Buffer, deliveredAt: number): void {
    this.add(this.pendingIds, key);
    this.index.add(key, deliveredAt);
    this.unowned++;
  }

  consumer(name: string): void {
    const group = this.current as GroupShape;
    this.close(this.ownedIds);
    this.add(this.consumers, Buffer.from(name, 'latin1'));
    group.nameLengths.add(name.length, 1);
    this.begin(this.ownedIds, group.owned);
  }

  owned(key: Buffer): void {
    this.released(key);
    this.add(this.ownedIds, key);
  }

  released(key: Buffer): void {
    if (--this.unowned < 0 || (this.pendingIds.counter.ordered && this.index.lacks(key))) {
      this.input.fail(
        'a stream names a pending entry that its group does not have',
        this.input.offset - STREAM_ID_BYTES,
      );
    }
  }

  /** These settings and totals live in the stream's header, whose size they do not change. */
  idempotency(): void {}
  idempotencyTotals(): void {}

  idempotentId(producer: string, name: string): void {
    if (producer !== this.producer) {
      this.endProducer();
      if (!this.producers.open) this.begin(this.producers, this.shape.producerTree);
      this.add(this.producers, Buffer.from(producer, 'latin1'));
      this.producer = producer;
    }
    this.producerIds++;
    this.shape.idempotentIdLengths.add(name.length, 1);
  }

  end(): void {
    const { shape } = this;
    this.endGroup();
    this.endProducer();
    for (const tree of [this.nodes, this.groups, this.producers]) this.close(tree);
    this.index.endStream(shape.references, shape.pendingCount());
    shape.indexesComplete = this.index.complete;
  }

  private endGroup(): void {
    if (this.current === null) return;
    for (const tree of [this.pendingIds, this.ownedIds, this.consumers]) this.close(tree);
    this.index.endGroup(this.current.byTime);
  }

  private endProducer(): void {
    if (this.producerIds > 0) this.shape.idsPerProducer.add(this.producerIds, 1);
    this.producerIds = 0;
  }

  private begin(tree: OpenTree, into: StreamShape['nodeTree']): void {
    tree.counter.begin(into);
    tree.open = true;
  }

  private add(tree: OpenTree, key: Buffer): void {
    if (!tree.counter.add(key, 0, key.length)) this.input.fail(`a stream has the same ${tree.keyName} twice`);
  }

  private close(tree: OpenTree): void {
    if (!tree.open) return;
    tree.counter.end();
    tree.open = false;
    this.shape.ordered &&= tree.counter.ordered;
  }
}

const filler = new ShapeFiller();

/** Fills `shape` anew. `now` is the clock in Unix milliseconds, by which idempotent ids expire. */
export function readStream(input: RdbInput, rdbType: number, now: number, shape: StreamShape): void {
  filler.start(input, shape);
  walkStream(input, rdbType, now, filler);
  filler.end();
}
