/** Intersection, union and difference of sets. The order of the work decides the encoding of a stored result. */
import { Intset } from '../../encodings/intset.js';
import { Listpack } from '../../encodings/listpack.js';
import { type Arguments, countArgument, INT64_MAX, keyword, parseInt64, rangeArgument } from '../arguments.js';
import { allKeys, type Command, type CommandSet } from '../command.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError, type Reply, setReply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import { type ElementOrigin, isStored } from '../values/element-object.js';
import { type Lender, SetValue } from '../values/set.js';

/** A set that takes part, and how a result holds a member that it takes from it. */
interface Operand {
  readonly set: SetValue;
  readonly origin: ElementOrigin | Lender;
}

type Operation = (session: Session, keys: Arguments) => SetValue;

function operand({ db }: Session, key: string): Operand | undefined {
  const set = db.get<SetValue>(key, 'set');
  if (set === undefined) return undefined;
  if (set.table === null || !db.runtime.profile.elementsAreObjects) return { set, origin: 'pack' };
  return { set, origin: (member) => set.table?.peek(member) !== undefined && isStored(db, key, set) };
}

/** The operands from the smallest up, or none if a key is missing. */
function intersected(session: Session, keys: Arguments): Operand[] {
  const operands: Operand[] = [];
  for (const key of keys) {
    const found = operand(session, key);
    if (found !== undefined) operands.push(found);
    else if (!session.engine.profile.intersectionChecksAllKeys) return [];
  }
  return operands.length < keys.length ? [] : operands.sort((a, b) => a.set.length - b.set.length);
}

function commonMembers([smallest, ...others]: readonly Operand[], limit = 0): string[] {
  const common: string[] = [];
  for (const member of smallest?.set.members() ?? []) {
    const everywhere = others.every(({ set }) => set === smallest.set || set.has(member));
    if (everywhere && common.push(member) === limit) break;
  }
  return common;
}

function filled(runtime: Runtime, result: SetValue, members: readonly string[], origin: Operand['origin']): SetValue {
  for (const member of members) result.add(runtime, member, origin);
  return result;
}

function intersection(session: Session, keys: Arguments): SetValue {
  const { engine } = session;
  const operands = intersected(session, keys);
  const members = commonMembers(operands);
  if (members.length === 0) return new SetValue();
  const [{ set, origin }] = operands;
  const integers =
    members.length <= engine.settings.setMaxIntsetEntries && members.every((m) => parseInt64(m) !== null);
  const packed = engine.profile.packsSets && !integers && !(set.store instanceof Intset);
  return filled(engine, new SetValue(packed ? new Listpack(engine.profile) : new Intset()), members, origin);
}

function union(session: Session, keys: Arguments): SetValue {
  const result = new SetValue();
  for (const found of keys.map((key) => operand(session, key))) {
    if (found !== undefined) filled(session.engine, result, found.set.members(), found.origin);
  }
  return result;
}

function difference(session: Session, keys: Arguments): SetValue {
  const [first, ...rest] = keys.map((key) => operand(session, key));
  const others = rest.flatMap((found) => found?.set ?? []);
  if (first === undefined || others.includes(first.set)) return new SetValue();
  const members = first.set.members();
  const lookups = Math.floor((members.length * (others.length + 1)) / 2);
  if (lookups <= others.reduce((sum, set) => sum + set.length, members.length)) {
    others.sort((a, b) => b.length - a.length);
    const kept = members.filter((member) => !others.some((set) => set.has(member)));
    return filled(session.engine, new SetValue(), kept, first.origin);
  }
  // Copying the first set and removing from the copy is less work, and leaves the copy's encoding behind.
  const result = filled(session.engine, new SetValue(), members, first.origin);
  for (const set of others) for (const member of set.members()) result.remove(member);
  return result;
}

function intersectionSize(session: Session, args: Arguments): Reply {
  const end = 2 + rangeArgument(args[1], 1, INT64_MAX, new CommandError('ERR numkeys should be greater than 0'));
  if (end > args.length) throw new CommandError("ERR Number of keys can't be greater than number of args");
  let limit = 0;
  for (let at = end; at < args.length; at += 2) {
    if (keyword(args[at]) !== 'LIMIT' || at + 1 === args.length) throw SYNTAX_ERROR;
    limit = countArgument(args[at + 1], new CommandError("ERR LIMIT can't be negative"));
  }
  return commonMembers(intersected(session, args.slice(2, end)), limit).length;
}

function replying(members: (session: Session, keys: Arguments) => string[]): Command {
  return { arity: -2, keys: allKeys, run: (session, args) => setReply(members(session, args.slice(1))) };
}

function storing(operation: Operation): Command {
  const run = (session: Session, args: Arguments): Reply => {
    const result = operation(session, args.slice(2));
    if (result.length > 0) session.db.set(args[1], result);
    else session.db.delete(args[1]);
    return result.length;
  };
  return { arity: -3, write: true, keys: allKeys, run };
}

export const SET_ALGEBRA_COMMANDS: CommandSet = {
  SINTER: replying((session, keys) => commonMembers(intersected(session, keys))),
  SUNION: replying((session, keys) => union(session, keys).members()),
  SDIFF: replying((session, keys) => difference(session, keys).members()),
  SINTERSTORE: storing(intersection),
  SUNIONSTORE: storing(union),
  SDIFFSTORE: storing(difference),
  SINTERCARD: {
    arity: -3,
    since: 'redis-7.0',
    keys: (args) => args.slice(2, 2 + Number(args[1])),
    run: intersectionSize,
  },
};
