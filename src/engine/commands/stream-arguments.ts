/** What the stream commands share: ids and ranges as arguments, the lookup of a group, an entry as a reply. */
import { formatStreamId, LAST_STREAM_ID, type StreamId, streamId, UINT64_MAX } from '../../encodings/stream-id.js';
import { offers, type Profile } from '../../target/profile.js';
import { type Arguments, integerArgument, keyword } from '../arguments.js';
import { NO_SUCH_KEY } from '../errors.js';
import { CommandError, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import type { ConsumerGroup } from '../stream/consumer-group.js';
import type { StreamEntry } from '../stream/stream-node.js';
import type { StreamValue } from '../stream/stream-value.js';
import { parseUint64 } from './unsigned.js';

export const STREAMS_SINCE = 'redis-5.0';
const INVALID_ID = new CommandError('ERR Invalid stream ID specified as stream command argument');
const LONGEST_ID = 127;

/** `ms-seq`, or `ms` alone with `missingSequence`. Null if the text is neither. */
export function parseId(text: string, missingSequence = 0n): StreamId | null {
  if (text.length > LONGEST_ID) return null;
  const dash = text.indexOf('-');
  const ms = parseUint64(dash < 0 ? text : text.slice(0, dash));
  const sequence = dash < 0 ? missingSequence : parseUint64(text.slice(dash + 1));
  return ms === null || sequence === null ? null : streamId(ms, sequence);
}

export function idArgument(text: string, missingSequence = 0n): StreamId {
  const id = parseId(text, missingSequence);
  if (id === null) throw INVALID_ID;
  return id;
}

export const idArguments = (texts: Arguments): StreamId[] => texts.map((text) => idArgument(text));

/** An id, or `-` or `+` for the lowest and the highest. */
export function boundArgument(text: string, missingSequence = 0n): StreamId {
  return text === '-' ? 0n : text === '+' ? LAST_STREAM_ID : idArgument(text, missingSequence);
}

const isExclusive = (profile: Profile, text: string): boolean => text[0] === '(' && offers(profile, 'redis-6.2');

export function startArgument(profile: Profile, text: string): StreamId {
  const id = isExclusive(profile, text) ? idArgument(text.slice(1)) + 1n : boundArgument(text);
  if (id > LAST_STREAM_ID) throw new CommandError('ERR invalid start ID for the interval');
  return id;
}

export function endArgument(profile: Profile, text: string): StreamId {
  const id = isExclusive(profile, text) ? idArgument(text.slice(1), UINT64_MAX) - 1n : boundArgument(text, UINT64_MAX);
  if (id < 0n) throw new CommandError('ERR invalid end ID for the interval');
  return id;
}

/** An integer for which anything below zero means zero. */
export const clampedArgument = (text: string, error?: CommandError): number =>
  Math.max(0, integerArgument(text, error));

export const streamAt = (session: Session, key: string): StreamValue | undefined =>
  session.db.get<StreamValue>(key, 'stream');

export function existingStream(session: Session, key: string): StreamValue {
  const stream = streamAt(session, key);
  if (stream === undefined) throw NO_SUCH_KEY;
  return stream;
}

export function groupAt(session: Session, key: string, name: string, context = ''): [StreamValue, ConsumerGroup] {
  const stream = streamAt(session, key);
  const group = stream?.groups?.get(name);
  if (stream && group) return [stream, group];
  throw new CommandError(`NOGROUP No such key '${key}' or consumer group '${name}'${context}`);
}

export function groupOf(stream: StreamValue, key: string, name: string): ConsumerGroup {
  const group = stream.groups?.get(name);
  if (group) return group;
  throw new CommandError(`NOGROUP No such consumer group '${name}' for key name '${key}'`);
}

export function subcommandSyntaxError([command, subcommand]: Arguments): CommandError {
  return new CommandError(
    `ERR unknown subcommand or wrong number of arguments for '${subcommand}'. Try ${keyword(command)} HELP.`,
  );
}

export const entryReply = (entry: StreamEntry): Reply[] => [formatStreamId(entry.id), entry.node.pairsOf(entry)];

/** The first `count` items, or all of them if it is zero. No item is fetched beyond the last. */
export function firstOf<T>(items: Iterable<T>, count: number): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) === count) break;
  return taken;
}
