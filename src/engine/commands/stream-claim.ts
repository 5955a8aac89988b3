/** The commands that move pending entries from one consumer to another, or to none. */
import { formatStreamId, type StreamId } from '../../encodings/stream-id.js';
import { type Arguments, INT64_MAX, int64Argument, integerArgument, keyword, rangeArgument } from '../arguments.js';
import type { CommandSet } from '../command.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import { type ConsumerGroup, type Pending, pendingFrom } from '../stream/consumer-group.js';
import type { StreamValue } from '../stream/stream-value.js';
import {
  clampedArgument,
  entryReply,
  groupAt,
  idArgument,
  idArguments,
  parseId,
  STREAMS_SINCE,
  startArgument,
} from './stream-arguments.js';
import { countDelivery, handOver } from './stream-delivery.js';
import { syntaxError } from './stream-trim-options.js';

const DEFAULT_AUTOCLAIM_COUNT = 100;
/** `XAUTOCLAIM` looks at this many entries for each one that it may return. */
const ATTEMPTS_PER_CLAIM = 10;
const HIGHEST_AUTOCLAIM_COUNT = INT64_MAX / 16n;
const INT32_MAX = 2 ** 31 - 1;

const invalid = (what: string, command: string): CommandError =>
  new CommandError(`ERR Invalid ${what} argument for ${command}`);

/** One command's claims for one consumer. */
class Claim {
  readonly replies: Reply[] = [];
  idsOnly = false;
  deliveredAt: number;
  /** The count of deliveries to set, if it is not negative. */
  deliveries = -1n;

  constructor(
    private readonly stream: StreamValue,
    private readonly group: ConsumerGroup,
    private readonly consumer: string,
    private readonly leastIdle: number,
  ) {
    this.deliveredAt = stream.runtime.now;
  }

  begin(): void {
    const { profile, now } = this.stream.runtime;
    if (profile.createsIdleConsumers) this.group.meet(this.consumer, now);
  }

  attempt(pending: Pending): 'claimed' | 'dropped' | 'busy' {
    const { group } = this;
    const { profile, now } = this.stream.runtime;
    const entry = this.stream.find(pending.id);
    if (entry === undefined && profile.claimDropsDeleted) {
      group.remove(pending);
      return 'dropped';
    }
    if (pending.consumer && this.leastIdle > 0 && now - pending.deliveredAt < this.leastIdle) return 'busy';
    handOver(group, pending, group.meet(this.consumer, now), this.deliveredAt, now);
    if (this.deliveries >= 0n) pending.deliveries = this.deliveries;
    else if (!this.idsOnly) countDelivery(pending);
    this.replies.push(this.idsOnly ? formatStreamId(pending.id) : entry ? entryReply(entry) : null);
    return 'claimed';
  }
}

function claim(session: Session, args: Arguments): Reply {
  const { now } = session.engine;
  const [stream, group] = groupAt(session, args[1], args[2]);
  const claiming = new Claim(stream, group, args[3], clampedArgument(args[4], invalid('min-idle-time', 'XCLAIM')));
  const ids: StreamId[] = [];
  let i = 5;
  for (; i < args.length && parseId(args[i]) !== null; i++) ids.push(idArgument(args[i]));
  let forced = false;
  let lastId = 0n;
  let time = now;
  for (; i < args.length; i++) {
    const word = keyword(args[i]);
    const valued = i + 1 < args.length ? word : null;
    const error = invalid(`${word} option`, 'XCLAIM');
    if (word === 'FORCE') forced = true;
    else if (word === 'JUSTID') claiming.idsOnly = true;
    else if (valued === 'IDLE') time = now - integerArgument(args[++i], error);
    else if (valued === 'TIME') time = integerArgument(args[++i], error);
    else if (valued === 'RETRYCOUNT') claiming.deliveries = int64Argument(args[++i], error);
    else if (valued === 'LASTID') lastId = idArgument(args[++i]);
    else throw new CommandError(`ERR Unrecognized XCLAIM option '${args[i]}'`);
  }
  if (lastId > group.lastId) group.lastId = lastId;
  if (time >= 0 && time < now) claiming.deliveredAt = time;
  claiming.begin();
  for (const id of ids) {
    const pending = group.find(id) ?? (forced && stream.find(id) && group.add(id, now, 1n));
    if (pending) claiming.attempt(pending);
  }
  return claiming.replies;
}

