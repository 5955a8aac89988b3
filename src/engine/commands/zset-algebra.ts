/** Union, intersection and difference of sorted sets. A plain set counts as one whose scores are all 1. */
import { offers, type Profile, type Since } from '../../target/profile.js';
import { type Arguments, countArgument, integerArgument, keyword } from '../arguments.js';
import type { Command, CommandSet } from '../command.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError } from '../reply.js';
import type { Session } from '../session.js';
import { type Aggregation, difference, intersection, Operand, type Operation, union } from '../values/zset/algebra.js';
import { byScoreThenMember } from '../values/zset/zset-store.js';
import { ZsetValue } from '../values/zset/zset-value.js';
import { doubleArgument, membersReply, storeResult } from './zset-shared.js';

const NOT_A_WEIGHT = new CommandError('ERR weight value is not a float');
const NEGATIVE_LIMIT = new CommandError("ERR LIMIT can't be negative");
const AGGREGATIONS: Readonly<Record<Aggregation, Since>> = {
  SUM: 'redis-3.0',
  MIN: 'redis-3.0',
  MAX: 'redis-3.0',
  COUNT: 'redis-8.8',
};

type Option = 'WEIGHTS' | 'AGGREGATE' | 'WITHSCORES' | 'LIMIT';

interface Request {
  readonly operands: readonly Operand[];
  aggregation: Aggregation;
  withScores: boolean;
  /** Zero for none. */
  limit: number;
}

function noInputKey(profile: Profile, command: string): CommandError {
  const name = command.toLowerCase();
  const older = offers(profile, 'redis-6.2') ? name : 'ZUNIONSTORE/ZINTERSTORE';
  return new CommandError(
    `ERR at least 1 input key is needed for ${offers(profile, 'redis-7.0') ? `'${name}' command` : older}`,
  );
}

const keysAfter = (args: Arguments, countAt: number): Arguments =>
  args.slice(countAt + 1, countAt + 1 + Number(args[countAt]));

function parse(
  { db, engine: { profile } }: Session,
  args: Arguments,
  countAt: number,
  known: readonly Option[],
): Request {
  const count = integerArgument(args[countAt]);
  if (count < 1) throw noInputKey(profile, args[0]);
  if (countAt + count >= args.length) throw SYNTAX_ERROR;
  const operands = keysAfter(args, countAt).map((key) => new Operand(db, key));
  const request: Request = { operands, aggregation: 'SUM', withScores: false, limit: 0 };
  for (let at = countAt + count + 1; at < args.length; ) {
    const option = keyword(args[at++]) as Option;
    const needed = option === 'WEIGHTS' ? count : option === 'WITHSCORES' ? 0 : 1;
    if (!known.includes(option) || at + needed > args.length) throw SYNTAX_ERROR;
    if (option === 'WITHSCORES') request.withScores = true;
    else if (option === 'LIMIT') request.limit = countArgument(args[at++], NEGATIVE_LIMIT);
    else if (option === 'WEIGHTS')
      for (const operand of operands) operand.weight = doubleArgument(args[at++], NOT_A_WEIGHT);
    else {
      request.aggregation = keyword(args[at++]) as Aggregation;
      if (!offers(profile, AGGREGATIONS[request.aggregation] ?? [])) throw SYNTAX_ERROR;
    }
  }
  return request;
}

function storing(operation: Operation, options: readonly Option[]): Command {
  return {
    arity: -4,
    write: true,
    keys: (args) => [args[1], ...keysAfter(args, 2)],
    run(session, args) {
      const { db, engine } = session;
      const { operands, aggregation } = parse(session, args, 2, options);
      engine.tracer?.focus(db.index, args[1]);
      const { members, expanded } = operation(engine, operands, aggregation);
      return storeResult(db, args[1], ZsetValue.of(engine, members, expanded));
    },
  };
}

function reading(operation: Operation, options: readonly Option[]): Command {
  return {
    arity: -3,
    since: 'redis-6.2',
    keys: (args) => keysAfter(args, 1),
    run(session, args) {
      const { operands, aggregation, withScores } = parse(session, args, 1, [...options, 'WITHSCORES']);
      const { members } = operation(session.engine, operands, aggregation);
      return membersReply(session.engine, members.sort(byScoreThenMember), withScores);
    },
  };
}

const WEIGHING: readonly Option[] = ['WEIGHTS', 'AGGREGATE'];

export const ZSET_ALGEBRA_COMMANDS: CommandSet = {
  ZUNIONSTORE: storing(union, WEIGHING),
  ZINTERSTORE: storing(intersection, WEIGHING),
  ZDIFFSTORE: { ...storing(difference, []), since: 'redis-6.2' },
  ZUNION: reading(union, WEIGHING),
  ZINTER: reading(intersection, WEIGHING),
  ZDIFF: reading(difference, []),
  ZINTERCARD: {
    arity: -3,
    since: 'redis-7.0',
    keys: (args) => keysAfter(args, 1),
    run(session, args) {
      const { operands, limit } = parse(session, args, 1, ['LIMIT']);
      return intersection(session.engine, operands, 'SUM', limit).members.length;
    },
  },
};
