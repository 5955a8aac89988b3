/** What `XREADGROUP` gives a consumer from one stream, and how that changes the group. */
import { formatStreamId, LAST_STREAM_ID, type StreamId } from '../../encodings/stream-id.js';
import { INT64_MAX } from '../arguments.js';
import { NULL_ARRAY, type Reply } from '../reply.js';
import { type Consumer, type ConsumerGroup, type Pending, pendingFrom } from '../stream/consumer-group.js';
import { advance } from '../stream/progress.js';
import type { StreamEntry } from '../stream/stream-node.js';
import type { StreamValue } from '../stream/stream-value.js';
import { entryReply, firstOf } from './stream-arguments.js';

export interface GroupRead {
  readonly consumer: string;
  /** Zero for no limit. */
  readonly count: number;
  /** `NOACK`: new entries do not become pending. */
  readonly acknowledged: boolean;
  /** `CLAIM`: entries that have been pending for this many milliseconds come first. */
  readonly claimAfter: number | null;
}

export function countDelivery(pending: Pending): void {
  if (pending.deliveries < INT64_MAX) pending.deliveries++;
}

export function handOver(group: ConsumerGroup, pending: Pending, consumer: Consumer, at: number, now: number): void {
  group.assign(pending, consumer);
  group.reschedule(pending, at);
  group.timedByClock ||= at === now;
  consumer.activeAt = now;
}

/** The consumer's own pending entries after an id. One that has been deleted comes without fields. */
export function deliverAgain(stream: StreamValue, group: ConsumerGroup, after: StreamId, read: GroupRead): Reply[] {
  const { now } = stream.runtime;
  return firstOf(pendingFrom(group.meet(read.consumer, now).pending, after + 1n), read.count).map((pending) => {
    const entry = stream.find(pending.id);
    if (entry === undefined) return [formatStreamId(pending.id), NULL_ARRAY];
    countDelivery(pending);
    group.reschedule(pending, now);
    group.timedByClock = true;
    return entryReply(entry);
  });
}

function* idleEntries(stream: StreamValue, group: ConsumerGroup, idle: number): Generator<[Pending, StreamEntry]> {
  for (const pending of group.longestIdle()) {
    if (stream.runtime.now - pending.deliveredAt < idle) return;
    const entry = stream.find(pending.id);
    if (entry) yield [pending, entry];
  }
}

/** Entries that the group has not been given yet, after those that it may claim. Null if there are none. */
export function deliverNew(stream: StreamValue, group: ConsumerGroup, read: GroupRead): Reply[] | null {
  const { now, profile } = stream.runtime;
  const { count, claimAfter } = read;
  const idle = claimAfter === null ? [] : firstOf(idleEntries(stream, group, claimAfter), count);
  const room = group.lastId < LAST_STREAM_ID && (count === 0 || idle.length < count);
  const fresh = room ? firstOf(stream.range(group.lastId + 1n), count && count - idle.length) : [];
  const served = idle.length + fresh.length > 0;
  if (!served && !profile.createsIdleConsumers) return null;
  const consumer = group.meet(read.consumer, now);

  const replies: Reply[] = [];
  for (const [pending, entry] of idle) {
    replies.push([...entryReply(entry), now - pending.deliveredAt, pending.deliveries]);
    countDelivery(pending);
    handOver(group, pending, consumer, now, now);
  }
  for (const entry of fresh) {
    replies.push(claimAfter === null ? entryReply(entry) : [...entryReply(entry), 0, 0]);
    advance(stream, group, entry.id);
    if (read.acknowledged) continue;
    const pending = group.find(entry.id) ?? group.add(entry.id, now, 1n);
    pending.deliveries = 1n;
    handOver(group, pending, consumer, now, now);
  }
  return served ? replies : null;
}
