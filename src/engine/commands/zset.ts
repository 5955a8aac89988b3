/** The commands of sorted sets that name members or pop them. Ranges and set algebra have their own files. */
import { formatDouble } from '../../encodings/double.js';
import { offers } from '../../target/profile.js';
import { type Arguments, countArgument, INT64_MAX, integerArgument, keyword } from '../arguments.js';
import type { Command, CommandSet } from '../command.js';
import type { Database } from '../database.js';
import { SYNTAX_ERROR, wrongArity } from '../errors.js';
import { CommandError, NULL_ARRAY, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import { PackedZset } from '../values/zset/packed-zset.js';
import { SkiplistZset } from '../values/zset/skiplist-zset.js';
import type { Scored } from '../values/zset/zset-store.js';
import type { ZsetValue } from '../values/zset/zset-value.js';
import { blockingPop, multiplePop, type Popping } from './blocking.js';
import { sample, sampleCount } from './sample.js';
import { parseScan, scanReply, scanTable } from './scan.js';
import { zadd } from './zset-add.js';
import { membersReply, scoredReply, scoreReply, zsetAt } from './zset-shared.js';

const OUT_OF_RANGE = new CommandError('ERR value is out of range');

type Extreme = 'min' | 'max';

function popMany(db: Database, key: string, zset: ZsetValue, extreme: Extreme, wanted: number): Scored[] {
  const count = Math.min(wanted, zset.length);
  const members = zset.store.slice(extreme === 'min' ? 0 : zset.length - count, count);
  if (extreme === 'max') members.reverse();
  for (const { member } of members) zset.store.remove(db.runtime, member);
  if (zset.length === 0) db.delete(key);
  return members;
}

const POPPING: Popping<ZsetValue, Extreme> = {
  type: 'zset',
  sides: { MIN: 'min', MAX: 'max' },
  one: (db, key, zset, extreme) => scoredReply(db.runtime, popMany(db, key, zset, extreme, 1)[0]),
  many: (db, key, zset, extreme, count) =>
    popMany(db, key, zset, extreme, count).map((scored) => scoredReply(db.runtime, scored)),
};

function pop(extreme: Extreme): Command {
  return {
    arity: -2,
    write: true,
    since: 'redis-5.0',
    run({ db, engine }, args) {
      if (args.length > 3) throw SYNTAX_ERROR;
      const strict = offers(engine.profile, 'redis-7.0');
      const count = args.length === 3 ? (strict ? countArgument : integerArgument)(args[2]) : null;
      if (!strict && count !== null && count <= 0) return [];
      const zset = zsetAt(db, args[1]);
      if (zset === undefined) return [];
      if (count === null) return POPPING.one(db, args[1], zset, extreme);
      return membersReply(engine, popMany(db, args[1], zset, extreme, count), true);
    },
  };
}

function rank(reversed: boolean): Command {
  return {
    arity: -3,
    run({ db, engine }, args) {
      if (args.length > (offers(engine.profile, 'redis-7.2') ? 4 : 3)) throw wrongArity(args[0]);
      const withScore = args.length === 4;
      if (withScore && keyword(args[3]) !== 'WITHSCORE') throw SYNTAX_ERROR;
      const zset = zsetAt(db, args[1]);
      const found = zset?.store.rank(args[2]);
      if (zset === undefined || found === undefined) return withScore ? NULL_ARRAY : null;
      const answer = reversed ? zset.length - 1 - found : found;
      return withScore ? [answer, scoreReply(engine, zset.store.slice(found, 1)[0].score)] : answer;
    },
  };
}

function randomMembers({ db, engine }: Session, [, key, countText, ...options]: Arguments): Reply {
  const count = countText === undefined ? 1 : sampleCount(countText);
  const withScores = options.length > 0;
  if (options.length > 1 || (withScores && keyword(options[0]) !== 'WITHSCORES')) throw SYNTAX_ERROR;
  if (withScores && Math.abs(count) > INT64_MAX / 2n) throw OUT_OF_RANGE;
  const zset = zsetAt(db, key);
  if (zset === undefined) return countText === undefined ? null : [];
  const { store, length } = zset;
  const highestFirst = (): number[] => Array.from({ length }, (_, index) => length - 1 - index);
  const ranks = sample(engine, count, length, highestFirst, () => engine.random.below(length));
  const picked = ranks.map((rank) => store.slice(rank, 1)[0]);
  return countText === undefined ? picked[0].member : membersReply(engine, picked, withScores);
}

export const ZSET_COMMANDS: CommandSet = {
  ZADD: { arity: -4, write: true, run: (session, args) => zadd(session, args, false) },
  ZINCRBY: { arity: 4, write: true, run: (session, args) => zadd(session, args, true) },
  ZREM: {
    arity: -3,
    write: true,
    run({ db, engine }, args) {
      const zset = zsetAt(db, args[1]);
      if (zset === undefined) return 0;
      const { store, length } = zset;
      const removeAll = (): void => {
        for (let at = 2; at < args.length; at++) store.remove(engine, args[at]);
      };
      if (store instanceof SkiplistZset && engine.profile.zremShrinksOnce) store.table.withoutShrinking(removeAll);
      else removeAll();
      if (zset.length === 0) db.delete(args[1]);
      return length - zset.length;
    },
  },
  ZPOPMIN: pop('min'),
  ZPOPMAX: pop('max'),
  BZPOPMIN: { ...blockingPop(POPPING, 'min'), since: 'redis-5.0' },
  BZPOPMAX: { ...blockingPop(POPPING, 'max'), since: 'redis-5.0' },
  ZMPOP: multiplePop(POPPING, false),
  BZMPOP: multiplePop(POPPING, true),
  ZCARD: { arity: 2, run: ({ db }, [, key]) => zsetAt(db, key)?.length ?? 0 },
  ZSCORE: {
    arity: 3,
    run: ({ db, engine }, [, key, member]) => scoreReply(engine, zsetAt(db, key)?.store.score(member)),
  },
  ZMSCORE: {
    arity: -3,
    since: 'redis-6.2',
    run({ db, engine }, [, key, ...members]) {
      const zset = zsetAt(db, key);
      return members.map((member) => scoreReply(engine, zset?.store.score(member)));
    },
  },
  ZRANK: rank(false),
  ZREVRANK: rank(true),
  ZRANDMEMBER: { arity: -2, since: 'redis-6.2', run: randomMembers },
  ZSCAN: {
    arity: -3,
    run({ db, engine }, args) {
      const store = zsetAt(db, args[1])?.store;
      const request = parseScan(engine, store === undefined ? args.slice(0, 3) : args, 2, 'NOSCORES');
      const items: string[] = [];
      const emit = (member: string, score: string): number =>
        items.push(...(request.flagged ? [member] : [member, score]));
      if (store instanceof SkiplistZset) {
        const next = scanTable(store.table, request, ({ key, value }) =>
          emit(key, formatDouble(store.list.score(value), 'printf')),
        );
        return scanReply(next, items);
      }
      const entries = store instanceof PackedZset ? store.pack.values() : [];
      for (let at = 0; at < entries.length; at += 2)
        if (request.matches(entries[at])) emit(entries[at], entries[at + 1]);
      return scanReply(0, items);
    },
  },
};
