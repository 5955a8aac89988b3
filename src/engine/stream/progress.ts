/** How many entries a group has read and how many it lags behind, as far as deletions allow a server to know. */
import type { StreamId } from '../../encodings/stream-id.js';
import { type ConsumerGroup, UNKNOWN_COUNT } from './consumer-group.js';
import type { StreamValue } from './stream-value.js';

/** Whether an entry from `start` on may have been deleted. */
function hasGapsFrom({ length, firstId, highestDeletedId, runtime }: StreamValue, start: StreamId): boolean {
  if (length === 0 || highestDeletedId === 0n) return false;
  if (runtime.profile.tombstonesFrom === 'next-entry' && firstId > highestDeletedId) return false;
  return start <= highestDeletedId;
}

/** How many entries were ever added up to `id`, where the ends of the stream tell. */
export function entriesUpTo(stream: StreamValue, id: StreamId): bigint {
  const { length, entriesAdded, firstId, lastId, highestDeletedId } = stream;
  if (entriesAdded === 0n || (length === 0 && id <= lastId)) return entriesAdded;
  if (stream.runtime.profile.tombstonesFrom === 'last-delivered' && id > 0n && id < highestDeletedId)
    return UNKNOWN_COUNT;
  if (id >= lastId) return id === lastId ? entriesAdded : UNKNOWN_COUNT;
  if (id > firstId || (highestDeletedId > 0n && highestDeletedId >= firstId)) return UNKNOWN_COUNT;
  return entriesAdded - BigInt(length) + (id === firstId ? 1n : 0n);
}

/** Moves a group on to the entry that it is being given. */
export function advance(stream: StreamValue, group: ConsumerGroup, id: StreamId): void {
  const unbroken =
    stream.runtime.profile.tombstonesFrom === 'next-entry'
      ? !hasGapsFrom(stream, id)
      : group.lastId >= stream.firstId && !hasGapsFrom(stream, group.lastId);
  if (unbroken && group.entriesRead !== UNKNOWN_COUNT) group.entriesRead++;
  else if (stream.entriesAdded > 0n) group.entriesRead = entriesUpTo(stream, id);
  group.lastId = id;
}

export function lagOf(stream: StreamValue, { lastId, entriesRead }: ConsumerGroup): bigint | null {
  const { length, entriesAdded, firstId, highestDeletedId } = stream;
  if (entriesAdded === 0n) return 0n;
  const overtaken = length === 0 || (lastId < firstId && highestDeletedId < firstId);
  if (overtaken && stream.runtime.profile.lagAfterTrimming) return BigInt(length);
  const read =
    entriesRead !== UNKNOWN_COUNT && !hasGapsFrom(stream, lastId) ? entriesRead : entriesUpTo(stream, lastId);
  return read === UNKNOWN_COUNT ? null : entriesAdded - read;
}
