/** Writes a stream as its server would dump it. rdb/values/stream-walk.ts has the grammar. */

import { streamIdBytes } from '../../encodings/stream-id.js';
import { writeId } from '../../rdb/values/stream-id.js';
import { type StreamFormat, streamFormat } from '../../rdb/values/stream-walk.js';
import type { RdbWriter } from '../../rdb/writer.js';
import type { ConsumerGroup } from './consumer-group.js';
import type { Idempotency } from './idempotency.js';
import type { StreamValue } from './stream-value.js';

export function writeStream(writer: RdbWriter, stream: StreamValue): void {
  const format = streamFormat(writer.profile.streamRdbType);
  writer.length(stream.nodes.keys);
  for (const { id, pack } of stream.nodes.values()) {
    writer.blob(streamIdBytes(id));
    writer.blob(pack.bytes());
    pack.rest();
  }
  writer.length(stream.length);
  writeId(writer, stream.lastId);
  if (format.counters) {
    writeId(writer, stream.firstId);
    writeId(writer, stream.highestDeletedId);
    writer.length(stream.entriesAdded);
  }
  const groups = stream.eachGroup();
  writer.length(groups.length);
  for (const group of groups) writeGroup(writer, format, group);
  if (stream.idempotency) writeIdempotency(writer, stream.idempotency);
}

function writeGroup(writer: RdbWriter, format: StreamFormat, group: ConsumerGroup): void {
  writer.string(group.name);
  writeId(writer, group.lastId);
  if (format.counters) writer.length(BigInt.asUintN(64, group.entriesRead));
  writer.length(group.pending.keys);
  for (const { id, deliveredAt, deliveries } of group.pending.values()) {
    writer.raw(streamIdBytes(id));
    writer.int64(deliveredAt);
    writer.length(deliveries);
  }
  writer.length(group.consumers.keys);
  for (const { name, seenAt, activeAt, pending } of group.consumers.values()) {
    writer.string(name);
    writer.int64(seenAt);
    if (format.activeTime) writer.int64(activeAt);
    writer.length(pending.keys);
    for (const { id } of pending.values()) writer.raw(streamIdBytes(id));
  }
  if (!format.released) return;
  const released = group.released();
  writer.length(released.length);
  for (const { id } of released) writer.raw(streamIdBytes(id));
}

function writeIdempotency(writer: RdbWriter, idempotency: Idempotency): void {
  const producers = idempotency.producers?.values() ?? [];
  writer.length(idempotency.seconds);
  writer.length(idempotency.mostIds);
  writer.length(producers.length);
  for (const producer of producers) {
    const ids = idempotency.currentIds(producer);
    writer.string(producer.name);
    writer.length(ids.length);
    for (const [name, id] of ids) {
      writer.string(name);
      writeId(writer, id);
    }
  }
  writer.length(idempotency.added);
  writer.length(idempotency.duplicates);
}
