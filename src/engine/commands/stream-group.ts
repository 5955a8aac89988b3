/** `XGROUP`, which makes and drops groups and consumers, and `XPENDING`, which lists what they owe. */
import { formatStreamId } from '../../encodings/stream-id.js';
import { offers } from '../../target/profile.js';
import { type Arguments, int64Argument, integerArgument, keyword } from '../arguments.js';
import type { CommandSet } from '../command.js';
import { SYNTAX_ERROR, unknownSubcommand, wrongArity } from '../errors.js';
import { CommandError, NULL_ARRAY, OK, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import { type ConsumerGroup, pendingFrom, UNKNOWN_COUNT } from '../stream/consumer-group.js';
import { StreamValue } from '../stream/stream-value.js';
import {
  boundArgument,
  clampedArgument,
  endArgument,
  groupAt,
  groupOf,
  idArgument,
  STREAMS_SINCE,
  startArgument,
  streamAt,
  subcommandSyntaxError,
} from './stream-arguments.js';

const KEY_REQUIRED = new CommandError(
  'ERR The XGROUP subcommand requires the key to exist. Note that for CREATE you may want to use the MKSTREAM option ' +
    'to create an empty stream automatically.',
);

function requiredStream(session: Session, key: string): StreamValue {
  const stream = streamAt(session, key);
  if (stream === undefined) throw KEY_REQUIRED;
  return stream;
}

const requiredGroup = (session: Session, [, , key, name]: Arguments): ConsumerGroup =>
  groupOf(requiredStream(session, key), key, name);

/** The options after the id of `CREATE` and `SETID`. */
function positionOptions(session: Session, args: Arguments, creating: boolean): { makesStream: boolean; read: bigint } {
  const options = { makesStream: false, read: UNKNOWN_COUNT };
  for (let i = 5; i < args.length; i++) {
    const word = keyword(args[i]);
    if (word === 'MKSTREAM' && creating) options.makesStream = true;
    else if (word === 'ENTRIESREAD' && i + 1 < args.length && offers(session.engine.profile, 'redis-7.0')) {
      options.read = int64Argument(args[++i]);
      if (options.read < UNKNOWN_COUNT) throw new CommandError('ERR value for ENTRIESREAD must be positive or -1');
    } else throw subcommandSyntaxError(args);
  }
  return options;
}

const capped = ({ runtime, entriesAdded }: StreamValue, read: bigint): bigint =>
  runtime.profile.capsEntriesRead && read > entriesAdded ? entriesAdded : read;

function create(session: Session, args: Arguments): Reply {
  const [, , key, name, id] = args;
  const { makesStream, read } = positionOptions(session, args, true);
  const found = makesStream ? streamAt(session, key) : requiredStream(session, key);
  const lastId = id === '$' ? (found?.lastId ?? 0n) : idArgument(id);
  const stream = found ?? session.db.add(key, new StreamValue(session.engine));
  if (stream.addGroup(name, lastId, capped(stream, read))) return OK;
  throw new CommandError('BUSYGROUP Consumer Group name already exists');
}

function setId(session: Session, args: Arguments): Reply {
  const [, , key, name, id] = args;
  const { read } = positionOptions(session, args, false);
  const stream = requiredStream(session, key);
  const group = groupOf(stream, key, name);
  group.lastId = id === '$' ? stream.lastId : boundArgument(id);
  group.entriesRead = capped(stream, read);
  return OK;
}

function destroy(session: Session, args: Arguments): Reply {
  const stream = requiredStream(session, args[2]);
  const group = stream.groups?.get(args[3]);
  if (group) stream.removeGroup(group);
  return Number(group !== undefined);
}

function createConsumer(session: Session, args: Arguments): Reply {
  const group = requiredGroup(session, args);
  if (group.consumers.get(args[4])) return 0;
  group.meet(args[4], session.engine.now);
  return 1;
}

function deleteConsumer(session: Session, args: Arguments): Reply {
  const group = requiredGroup(session, args);
  const consumer = group.consumers.get(args[4]);
  const pending = consumer?.pending.keys ?? 0;
  if (consumer) group.dismiss(consumer);
  return pending;
}

const GROUP_SUBCOMMANDS: CommandSet = {
  CREATE: { arity: -5, run: create },
  SETID: { arity: -5, run: setId },
  DESTROY: { arity: 4, run: destroy },
  CREATECONSUMER: { arity: 5, since: 'redis-6.2', run: createConsumer },
  DELCONSUMER: { arity: 5, run: deleteConsumer },
};

export function runSubcommand(subcommands: CommandSet, session: Session, args: Arguments): Reply {
  const name = keyword(args[1]);
  const { arity, since, run } = subcommands[name] ?? {};
  if (run === undefined || (since && !offers(session.engine.profile, since))) throw unknownSubcommand(args);
  if (arity > 0 ? args.length !== arity : args.length < -arity) throw wrongArity(`${args[0]}|${name}`);
  return run(session, args);
}

function pendingSummary({ pending, consumers }: ConsumerGroup): Reply {
  const [first, last] = [pending.first(), pending.last()];
  if (first === undefined || last === undefined) return [0, null, null, NULL_ARRAY];
  const owing = consumers.values().filter((consumer) => consumer.pending.keys > 0);
  const counts = owing.map((consumer) => [consumer.name, String(consumer.pending.keys)]);
  return [pending.keys, formatStreamId(first.id), formatStreamId(last.id), counts];
}

function listPending(session: Session, args: Arguments): Reply {
  const { profile, now } = session.engine;
  if (args.length === 3) return pendingSummary(groupAt(session, args[1], args[2])[1]);
  const filters = offers(profile, 'redis-6.2');
  if (args.length < 6 || args.length > (filters ? 9 : 7)) throw SYNTAX_ERROR;
  const byIdle = filters && keyword(args[3]) === 'IDLE';
  const leastIdle = byIdle ? integerArgument(args[4]) : 0;
  const [startText, endText, countText, name] = args.slice(byIdle ? 5 : 3);
  if (countText === undefined) throw SYNTAX_ERROR;
  const count = clampedArgument(countText);
  const [start, end] = [startArgument(profile, startText), endArgument(profile, endText)];
  const [, group] = groupAt(session, args[1], args[2]);
  const tree = name === undefined ? group.pending : group.consumers.get(name)?.pending;

  const rows: Reply[] = [];
  for (const { id, consumer, deliveredAt, deliveries } of tree ? pendingFrom(tree, start) : []) {
    if (id > end || rows.length === count) break;
    if (consumer && leastIdle !== 0 && now - deliveredAt < leastIdle) continue;
    rows.push([formatStreamId(id), consumer?.name ?? '', consumer ? Math.max(0, now - deliveredAt) : -1, deliveries]);
  }
  return rows;
}

export const STREAM_GROUP_COMMANDS: CommandSet = {
  XGROUP: {
    arity: -2,
    write: true,
    since: STREAMS_SINCE,
    run: (session, args) => runSubcommand(GROUP_SUBCOMMANDS, session, args),
  },
  XPENDING: { arity: -3, since: STREAMS_SINCE, run: listPending },
};