function autoClaim(session: Session, args: Arguments): Reply {
  const { profile } = session.engine;
  const leastIdle = clampedArgument(args[4], invalid('min-idle-time', 'XAUTOCLAIM'));
  const start = startArgument(profile, args[5]);
  let count = DEFAULT_AUTOCLAIM_COUNT;
  let idsOnly = false;
  for (let i = 6; i < args.length; i++) {
    const word = keyword(args[i]);
    if (word === 'JUSTID') idsOnly = true;
    else if (word !== 'COUNT' || i + 1 === args.length) throw SYNTAX_ERROR;
    else count = rangeArgument(args[++i], 1, HIGHEST_AUTOCLAIM_COUNT, new CommandError('ERR COUNT must be > 0'));
  }
  const [stream, group] = groupAt(session, args[1], args[2]);
  const claiming = new Claim(stream, group, args[3], leastIdle);
  claiming.idsOnly = idsOnly;
  claiming.begin();
  const dropped: string[] = [];
  let attempts = count * ATTEMPTS_PER_CLAIM;
  let cursor = 0n;
  for (const pending of pendingFrom(group.pending, start)) {
    if (attempts-- === 0 || claiming.replies.length + dropped.length === count) {
      cursor = pending.id;
      break;
    }
    if (claiming.attempt(pending) === 'dropped') dropped.push(formatStreamId(pending.id));
  }
  return [formatStreamId(cursor), claiming.replies, ...(profile.claimDropsDeleted ? [dropped] : [])];
}

/** What each mode of `XNACK` makes of the count of deliveries. */
const RELEASE_MODES = new Map<string, (deliveries: bigint) => bigint>([
  ['SILENT', (deliveries) => (deliveries > 0n ? deliveries - 1n : 0n)],
  ['FAIL', (deliveries) => deliveries],
  ['FATAL', () => INT64_MAX],
]);

function release(session: Session, args: Arguments): Reply {
  const [stream, group] = groupAt(session, args[1], args[2]);
  const recount = RELEASE_MODES.get(keyword(args[3]));
  if (recount === undefined) throw new CommandError('ERR mode must be SILENT, FAIL, or FATAL');
  let ids: Arguments | null = null;
  let forced = false;
  let deliveries: bigint | null = null;
  for (let i = 4; i < args.length; i++) {
    const word = keyword(args[i]);
    if (word === 'FORCE') forced = true;
    else if (word === 'IDS' && i + 1 < args.length) {
      const count = rangeArgument(args[++i], 1, INT32_MAX, new CommandError('ERR numids must be a positive integer'));
      if (i + count >= args.length) throw new CommandError("ERR number of IDs doesn't match numids");
      ids = args.slice(i + 1, i + 1 + count);
      i += count;
    } else if (word === 'RETRYCOUNT' && i + 1 < args.length) {
      deliveries = int64Argument(args[++i]);
      if (deliveries < 0n) throw new CommandError('ERR Invalid RETRYCOUNT value, must be >= 0');
    } else throw new CommandError(`ERR Unrecognized XNACK option '${args[i]}'`);
  }
  if (ids === null) throw syntaxError('expected IDS keyword');
  let released = 0;
  for (const id of idArguments(ids)) {
    const pending = group.find(id) ?? (forced && stream.find(id) && group.add(id, 0, 0n));
    if (!pending) continue;
    pending.deliveries = deliveries ?? recount(pending.deliveries);
    group.release(pending);
    released++;
  }
  return released;
}

export const STREAM_CLAIM_COMMANDS: CommandSet = {
  XCLAIM: { arity: -6, write: true, since: STREAMS_SINCE, run: claim },
  XAUTOCLAIM: { arity: -6, write: true, since: 'redis-6.2', run: autoClaim },
  XNACK: { arity: -7, write: true, since: 'redis-8.8', run: release },
};
