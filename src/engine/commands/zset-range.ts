/** The commands that read, count, copy or remove a range of a sorted set. Each range is first turned into ranks. */
import { strtod } from '../../encodings/double.js';
import { offers, type Profile } from '../../target/profile.js';
import { type Arguments, integerArgument, keyword } from '../arguments.js';
import { type Command, type CommandSet, twoKeys } from '../command.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError } from '../reply.js';
import type { IsBefore, Scored, ZsetStore } from '../values/zset/zset-store.js';
import { ZsetValue } from '../values/zset/zset-value.js';
import { type Slice, sliceOf } from './index-range.js';
import { membersReply, storeResult, zsetAt } from './zset-shared.js';

const NOT_A_SCORE = new CommandError('ERR min or max is not a float');
const NOT_A_LEX_BOUND = new CommandError('ERR min or max not valid string range item');
const LIMIT_BY_RANK = new CommandError(
  'ERR syntax error, LIMIT is only supported in combination with either BYSCORE or BYLEX',
);
const SCORES_BY_LEX = new CommandError('ERR syntax error, WITHSCORES not supported in combination with BYLEX');

type By = 'rank' | 'score' | 'lex';
type Range = (store: ZsetStore) => Slice;

/** A bound cuts the order in two. A member that equals it lies before the cut of an open minimum or a closed maximum. */
function scoreCut(text: string, isMaximum: boolean): IsBefore {
  const open = text[0] === '(';
  const bound = strtod(open ? text.slice(1) : text);
  if (Number.isNaN(bound)) throw NOT_A_SCORE;
  return open === isMaximum ? (_, score) => score < bound : (_, score) => score <= bound;
}

function lexCut(text: string, isMaximum: boolean): IsBefore {
  if (text === '-' || text === '+') return () => text === '+';
  if (text[0] !== '(' && text[0] !== '[') throw NOT_A_LEX_BOUND;
  const bound = text.slice(1);
  return (text[0] === '(') === isMaximum ? (member) => member < bound : (member) => member <= bound;
}

/** A reversed range names its higher end first, and its ranks count from the highest member. */
function parseRange(by: By, from: string, to: string, reversed: boolean): Range {
  if (by === 'rank') {
    const [first, last] = [integerArgument(from), integerArgument(to)];
    return (store) => {
      const { start, count } = sliceOf(first, last, store.count);
      return { start: reversed ? store.count - start - count : start, count };
    };
  }
  const cut = by === 'score' ? scoreCut : lexCut;
  const [belowMinimum, upToMaximum] = [cut(reversed ? to : from, false), cut(reversed ? from : to, true)];
  return (store) => {
    const start = store.countBefore(belowMinimum);
    return { start, count: Math.max(0, store.countBefore(upToMaximum) - start) };
  };
}

interface Query {
  by: By;
  reversed: boolean;
  withScores: boolean;
  offset: number;
  /** Negative for all. */
  limit: number;
}

/** What the command's name has settled already. Options may choose the rest. */
interface Form {
  readonly by?: By;
  readonly reversed?: boolean;
  readonly stores?: boolean;
}

function parseOptions(profile: Profile, options: Arguments, form: Form): Query {
  const unified = offers(profile, 'redis-6.2');
  let { by, reversed } = form;
  const query = { withScores: false, offset: 0, limit: -1 };
  for (let at = 0; at < options.length; at++) {
    const option = keyword(options[at]);
    if (option === 'WITHSCORES' && !form.stores && (unified || by !== 'lex')) query.withScores = true;
    else if (option === 'LIMIT' && at + 2 < options.length && (unified || (by ?? 'rank') !== 'rank')) {
      query.offset = integerArgument(options[++at]);
      query.limit = integerArgument(options[++at]);
    } else if (unified && option === 'REV' && reversed === undefined) reversed = true;
    else if (unified && option === 'BYSCORE' && by === undefined) by = 'score';
    else if (unified && option === 'BYLEX' && by === undefined) by = 'lex';
    else throw SYNTAX_ERROR;
  }
  by ??= 'rank';
  if (by === 'rank' && query.limit !== -1) throw LIMIT_BY_RANK;
  if (by === 'lex' && query.withScores) throw SCORES_BY_LEX;
  return { ...query, by, reversed: reversed ?? false };
}

function select(zset: ZsetValue | undefined, range: Range, { by, reversed, offset, limit }: Query): Scored[] {
  if (zset === undefined) return [];
  const whole = range(zset.store);
  const skipped = by === 'rank' ? 0 : offset;
  const count = Math.min(whole.count - skipped, limit < 0 ? whole.count : limit);
  if (skipped < 0 || count <= 0) return [];
  if (!reversed) return zset.store.slice(whole.start + skipped, count);
  return zset.store.slice(whole.start + whole.count - skipped - count, count).reverse();
}

function reading(form: Form): Command {
  return {
    arity: -4,
    run({ db, engine }, [, key, from, to, ...options]) {
      // While a command had one kind of range only, a bad range was refused before a bad option.
      if (!offers(engine.profile, 'redis-6.2')) parseRange(form.by ?? 'rank', from, to, false);
      const query = parseOptions(engine.profile, options, form);
      const range = parseRange(query.by, from, to, query.reversed);
      return membersReply(engine, select(zsetAt(db, key), range, query), query.withScores);
    },
  };
}

function counting(by: By): Command {
  return {
    arity: 4,
    run({ db }, [, key, from, to]) {
      const range = parseRange(by, from, to, false);
      const zset = zsetAt(db, key);
      return zset === undefined ? 0 : range(zset.store).count;
    },
  };
}

function removing(by: By): Command {
  return {
    arity: 4,
    write: true,
    run({ db, engine }, [, key, from, to]) {
      const range = parseRange(by, from, to, false);
      const zset = zsetAt(db, key);
      if (zset === undefined) return 0;
      const { start, count } = range(zset.store);
      if (count === zset.length) db.delete(key);
      // An empty range of scores or names still has the server look whether its table should shrink.
      else if (count > 0 || by !== 'rank') zset.store.removeSlice(engine, start, count, by === 'rank');
      return count;
    },
  };
}

export const ZSET_RANGE_COMMANDS: CommandSet = {
  ZRANGE: reading({}),
  ZREVRANGE: reading({ by: 'rank', reversed: true }),
  ZRANGEBYSCORE: reading({ by: 'score', reversed: false }),
  ZREVRANGEBYSCORE: reading({ by: 'score', reversed: true }),
  ZRANGEBYLEX: reading({ by: 'lex', reversed: false }),
  ZREVRANGEBYLEX: reading({ by: 'lex', reversed: true }),
  ZCOUNT: counting('score'),
  ZLEXCOUNT: counting('lex'),
  ZREMRANGEBYRANK: removing('rank'),
  ZREMRANGEBYSCORE: removing('score'),
  ZREMRANGEBYLEX: removing('lex'),
  ZRANGESTORE: {
    arity: -5,
    write: true,
    since: 'redis-6.2',
    keys: twoKeys,
    run({ db, engine }, [, destination, key, from, to, ...options]) {
      const query = parseOptions(engine.profile, options, { stores: true });
      const range = parseRange(query.by, from, to, query.reversed);
      const members = select(zsetAt(db, key), range, query);
      engine.tracer?.focus(db.index, destination);
      // Only for a range of ranks does the server know the count before it starts.
      const result = ZsetValue.for(engine, query.by === 'rank' ? members.length : 0, 0);
      for (const { member, score } of members) {
        if (result.store.score(member) === undefined) result.add(engine, member, score);
      }
      return storeResult(db, destination, result);
    },
  },
};
