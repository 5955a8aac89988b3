/** The commands that add to a stream or set what it remembers of its additions. */
import { PACK_SAFE_BYTES } from '../../encodings/pack.js';
import { formatStreamId, LAST_STREAM_ID, msOf, type StreamId, streamId } from '../../encodings/stream-id.js';
import { IDMP_LONGEST_SECONDS, IDMP_MOST_IDS } from '../../rdb/values/stream-walk.js';
import { offers } from '../../target/profile.js';
import { type Arguments, int64Argument, integerArgument, keyword } from '../arguments.js';
import type { CommandSet } from '../command.js';
import { SYNTAX_ERROR, wrongArity } from '../errors.js';
import { CommandError, OK, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import { contentId } from '../stream/content-id.js';
import { trim } from '../stream/deletion.js';
import type { Idempotency } from '../stream/idempotency.js';
import { StreamValue } from '../stream/stream-value.js';
import { existingStream, idArgument, STREAMS_SINCE, streamAt } from './stream-arguments.js';
import { syntaxError, TrimOptions } from './stream-trim-options.js';

const NOT_ABOVE_TOP = new CommandError(
  'ERR The ID specified in XADD is equal or smaller than the target stream top item',
);

/** `*` is null. `ms-*` is the first id of that millisecond, and `open`. */
interface WantedId {
  readonly id: StreamId;
  readonly open: boolean;
}

function wantedId({ engine }: Session, text: string | undefined): WantedId | null {
  if (text === undefined || text === '*') return null;
  const open = text.endsWith('-*') && offers(engine.profile, 'redis-7.0');
  return { id: idArgument(open ? `${text.slice(0, -1)}0` : text), open };
}

function nextId({ lastId, runtime }: StreamValue, wanted: WantedId | null): StreamId {
  if (lastId === LAST_STREAM_ID) {
    throw new CommandError('ERR The stream has exhausted the last possible ID, unable to add more items');
  }
  const id = wanted?.id ?? streamId(BigInt(runtime.now), 0n);
  if (id > lastId) return id;
  if (wanted === null || (wanted.open && msOf(lastId + 1n) === msOf(id) && msOf(lastId) === msOf(id)))
    return lastId + 1n;
  throw NOT_ABOVE_TOP;
}

function add(session: Session, args: Arguments): Reply {
  const options = new TrimOptions(session, args, true);
  const wanted = wantedId(session, args[options.next]);
  if (wanted && options.producer !== null && !session.engine.loading) {
    throw syntaxError('IDMP/IDMPAUTO can be used only with auto-generated IDs');
  }
  const trimming = options.request();
  const pairs = args.slice(options.next + 1);
  if (pairs.length === 0 || pairs.length % 2 === 1) throw wrongArity(args[0]);
  if (wanted?.id === 0n && !wanted.open)
    throw new CommandError('ERR The ID specified in XADD must be greater than 0-0');
  const found = streamAt(session, args[1]);
  if (found === undefined && !options.createsStream) return null;
  const stream = found ?? session.db.add(args[1], new StreamValue(session.engine));

  const id = options.producer === null ? append(stream, wanted, pairs) : appendOnce(stream, wanted, pairs, options);
  if (typeof id === 'string') return id;
  if (trimming) trim(stream, trimming);
  return formatStreamId(id);
}

function append(stream: StreamValue, wanted: WantedId | null, pairs: Arguments): StreamId {
  const id = nextId(stream, wanted);
  const bytes = pairs.reduce((sum, text) => sum + text.length, 0);
  if (bytes > PACK_SAFE_BYTES) throw new CommandError('ERR Elements are too large to be stored');
  stream.append(id, pairs, bytes);
  return id;
}

/** Returns the new entry's id, or the reply to a repetition. */
function appendOnce(
  stream: StreamValue,
  wanted: WantedId | null,
  pairs: Arguments,
  options: TrimOptions,
): StreamId | string {
  const idempotency = stream.idempotency as Idempotency;
  const producer = idempotency.producer(options.producer as string);
  const name = options.idempotentId ?? contentId(pairs);
  const earlier = producer.ids.get(name);
  if (earlier !== undefined) {
    idempotency.duplicates++;
    return formatStreamId(earlier);
  }
  const id = append(stream, wanted, pairs);
  idempotency.record(producer, name, id);
  return id;
}

const tooSmall = (name: string, than: string): CommandError =>
  new CommandError(`ERR The ${name} specified in XSETID is smaller than ${than}`);

function setId(session: Session, args: Arguments): Reply {
  const { profile } = session.engine;
  if (args.length > 3 && !offers(profile, 'redis-7.0')) throw wrongArity(args[0]);
  const id = idArgument(args[2]);
  let entriesAdded: bigint | null = null;
  let highestDeletedId = 0n;
  for (let i = 3; i < args.length; i += 2) {
    const option = i + 1 < args.length ? keyword(args[i]) : null;
    if (option === 'ENTRIESADDED') entriesAdded = int64Argument(args[i + 1]);
    else if (option === 'MAXDELETEDID') highestDeletedId = idArgument(args[i + 1]);
    else throw SYNTAX_ERROR;
    if (entriesAdded !== null && entriesAdded < 0n) throw new CommandError('ERR entries_added must be positive');
    if (id < highestDeletedId) throw tooSmall('ID', 'the provided max_deleted_entry_id');
  }
  const stream = existingStream(session, args[1]);
  if (profile.setIdChecksDeleted && id < stream.highestDeletedId) throw tooSmall('ID', 'current max_deleted_entry_id');
  if (id < (stream.reversed().next().value?.id ?? 0n)) throw tooSmall('ID', 'the target stream top item');
  if (entriesAdded !== null && entriesAdded < stream.length)
    throw tooSmall('entries_added', 'the target stream length');
  stream.lastId = id;
  stream.entriesAdded = entriesAdded ?? stream.entriesAdded;
  stream.highestDeletedId = highestDeletedId || stream.highestDeletedId;
  return OK;
}

const IDEMPOTENCY_LIMITS = new Map([
  ['IDMP-DURATION', { highest: IDMP_LONGEST_SECONDS, unit: 'seconds' }],
  ['IDMP-MAXSIZE', { highest: IDMP_MOST_IDS, unit: 'entries' }],
]);

function configure(session: Session, args: Arguments): Reply {
  const idempotency = existingStream(session, args[1]).idempotency as Idempotency;
  const given = new Map<string, number>();
  for (let i = 2; i < args.length; i += 2) {
    const name = keyword(args[i]);
    const limit = IDEMPOTENCY_LIMITS.get(name);
    if (limit === undefined || i + 1 === args.length) throw SYNTAX_ERROR;
    if (given.has(name)) throw new CommandError(`ERR ${name} specified multiple times`);
    const value = integerArgument(args[i + 1]);
    if (value < 1 || value > limit.highest) {
      throw new CommandError(`ERR ${name} must be between 1 and ${limit.highest} ${limit.unit}`);
    }
    given.set(name, value);
  }
  if (given.size === 0) throw new CommandError('ERR At least one parameter must be specified');
  idempotency.configure(
    given.get('IDMP-DURATION') ?? idempotency.seconds,
    given.get('IDMP-MAXSIZE') ?? idempotency.mostIds,
  );
  return OK;
}

function recordId(session: Session, [, key, producerName, name, idText]: Arguments): Reply {
  const id = idArgument(idText);
  if (producerName === '') throw new CommandError('ERR producer ID must be non-empty');
  if (name === '') throw new CommandError('ERR idempotent ID must be non-empty');
  const stream = existingStream(session, key);
  if (!stream.find(id)) throw new CommandError('ERR No such message in stream');
  const idempotency = stream.idempotency as Idempotency;
  const producer = idempotency.producer(producerName);
  const earlier = producer.ids.get(name);
  if (earlier === undefined) idempotency.record(producer, name, id);
  else if (earlier !== id)
    throw new CommandError('ERR IID already exists for this producer with a different stream ID');
  return OK;
}

export const STREAM_ADD_COMMANDS: CommandSet = {
  XADD: { arity: -5, write: true, since: STREAMS_SINCE, run: add },
  XSETID: { arity: -3, write: true, since: STREAMS_SINCE, run: setId },
  XCFGSET: { arity: -2, write: true, since: 'redis-8.6', run: configure },
  XIDMPRECORD: { arity: 5, write: true, since: 'redis-8.6', run: recordId },
};
