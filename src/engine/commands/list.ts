/** The commands of lists. */
import { offers } from '../../target/profile.js';
import { type Arguments, countArgument, INT64_MAX, integerArgument, keyword, rangeArgument } from '../arguments.js';
import { type Command, type CommandSet, twoKeys } from '../command.js';
import type { Database } from '../database.js';
import { INDEX_OUT_OF_RANGE, NO_SUCH_KEY, SYNTAX_ERROR, wrongArity } from '../errors.js';
import { CommandError, NULL_ARRAY, OK, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import { type End, opposite } from '../values/list/list-store.js';
import { ListValue } from '../values/list/list-value.js';
import { blockingPop, checkTimeout, multiplePop, type Popping } from './blocking.js';
import { sliceOf } from './index-range.js';

const ENDS: Readonly<Record<string, End>> = { LEFT: 'head', RIGHT: 'tail' };
const SIDES: Readonly<Record<string, End>> = { BEFORE: 'head', AFTER: 'tail' };
const NEGATIVE_COUNT = new CommandError("ERR COUNT can't be negative");
const NEGATIVE_MAXLEN = new CommandError("ERR MAXLEN can't be negative");
const ZERO_RANK = "ERR RANK can't be zero: use 1 to start from the first match, 2 from the second";

const listAt = (db: Database, key: string): ListValue | undefined => db.get<ListValue>(key, 'list');

function endArgument(words: Readonly<Record<string, End>>, text: string): End {
  const end = words[keyword(text)];
  if (end === undefined) throw SYNTAX_ERROR;
  return end;
}

function afterRemoval(db: Database, key: string, list: ListValue): void {
  if (list.length === 0) db.delete(key);
  else list.shrink(db.runtime, 'after-removal');
}

function push(end: End, creates: boolean): Command {
  return {
    arity: -3,
    write: true,
    run({ db, engine }, args) {
      if (!creates && args.length > 3 && !offers(engine.profile, 'redis-4.0')) throw wrongArity(args[0]);
      const list = listAt(db, args[1]) ?? (creates ? db.add(args[1], ListValue.empty(engine)) : undefined);
      if (list === undefined) return 0;
      list.pushAll(engine, args, 2, end);
      return list.length;
    },
  };
}

function popOne(db: Database, key: string, list: ListValue, end: End): string {
  const element = list.store.pop(db.runtime, end);
  afterRemoval(db, key, list);
  return element;
}

function popMany(db: Database, key: string, list: ListValue, end: End, count: number): string[] {
  const elements = list.range(end === 'head' ? 0 : -1, count, opposite(end));
  if (count === 0) return elements;
  list.store.drop(db.runtime, end, elements.length);
  afterRemoval(db, key, list);
  return elements;
}

const POPPING: Popping<ListValue, End> = {
  type: 'list',
  sides: ENDS,
  one: (db, key, list, end) => [popOne(db, key, list, end)],
  many: popMany,
};

function pop(end: End): Command {
  return {
    arity: -2,
    write: true,
    run({ db, engine }, args) {
      if (args.length > (offers(engine.profile, 'redis-6.2') ? 3 : 2)) throw wrongArity(args[0]);
      const count = args.length === 3 ? countArgument(args[2]) : null;
      const list = listAt(db, args[1]);
      if (list === undefined) return count === null ? null : NULL_ARRAY;
      return count === null ? popOne(db, args[1], list, end) : popMany(db, args[1], list, end, count);
    },
  };
}

function move({ db, engine }: Session, [, from, to]: Arguments, fromEnd: End, toEnd: End): Reply {
  const source = listAt(db, from);
  if (source === undefined) return null;
  const destination = listAt(db, to) ?? db.add(to, ListValue.empty(engine));
  const element = source.move(engine, fromEnd, destination, toEnd);
  engine.tracer?.focus(db.index, from);
  afterRemoval(db, from, source);
  return element;
}

/** `ends` reads the two ends from the arguments. A blocking command has a timeout last. */
function moving(arity: number, blocking: boolean, ends: (args: Arguments) => [End, End]): Command {
  return {
    arity,
    write: true,
    keys: twoKeys,
    run(session, args) {
      const [from, to] = ends(args);
      if (blocking) checkTimeout(session.engine, args[arity - 1]);
      return move(session, args, from, to) ?? (blocking && session.queued === null ? NULL_ARRAY : null);
    },
  };
}

const rightToLeft = (): [End, End] => ['tail', 'head'];
const namedEnds = (args: Arguments): [End, End] => [endArgument(ENDS, args[3]), endArgument(ENDS, args[4])];

function positions({ db, engine: { profile } }: Session, args: Arguments): Reply {
  let rank = 1;
  let count: number | null = null;
  let maxLength = 0;
  for (let at = 3; at < args.length; at += 2) {
    const [option, text] = [keyword(args[at]), args[at + 1]];
    if (text === undefined) throw SYNTAX_ERROR;
    if (option === 'RANK') {
      rank = offers(profile, 'redis-7.2') ? rangeArgument(text, -INT64_MAX, INT64_MAX) : integerArgument(text);
    } else if (option === 'COUNT') count = countArgument(text, NEGATIVE_COUNT);
    else if (option === 'MAXLEN') maxLength = countArgument(text, NEGATIVE_MAXLEN);
    else throw SYNTAX_ERROR;
    if (rank === 0) {
      const rest = offers(profile, 'redis-7.0') ? ' ... or use negative to start from the end of the list' : ', ...';
      throw new CommandError(ZERO_RANK + rest);
    }
  }
  const list = listAt(db, args[1]);
  const found: number[] = [];
  let seen = 0;
  let matches = 0;
  list?.store.walk(rank > 0 ? 0 : -1, rank > 0 ? 'tail' : 'head', (element) => {
    if (maxLength > 0 && seen === maxLength) return false;
    if (element === args[2] && ++matches >= Math.abs(rank)) found.push(rank > 0 ? seen : list.length - 1 - seen);
    seen++;
    return count === 0 || found.length < (count ?? 1);
  });
  return count === null ? (found[0] ?? null) : found;
}

export const LIST_COMMANDS: CommandSet = {
  LPUSH: push('head', true),
  RPUSH: push('tail', true),
  LPUSHX: push('head', false),
  RPUSHX: push('tail', false),
  LPOP: pop('head'),
  RPOP: pop('tail'),
  BLPOP: blockingPop(POPPING, 'head'),
  BRPOP: blockingPop(POPPING, 'tail'),
  LMPOP: multiplePop(POPPING, false),
  BLMPOP: multiplePop(POPPING, true),
  RPOPLPUSH: moving(3, false, rightToLeft),
  BRPOPLPUSH: moving(4, true, rightToLeft),
  LMOVE: { ...moving(5, false, namedEnds), since: 'redis-6.2' },
  BLMOVE: { ...moving(6, true, namedEnds), since: 'redis-6.2' },
  LINSERT: {
    arity: 5,
    write: true,
    run({ db, engine }, [, key, word, pivot, element]) {
      const side = endArgument(SIDES, word);
      const list = listAt(db, key);
      if (list === undefined) return 0;
      return list.insert(engine, pivot, side, element) ? list.length : -1;
    },
  },
  LSET: {
    arity: 4,
    write: true,
    run({ db, engine }, [, key, index, element]) {
      const list = listAt(db, key);
      if (list === undefined) throw NO_SUCH_KEY;
      if (!list.replace(engine, integerArgument(index), element)) throw INDEX_OUT_OF_RANGE;
      return OK;
    },
  },
  LREM: {
    arity: 4,
    write: true,
    run({ db, engine }, [, key, countText, element]) {
      const count = integerArgument(countText);
      const list = listAt(db, key);
      if (list === undefined) return 0;
      const removed = list.store.remove(engine, element, Math.abs(count) || list.length, count < 0 ? 'head' : 'tail');
      if (removed > 0) afterRemoval(db, key, list);
      return removed;
    },
  },
  LTRIM: {
    arity: 4,
    write: true,
    run({ db, engine }, [, key, startText, stopText]) {
      const [first, last] = [integerArgument(startText), integerArgument(stopText)];
      const list = listAt(db, key);
      if (list === undefined) return OK;
      const { start, count } = sliceOf(first, last, list.length);
      list.store.drop(engine, 'head', start);
      list.store.drop(engine, 'tail', list.length - count);
      afterRemoval(db, key, list);
      return OK;
    },
  },
  LLEN: { arity: 2, run: ({ db }, [, key]) => listAt(db, key)?.length ?? 0 },
  LINDEX: {
    arity: 3,
    run({ db }, [, key, indexText]) {
      const list = listAt(db, key);
      if (list === undefined) return null;
      const index = integerArgument(indexText);
      return list.has(index) ? list.store.at(index) : null;
    },
  },
  LRANGE: {
    arity: 4,
    run({ db }, [, key, startText, stopText]) {
      const [first, last] = [integerArgument(startText), integerArgument(stopText)];
      const list = listAt(db, key);
      const { start, count } = sliceOf(first, last, list?.length ?? 0);
      return list?.range(start, count, 'tail') ?? [];
    },
  },
  LPOS: { arity: -3, since: 'redis-6.0', run: positions },
};
