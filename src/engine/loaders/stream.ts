/** Builds a stream from a dump of any version. What an older format lacks is filled in as the server does. */
import { Listpack } from '../../encodings/listpack.js';
import { LAST_STREAM_ID, type StreamId, streamIdIn } from '../../encodings/stream-id.js';
import { RdbType } from '../../rdb/format.js';
import type { RdbInput } from '../../rdb/input.js';
import { type StreamCounters, type StreamVisitor, walkStream } from '../../rdb/values/stream-walk.js';
import type { LoaderSet } from '../loader.js';
import type { Runtime } from '../runtime.js';
import type { Consumer, ConsumerGroup, Pending } from '../stream/consumer-group.js';
import { entriesUpTo } from '../stream/progress.js';
import { StreamNode } from '../stream/stream-node.js';
import { StreamValue } from '../stream/stream-value.js';

function loadStream(input: RdbInput, runtime: Runtime, rdbType: number): StreamValue {
  const stream = new StreamValue(runtime);
  walkStream(input, rdbType, runtime.now, new StreamBuilder(input, stream));
  return stream;
}

class StreamBuilder implements StreamVisitor {
  private currentGroup!: ConsumerGroup;
  private currentConsumer!: Consumer;

  constructor(
    private readonly input: RdbInput,
    private readonly stream: StreamValue,
  ) {}

  node(key: Buffer): void {
    const { block, start, end } = this.input;
    const pack = Listpack.from(block.bytes.subarray(start, end), this.stream.runtime.profile);
    if (pack === null) this.input.fail('a stream node is damaged');
    if (!this.stream.addNode(new StreamNode(streamIdIn(key), pack))) this.repeated('node');
    pack.rest();
  }

  totals(length: number, lastId: StreamId, counters: StreamCounters | null): void {
    const firstId = this.stream.range(0n).next().value?.id ?? LAST_STREAM_ID;
    Object.assign(this.stream, { length, lastId }, counters ?? { firstId, entriesAdded: BigInt(length) });
  }

  group(name: string, lastId: StreamId, entriesRead: bigint | null): void {
    const { stream } = this;
    this.currentGroup =
      stream.addGroup(name, lastId, entriesRead ?? entriesUpTo(stream, lastId)) ?? this.repeated('group');
  }

  pending(key: Buffer, deliveredAt: number, deliveries: bigint): void {
    const id = streamIdIn(key);
    if (this.currentGroup.find(id)) this.repeated('pending entry');
    this.currentGroup.add(id, deliveredAt, deliveries);
  }

  consumer(name: string, seenAt: number, activeAt: number): void {
    if (this.currentGroup.consumers.get(name)) this.repeated('consumer');
    this.currentConsumer = this.currentGroup.meet(name, seenAt);
    this.currentConsumer.activeAt = activeAt;
  }

  owned(key: Buffer): void {
    this.currentGroup.assign(this.unowned(key), this.currentConsumer);
  }

  released(key: Buffer): void {
    this.currentGroup.release(this.unowned(key));
  }

  idempotency(seconds: number, mostIds: number): void {
    this.stream.idempotency?.configure(seconds, mostIds);
  }

  idempotentId(producer: string, name: string, id: StreamId): void {
    const { idempotency } = this.stream;
    idempotency?.restore(idempotency.producer(producer), name, id);
  }

  idempotencyTotals(added: bigint, duplicates: bigint): void {
    if (this.stream.idempotency) Object.assign(this.stream.idempotency, { added, duplicates });
  }

  private unowned(key: Buffer): Pending {
    const pending = this.currentGroup.find(streamIdIn(key));
    if (pending?.consumer !== null) this.input.fail('a stream names a pending entry that its group does not have');
    return pending;
  }

  private repeated(part: string): never {
    return this.input.fail(`a stream has the same ${part} twice`);
  }
}

export const STREAM_LOADERS: LoaderSet = Object.fromEntries(
  [RdbType.STREAM, RdbType.STREAM_2, RdbType.STREAM_3, RdbType.STREAM_4, RdbType.STREAM_5].map((type) => [
    type,
    loadStream,
  ]),
);
