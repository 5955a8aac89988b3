/** `ZADD`, and what `ZINCRBY` and `GEOADD` have in common with it. */
import { offers, type Profile } from '../../target/profile.js';
import { type Arguments, keyword } from '../arguments.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError, type Reply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import type { Scored } from '../values/zset/zset-store.js';
import { ZsetValue } from '../values/zset/zset-value.js';
import { doubleArgument, scoreReply, zsetAt } from './zset-shared.js';

const NX_AND_XX = new CommandError('ERR XX and NX options at the same time are not compatible');
const GT_LT_NX = new CommandError('ERR GT, LT, and/or NX options at the same time are not compatible');
const ONE_INCREMENT = new CommandError('ERR INCR option supports a single increment-element pair');
const NAN_SCORE = new CommandError('ERR resulting score is not a number (NaN)');

export class AddFlags {
  NX = false;
  XX = false;
  CH = false;
  INCR = false;
  GT = false;
  LT = false;
}

type Flag = keyof AddFlags;
const FIRST_FLAGS: readonly Flag[] = ['NX', 'XX', 'CH', 'INCR'];
const ALL_FLAGS: readonly Flag[] = [...FIRST_FLAGS, 'GT', 'LT'];

/** Sets the flags that follow the key, and returns the index of the first other argument. */
export function readFlags(args: Arguments, known: readonly Flag[], flags: AddFlags): number {
  let at = 2;
  for (; at < args.length && known.includes(keyword(args[at]) as Flag); at++) flags[keyword(args[at]) as Flag] = true;
  return at;
}

/** The length of the member by which the server chooses an encoding before it adds any. */
function foreseenLength(profile: Profile, members: readonly Scored[], creating: boolean): number {
  if (profile.zaddForesees === 'count-and-longest') {
    return members.reduce((longest, { member }) => Math.max(longest, member.length), 0);
  }
  return creating ? members[0].member.length : 0;
}

function prepared(runtime: Runtime, zset: ZsetValue | undefined, members: readonly Scored[]): ZsetValue {
  const { profile } = runtime;
  const counts = profile.zaddForesees !== 'first-member';
  const length = foreseenLength(profile, members, zset === undefined);
  if (zset === undefined) return ZsetValue.for(runtime, counts ? members.length : 1, length);
  if (counts) zset.prepareFor(runtime, members.length, length);
  return zset;
}

class Outcome {
  added = 0;
  changed = 0;
  /** The last score that the flags let through. */
  score: number | undefined = undefined;
}

function addOne(runtime: Runtime, zset: ZsetValue, { member, score }: Scored, flags: AddFlags, outcome: Outcome): void {
  const old = zset.store.score(member);
  if (old === undefined ? flags.XX : flags.NX) return;
  if (old === undefined) {
    zset.add(runtime, member, score);
    outcome.added++;
    outcome.score = score;
    return;
  }
  const next = flags.INCR ? old + score : score;
  if (Number.isNaN(next)) throw NAN_SCORE;
  if ((flags.GT && next <= old) || (flags.LT && next >= old)) return;
  outcome.score = next;
  if (next === old) return;
  zset.store.rescore(runtime, member, next);
  outcome.changed++;
}

export function addMembers({ db, engine }: Session, key: string, members: readonly Scored[], flags: AddFlags): Reply {
  const existing = zsetAt(db, key);
  if (existing === undefined && flags.XX) return flags.INCR ? null : 0;
  const expected = prepared(engine, existing, members);
  // As many members as a new pack can take go into it in one step.
  const startsPacked = existing === undefined && !flags.INCR && expected.encoding !== 'skiplist';
  const packed = startsPacked ? ZsetValue.packedAtOnce(engine, members.slice(0, engine.settings.zsetMaxEntries)) : null;
  const zset = packed ?? expected;
  if (existing === undefined) db.add(key, zset);
  const outcome = new Outcome();
  outcome.added = packed?.length ?? 0;
  for (let at = outcome.added; at < members.length; at++) addOne(engine, zset, members[at], flags, outcome);
  return flags.INCR ? scoreReply(engine, outcome.score) : outcome.added + (flags.CH ? outcome.changed : 0);
}

export function zadd(session: Session, args: Arguments, increments: boolean): Reply {
  const flags = new AddFlags();
  flags.INCR = increments;
  const first = readFlags(args, offers(session.engine.profile, 'redis-6.2') ? ALL_FLAGS : FIRST_FLAGS, flags);
  const words = args.length - first;
  if (words === 0 || words % 2 !== 0) throw SYNTAX_ERROR;
  if (flags.NX && flags.XX) throw NX_AND_XX;
  if (Number(flags.NX) + Number(flags.GT) + Number(flags.LT) > 1) throw GT_LT_NX;
  if (flags.INCR && words > 2) throw ONE_INCREMENT;
  const members: Scored[] = [];
  for (let at = first; at < args.length; at += 2)
    members.push({ member: args[at + 1], score: doubleArgument(args[at]) });
  return addMembers(session, args[1], members, flags);
}
