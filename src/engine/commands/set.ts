/** The commands that work on one set, or move a member between two. */
import { Intset } from '../../encodings/intset.js';
import { Listpack } from '../../encodings/listpack.js';
import { offers } from '../../target/profile.js';
import { type Arguments, countArgument, integerArgument } from '../arguments.js';
import { type CommandSet, twoKeys } from '../command.js';
import { INDEX_OUT_OF_RANGE, SYNTAX_ERROR, WRONG_TYPE, wrongArity } from '../errors.js';
import { type Reply, setReply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import { SetValue } from '../values/set.js';
import { sample, sampleCount } from './sample.js';
import { parseScan, scanReply, scanTable } from './scan.js';

/** `SPOP` builds a new set from the survivors once it takes this many members for each that it leaves. */
const POPPED_PER_SURVIVOR = 5;

const setAt = ({ db }: Session, key: string): SetValue | undefined => db.get<SetValue>(key, 'set');

function add({ db, engine }: Session, args: Arguments): Reply {
  const count = args.length - 2;
  let set = db.get<SetValue>(args[1], 'set');
  const fresh = set === undefined;
  if (set === undefined) set = db.add(args[1], SetValue.for(engine, args[2], count));
  else set.prepareFor(engine, count);
  let added = 0;
  for (let at = 2; at < args.length; at++) if (set.add(engine, args[at])) added++;
  if (fresh && set.store instanceof Intset) set.store.trim();
  return added;
}

function remove(session: Session, args: Arguments): Reply {
  const set = setAt(session, args[1]);
  if (set === undefined) return 0;
  const before = set.length;
  const work = (): void => {
    for (let at = 2; at < args.length && set.length > 0; at++) set.remove(args[at]);
  };
  if (session.engine.profile.deletesShrinkOnce && set.table !== null) set.table.withoutShrinking(work);
  else work();
  if (set.length === 0) session.db.delete(args[1]);
  return before - set.length;
}

function move({ db, engine }: Session, [, from, to, member]: Arguments): Reply {
  const [source, found] = [db.lookup(from), db.lookup(to)];
  if (source === undefined) return 0;
  if (!(source instanceof SetValue) || !(found === undefined || found instanceof SetValue)) throw WRONG_TYPE;
  if (source === found) return Number(source.has(member));
  if (!source.remove(member)) return 0;
  if (source.length === 0) db.delete(from);
  (found ?? db.add(to, SetValue.for(engine, member, 1))).add(engine, member);
  return 1;
}

function takeAny(runtime: Runtime, set: SetValue): string {
  const member = set.random(runtime);
  set.remove(member);
  return member;
}

/** Moves `count` members to a new set, which starts in the smallest encoding again. */
function takeSurvivors(runtime: Runtime, set: SetValue, count: number): SetValue {
  const members =
    set.store instanceof Listpack
      ? sample(runtime, count, set.length, () => set.members(), null)
      : Array.from({ length: count }, () => takeAny(runtime, set));
  const packed = runtime.profile.packsSets && !(set.store instanceof Intset);
  const survivors = packed ? new SetValue(new Listpack(runtime.profile)) : SetValue.for(runtime, members[0], 0);
  for (const member of members) {
    survivors.add(runtime, member);
    if (set.store instanceof Listpack) set.remove(member);
  }
  return survivors;
}

function popSeveral(session: Session, [, key, text]: Arguments): Reply {
  const { db, engine } = session;
  const count = offers(engine.profile, 'redis-6.2') ? countArgument(text) : integerArgument(text);
  if (count < 0) throw INDEX_OUT_OF_RANGE;
  const set = setAt(session, key);
  if (set === undefined) return setReply([]);
  const remaining = set.length - count;
  if (remaining * POPPED_PER_SURVIVOR > count)
    return setReply(Array.from({ length: count }, () => takeAny(engine, set)));
  if (remaining <= 0) db.delete(key);
  else db.replace(key, takeSurvivors(engine, set, remaining));
  return setReply(set.members());
}

function pop(session: Session, args: Arguments): Reply {
  if (args.length > 2 && !offers(session.engine.profile, 'redis-3.2')) throw wrongArity(args[0]);
  if (args.length > 3) throw SYNTAX_ERROR;
  if (args.length === 3) return popSeveral(session, args);
  const set = setAt(session, args[1]);
  if (set === undefined) return null;
  const member = takeAny(session.engine, set);
  if (set.length === 0) session.db.delete(args[1]);
  return member;
}

function randomMembers(session: Session, args: Arguments): Reply {
  const { engine } = session;
  if (args.length > 3) throw SYNTAX_ERROR;
  if (args.length === 2) return setAt(session, args[1])?.random(engine) ?? null;
  const count = sampleCount(args[2]);
  const set = setAt(session, args[1]);
  if (set === undefined) return [];
  return sample(engine, count, set.length, () => set.members(), set.table && (() => set.random(engine)));
}

function scan(session: Session, args: Arguments): Reply {
  const { engine } = session;
  parseScan(engine, args.slice(0, 3), 2);
  const set = setAt(session, args[1]);
  if (set === undefined) return scanReply(0, []);
  const request = parseScan(engine, args, 2);
  if (set.table === null) return scanReply(0, set.members().filter(request.matches));
  const members: string[] = [];
  return scanReply(
    scanTable(set.table, request, (entry) => members.push(entry.key)),
    members,
  );
}

function haveMembers(session: Session, args: Arguments): number[] {
  const set = setAt(session, args[1]);
  return args.slice(2).map((member) => Number(set?.has(member) ?? false));
}

export const SET_COMMANDS: CommandSet = {
  SADD: { arity: -3, write: true, run: add },
  SREM: { arity: -3, write: true, run: remove },
  SMOVE: { arity: 4, write: true, keys: twoKeys, run: move },
  SPOP: { arity: -2, write: true, run: pop },
  SCARD: { arity: 2, run: (session, args) => setAt(session, args[1])?.length ?? 0 },
  SISMEMBER: { arity: 3, run: (session, args) => haveMembers(session, args)[0] },
  SMISMEMBER: { arity: -3, since: 'redis-6.2', run: haveMembers },
  SMEMBERS: { arity: 2, run: (session, args) => setReply(setAt(session, args[1])?.members() ?? []) },
  SRANDMEMBER: { arity: -2, run: randomMembers },
  SSCAN: { arity: -3, run: scan },
};
