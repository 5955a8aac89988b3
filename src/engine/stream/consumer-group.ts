/**
 * A consumer group: how far it has read, and the entries that it has delivered and not had acknowledged. A pending
 * entry is filed under its id in the group and in its consumer, and newer servers index it twice more.
 */
import { type StreamId, streamIdKey } from '../../encodings/stream-id.js';
import type { Meter } from '../../memory/meter.js';
import {
  meterConsumers,
  meterGroups,
  meterPendingEntries,
  meterTrees,
  StreamTree,
  sampleAsServerDoes,
} from '../../memory/stream.js';
import type { Profile } from '../../target/profile.js';
import { RadixTree } from '../tables/radix-tree.js';
import type { GroupReferences } from './group-references.js';

/** For `entriesRead`, where deletions or a jump have made the count impossible to know. */
export const UNKNOWN_COUNT = -1n;
/** For `activeAt`, until a consumer has been given an entry. */
export const NEVER = -1;

export interface Pending {
  readonly id: StreamId;
  /** Null for an entry that has been released, and for one that is about to get its first consumer. */
  consumer: Consumer | null;
  deliveredAt: number;
  deliveries: bigint;
  /** Counts the group's deliveries, and so orders those of one millisecond. */
  turn: number;
}

export interface Consumer {
  readonly name: string;
  readonly pending: RadixTree<Pending>;
  seenAt: number;
  activeAt: number;
}

/** The entries of a tree from `start` on. The tree may change on the way. */
export const pendingFrom = (tree: RadixTree<Pending>, start: StreamId): Generator<Pending> =>
  tree.from(streamIdKey(start), ({ id }) => streamIdKey(id));

export class ConsumerGroup {
  readonly pending: RadixTree<Pending>;
  readonly consumers: RadixTree<Consumer>;
  /** A tree in Redis 8.4. Later releases thread a list through the entries, which this stands in for once it is used. */
  byTime: RadixTree<Pending> | null;
  /** Whether a delivery has taken its time from the virtual clock, where a server's would have had another. */
  timedByClock = false;
  private turns = 0;

  constructor(
    private readonly profile: Profile,
    private readonly references: GroupReferences | null,
    readonly name: string,
    public lastId: StreamId,
    public entriesRead: bigint,
  ) {
    this.pending = new RadixTree(profile);
    this.consumers = new RadixTree(profile);
    this.byTime = profile.pendingByTime === 'radix-tree' ? new RadixTree(profile, false) : null;
  }

  find(id: StreamId): Pending | undefined {
    return this.pending.get(streamIdKey(id));
  }

  /** The consumer of that name, which is created if need be and has been seen `now`. */
  meet(name: string, now: number): Consumer {
    let consumer = this.consumers.get(name);
    if (consumer === undefined) {
      consumer = { name, pending: new RadixTree(this.profile), seenAt: now, activeAt: NEVER };
      this.consumers.add(name, consumer);
    }
    consumer.seenAt = now;
    return consumer;
  }

  /** Drops a consumer with its pending entries. */
  dismiss(consumer: Consumer): void {
    for (const pending of consumer.pending.values()) this.remove(pending);
    this.consumers.delete(consumer.name);
  }

  /** Adds an id that is not pending, without a consumer. */
  add(id: StreamId, deliveredAt: number, deliveries: bigint): Pending {
    const pending = { id, consumer: null, deliveredAt, deliveries, turn: this.turns++ };
    const key = streamIdKey(id);
    this.pending.add(key, pending);
    this.byTime?.add(this.timeKey(pending), pending);
    this.references?.add(key);
    return pending;
  }

  remove(pending: Pending): void {
    const key = streamIdKey(pending.id);
    this.pending.delete(key);
    pending.consumer?.pending.delete(key);
    this.byTime?.delete(this.timeKey(pending));
    this.references?.remove(key);
  }

  assign(pending: Pending, consumer: Consumer | null): void {
    if (pending.consumer === consumer) return;
    const key = streamIdKey(pending.id);
    pending.consumer?.pending.delete(key);
    consumer?.pending.add(key, pending);
    pending.consumer = consumer;
  }

  reschedule(pending: Pending, deliveredAt: number): void {
    this.byTime?.delete(this.timeKey(pending));
    pending.deliveredAt = deliveredAt;
    pending.turn = this.turns++;
    this.byTime?.add(this.timeKey(pending), pending);
  }

  /** Takes an entry from its consumer and puts it before all that have one, as `XNACK` does. */
  release(pending: Pending): void {
    this.assign(pending, null);
    this.reschedule(pending, 0);
  }

  /** The released entries, in the order of their release. */
  released(): Pending[] {
    return this.pending
      .values()
      .filter(({ consumer }) => consumer === null)
      .sort((a, b) => a.turn - b.turn);
  }

  /** The pending entries, the longest idle first. */
  longestIdle(): Generator<Pending> {
    if (this.byTime === null) {
      this.byTime = new RadixTree(this.profile, false);
      for (const pending of this.pending.values()) this.byTime.add(this.timeKey(pending), pending);
    }
    return this.byTime.from('', (pending) => this.timeKey(pending));
  }

  /** Fills this new group with what `other` holds. */
  copyFrom(other: ConsumerGroup): void {
    this.timedByClock = other.timedByClock;
    const pendings = other.pending.values();
    if (this.profile.copyKeepsDeliveryOrder) pendings.sort((a, b) => a.turn - b.turn);
    for (const { name, seenAt, activeAt } of other.consumers.values()) this.meet(name, seenAt).activeAt = activeAt;
    for (const { id, deliveredAt, deliveries, consumer } of pendings) {
      this.assign(this.add(id, deliveredAt, deliveries), consumer && (this.consumers.get(consumer.name) as Consumer));
    }
  }

  /** `groupsFrom` is what had been reported before the stream's first group. */
  measure(meter: Meter, groupsFrom: number): void {
    meter.subject = this;
    meterGroups(meter, 1);
    meterTrees(meter, StreamTree.PENDING, this.pending);
    meter.subject = this.pending;
    meterPendingEntries(meter, this.pending.keys);
    if (this.byTime && this.profile.pendingByTime === 'radix-tree') {
      meterTrees(meter, StreamTree.BY_TIME, this.byTime);
      if (this.timedByClock && this.pending.keys > 1) meter.exact = false;
    }
    meterTrees(meter, StreamTree.CONSUMERS, this.consumers);
    const consumersFrom = meter.reported;
    for (const consumer of this.consumers.values()) {
      meter.subject = consumer;
      meterConsumers(meter, consumer.name.length, 1);
      meterTrees(meter, StreamTree.OWNED, consumer.pending);
    }
    sampleAsServerDoes(meter, groupsFrom, consumersFrom, this.consumers.keys);
  }

  /** The time as 8 bytes, and then what orders the entries of one time. */
  private timeKey({ id, deliveredAt, turn }: Pending): string {
    const time = streamIdKey(BigInt.asUintN(64, BigInt(deliveredAt)) << 64n).slice(0, 8);
    return time + streamIdKey(this.profile.pendingByTime === 'radix-tree' ? id : BigInt(turn));
  }
}
