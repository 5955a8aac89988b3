/** Reading a stream by range, or from an id on, alone or in a group. Nothing blocks: a wait ends at once. */
import { LAST_STREAM_ID, type StreamId } from '../../encodings/stream-id.js';
import { offers, type Profile } from '../../target/profile.js';
import { type Arguments, integerArgument, keyword } from '../arguments.js';
import type { CommandSet } from '../command.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError, mapReply, NULL_ARRAY, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import type { StreamValue } from '../stream/stream-value.js';
import {
  clampedArgument,
  endArgument,
  entryReply,
  firstOf,
  groupAt,
  idArgument,
  STREAMS_SINCE,
  startArgument,
  streamAt,
} from './stream-arguments.js';
import { deliverAgain, deliverNew, type GroupRead } from './stream-delivery.js';

function range(session: Session, args: Arguments, reverse: boolean): Reply {
  const start = startArgument(session.engine.profile, args[reverse ? 3 : 2]);
  const end = endArgument(session.engine.profile, args[reverse ? 2 : 3]);
  let count = Number.POSITIVE_INFINITY;
  for (let i = 4; i < args.length; i += 2) {
    if (keyword(args[i]) !== 'COUNT' || i + 1 === args.length) throw SYNTAX_ERROR;
    count = clampedArgument(args[i + 1]);
  }
  const stream = streamAt(session, args[1]);
  if (stream === undefined) return [];
  if (count === 0) return NULL_ARRAY;
  return firstOf(reverse ? stream.reversed(start, end) : stream.range(start, end), count).map(entryReply);
}

class ReadOptions implements GroupRead {
  group: string | null = null;
  consumer = '';
  count = 0;
  acknowledged = false;
  claimAfter: number | null = null;
  keys: Arguments = [];
  ids: Arguments = [];
}

function unbalanced({ unbalancedReadWording: wording }: Profile, grouped: boolean): CommandError {
  const command = wording === 'fixed' ? 'XREAD' : grouped ? "'xreadgroup'" : "'xread'";
  const ungrouped = wording === 'named-with-newest' ? "ID, '+', or '$'" : "ID or '$'";
  const id = grouped && wording !== 'fixed' ? "ID or '>'" : ungrouped;
  return new CommandError(`ERR Unbalanced ${command} list of streams: for each stream key an ${id} must be specified.`);
}

function notNegative(text: string, name: string, complaint: string): number {
  const value = integerArgument(text, new CommandError(`ERR ${name} is not an integer or out of range`));
  if (value < 0) throw new CommandError(`ERR ${name} ${complaint}`);
  return value;
}

function readOptions(profile: Profile, args: Arguments, grouped: boolean): ReadOptions {
  const options = new ReadOptions();
  for (let i = 1; i < args.length; i++) {
    const word = keyword(args[i]);
    const more = args.length - i - 1;
    const claims = word === 'CLAIM' && more > 0 && offers(profile, 'redis-8.4');
    if (!grouped && (claims || word === 'NOACK' || (word === 'GROUP' && more > 1))) {
      throw new CommandError(`ERR The ${word} option is only supported by XREADGROUP. You called XREAD instead.`);
    }
    if (claims) options.claimAfter = notNegative(args[++i], 'min-idle-time', 'must be a positive integer');
    else if (word === 'NOACK') options.acknowledged = true;
    else if (word === 'GROUP' && more > 1) [options.group, options.consumer] = [args[++i], args[++i]];
    else if (word === 'BLOCK' && more > 0) notNegative(args[++i], 'timeout', 'is negative');
    else if (word === 'COUNT' && more > 0) options.count = clampedArgument(args[++i]);
    else if (word === 'STREAMS' && more > 0) {
      if (more % 2 === 1) throw unbalanced(profile, grouped);
      if (grouped && options.group === null) throw new CommandError('ERR Missing GROUP option for XREADGROUP');
      options.keys = args.slice(i + 1, -more / 2);
      options.ids = args.slice(-more / 2);
      return options;
    } else break;
  }
  throw SYNTAX_ERROR;
}

const offersNewest = (profile: Profile): boolean => offers(profile, ['redis-7.4', 'valkey-8.0']);

/** The id after which `+` reads. */
function beforeNewest(stream: StreamValue | undefined): StreamId {
  const rule = stream?.runtime.profile.streamNewest;
  if (stream === undefined || (stream.length === 0 && rule !== 'last-id')) return 0n;
  const newest = rule === 'last-entry' ? (stream.reversed().next().value?.id ?? 0n) : stream.lastId;
  if (newest === 0n) throw new CommandError('ERR the stream last element ID is 0-0');
  return newest - 1n;
}

/** Checks one key and its id. The reading itself waits until all have been checked. Null is nothing to give. */
type Reader = (session: Session, options: ReadOptions, key: string, id: string) => () => Reply[] | null;

const readAlone: Reader = (session, { count }, key, id) => {
  const stream = streamAt(session, key);
  if (id === '>') {
    throw new CommandError(
      'ERR The > ID can be specified only when calling XREADGROUP using the GROUP <group> <consumer> option.',
    );
  }
  const newest = id === '+' && offersNewest(session.engine.profile);
  const after = id === '$' ? (stream?.lastId ?? 0n) : newest ? beforeNewest(stream) : idArgument(id);
  return () => {
    const entries = stream && after < LAST_STREAM_ID ? firstOf(stream.range(after + 1n), count) : [];
    return entries.length > 0 ? entries.map(entryReply) : null;
  };
};

const readInGroup: Reader = (session, options, key, id) => {
  const [stream, group] = groupAt(session, key, options.group as string, ' in XREADGROUP with GROUP option');
  if (id === '$' || (id === '+' && offersNewest(session.engine.profile))) {
    throw new CommandError(
      `ERR The ${id} ID is meaningless in the context of XREADGROUP: you want to read the history of this consumer by ` +
        `specifying a proper ID, or use the > ID to get new messages. The ${id} ID would just return an empty result set.`,
    );
  }
  const after = id === '>' ? LAST_STREAM_ID : idArgument(id);
  return () =>
    after === LAST_STREAM_ID ? deliverNew(stream, group, options) : deliverAgain(stream, group, after, options);
};

function read(session: Session, args: Arguments, reader: Reader): Reply {
  const options = readOptions(session.engine.profile, args, reader === readInGroup);
  const readings = options.keys.map((key, i) => reader(session, options, key, options.ids[i]));
  const served = readings.map((reading, i) => [options.keys[i], reading()]).filter(([, entries]) => entries !== null);
  if (served.length === 0) return NULL_ARRAY;
  return session.protocol === 2 ? served : mapReply(served.flat());
}

function streamKeys(args: Arguments): Arguments {
  const rest = args.slice(args.findLastIndex((word) => keyword(word) === 'STREAMS') + 1);
  return rest.slice(0, rest.length >> 1);
}

const since = STREAMS_SINCE;

export const STREAM_READ_COMMANDS: CommandSet = {
  XLEN: { arity: 2, since, run: (session, args) => streamAt(session, args[1])?.length ?? 0 },
  XRANGE: { arity: -4, since, run: (session, args) => range(session, args, false) },
  XREVRANGE: { arity: -4, since, run: (session, args) => range(session, args, true) },
  XREAD: { arity: -4, since, keys: streamKeys, run: (session, args) => read(session, args, readAlone) },
  XREADGROUP: {
    arity: -7,
    write: true,
    since,
    keys: streamKeys,
    run: (session, args) => read(session, args, readInGroup),
  },
};
