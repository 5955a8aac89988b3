/** `XINFO`. A release shows the figures that its dump format has. */
import { formatStreamId } from '../../encodings/stream-id.js';
import { type StreamFormat, streamFormat } from '../../rdb/values/stream-walk.js';
import { offers } from '../../target/profile.js';
import { type Arguments, integerArgument, keyword } from '../arguments.js';
import type { CommandSet } from '../command.js';
import { mapReply, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import { type Consumer, type ConsumerGroup, NEVER, pendingFrom, UNKNOWN_COUNT } from '../stream/consumer-group.js';
import type { Idempotency } from '../stream/idempotency.js';
import { lagOf } from '../stream/progress.js';
import type { StreamValue } from '../stream/stream-value.js';
import {
  entryReply,
  existingStream,
  firstOf,
  groupOf,
  STREAMS_SINCE,
  subcommandSyntaxError,
} from './stream-arguments.js';
import { runSubcommand } from './stream-group.js';

const DEFAULT_FULL_COUNT = 10;

type Figures = Record<string, Reply>;

const figuresReply = (figures: Figures): Reply => mapReply(Object.entries(figures).flat());
const formatOf = ({ runtime }: StreamValue): StreamFormat => streamFormat(runtime.profile.streamRdbType);

function position(stream: StreamValue, group: ConsumerGroup): Figures {
  return {
    'last-delivered-id': formatStreamId(group.lastId),
    ...(formatOf(stream).counters && {
      'entries-read': group.entriesRead === UNKNOWN_COUNT ? null : group.entriesRead,
      lag: lagOf(stream, group),
    }),
  };
}

function listGroups(session: Session, args: Arguments): Reply {
  const stream = existingStream(session, args[2]);
  return stream.eachGroup().map((group) => {
    const { name, consumers, pending } = group;
    return figuresReply({ name, consumers: consumers.keys, pending: pending.keys, ...position(stream, group) });
  });
}

function listConsumers(session: Session, [, , key, groupName]: Arguments): Reply {
  const { now } = session.engine;
  const stream = existingStream(session, key);
  return groupOf(stream, key, groupName)
    .consumers.values()
    .map(({ name, pending, seenAt, activeAt }) =>
      figuresReply({
        name,
        pending: pending.keys,
        idle: Math.max(0, now - seenAt),
        ...(formatOf(stream).activeTime && { inactive: activeAt === NEVER ? NEVER : now - activeAt }),
      }),
    );
}

function idempotencyFigures({ seconds, mostIds, producers, added, duplicates }: Idempotency): Figures {
  return {
    'idmp-duration': seconds,
    'idmp-maxsize': mostIds,
    'pids-tracked': producers?.keys ?? 0,
    'iids-tracked': (producers?.values() ?? []).reduce((sum, { ids }) => sum + ids.size, 0),
    'iids-added': added,
    'iids-duplicates': duplicates,
  };
}

function fullConsumer(stream: StreamValue, { name, seenAt, activeAt, pending }: Consumer, count: number): Reply {
  return figuresReply({
    name,
    'seen-time': seenAt,
    ...(formatOf(stream).activeTime && { 'active-time': activeAt }),
    'pel-count': pending.keys,
    pending: firstOf(pendingFrom(pending, 0n), count).map((entry) => [
      formatStreamId(entry.id),
      entry.deliveredAt,
      entry.deliveries,
    ]),
  });
}

function fullGroup(stream: StreamValue, group: ConsumerGroup, count: number): Reply {
  return figuresReply({
    name: group.name,
    ...position(stream, group),
    'pel-count': group.pending.keys,
    ...(formatOf(stream).released && { 'nacked-count': group.released().length }),
    pending: firstOf(pendingFrom(group.pending, 0n), count).map(({ id, consumer, deliveredAt, deliveries }) => [
      formatStreamId(id),
      consumer?.name ?? '',
      deliveredAt,
      deliveries,
    ]),
    consumers: group.consumers.values().map((consumer) => fullConsumer(stream, consumer, count)),
  });
}

/** How many entries `FULL [COUNT n]` asks for of each list. */
function fullCount(args: Arguments): number {
  const [full, option, count, extra] = args.slice(3);
  const counted = count !== undefined && extra === undefined && keyword(option) === 'COUNT';
  if (keyword(full) !== 'FULL' || (option !== undefined && !counted)) throw subcommandSyntaxError(args);
  const wanted = counted ? integerArgument(count) : DEFAULT_FULL_COUNT;
  return wanted < 0 ? DEFAULT_FULL_COUNT : wanted;
}

function describeStream(session: Session, args: Arguments): Reply {
  const stream = existingStream(session, args[2]);
  const offersFull = offers(session.engine.profile, 'redis-6.0');
  const groups = stream.groups?.keys ?? 0;
  const header = {
    length: stream.length,
    'radix-tree-keys': stream.nodes.keys,
    'radix-tree-nodes': stream.nodes.nodes,
    // The release that added FULL moved this figure behind the header.
    ...(!offersFull && { groups }),
    'last-generated-id': formatStreamId(stream.lastId),
    ...(formatOf(stream).counters && {
      'max-deleted-entry-id': formatStreamId(stream.highestDeletedId),
      'entries-added': stream.entriesAdded,
      'recorded-first-entry-id': formatStreamId(stream.firstId),
    }),
    ...(stream.idempotency && idempotencyFigures(stream.idempotency)),
  };
  if (args.length === 3) {
    const [first, last] = [stream.range(0n), stream.reversed()].map(
      (entries) => firstOf(entries, 1).map(entryReply)[0],
    );
    return figuresReply({ ...header, groups, 'first-entry': first ?? null, 'last-entry': last ?? null });
  }
  if (!offersFull) throw subcommandSyntaxError(args);
  const count = fullCount(args);
  return figuresReply({
    ...header,
    entries: firstOf(stream.range(0n), count).map(entryReply),
    groups: stream.eachGroup().map((group) => fullGroup(stream, group, count)),
  });
}

const INFO_SUBCOMMANDS: CommandSet = {
  STREAM: { arity: -3, run: describeStream },
  GROUPS: { arity: 3, run: listGroups },
  CONSUMERS: { arity: 4, run: listConsumers },
};

export const STREAM_INFO_COMMANDS: CommandSet = {
  XINFO: { arity: -2, since: STREAMS_SINCE, run: (session, args) => runSubcommand(INFO_SUBCOMMANDS, session, args) },
};
