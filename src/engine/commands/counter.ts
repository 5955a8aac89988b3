/** The commands that treat a string as a number. */
import {
  type Arguments,
  exactInteger,
  INT64_MAX,
  INT64_MIN,
  type Int64,
  int64Argument,
  keyword,
  narrow,
} from '../arguments.js';
import type { CommandSet } from '../command.js';
import type { Database } from '../database.js';
import { isTimeUnit, positiveDeadlineOf } from '../deadline.js';
import { NOT_A_FLOAT, NOT_FINITE, OVERFLOW, SYNTAX_ERROR } from '../errors.js';
import { addLongDoubles, compareLongDoubles, isLongDouble, LARGEST_LONG_DOUBLE, negated } from '../long-double.js';
import { CommandError, DoubleReply, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import { StringValue } from '../values/string.js';

function write(db: Database, key: string, previous: StringValue | undefined, next: StringValue): void {
  if (previous === undefined) db.add(key, next);
  // An integer with an object of its own is counted in place.
  else if (previous.form === 'int' && next.form === 'int') previous.content = next.content;
  else db.replace(key, next);
}

function increment({ db, engine }: Session, key: string, by: Int64): Reply {
  const previous = db.get<StringValue>(key, 'string');
  const before = previous === undefined ? 0 : exactInteger(previous.text());
  let sum: Int64 = typeof before === 'number' && typeof by === 'number' ? before + by : Number.NaN;
  if (!Number.isSafeInteger(sum)) sum = narrow(BigInt(before) + BigInt(by));
  if (sum > INT64_MAX || sum < INT64_MIN) throw OVERFLOW;
  write(db, key, previous, StringValue.ofInteger(engine, sum));
  return sum;
}

function decrement(session: Session, [, key, text]: Arguments): Reply {
  const by = exactInteger(text);
  if (by === INT64_MIN) throw new CommandError('ERR decrement would overflow');
  return increment(session, key, by === 0 ? 0 : -by);
}

function incrementFloat({ db, engine }: Session, [, key, by]: Arguments): Reply {
  const previous = db.get<StringValue>(key, 'string');
  const before = previous?.text() ?? '0';
  if (!isLongDouble(before) || !isLongDouble(by)) throw NOT_A_FLOAT;
  const sum = addLongDoubles(before, by);
  if (sum === null) throw NOT_FINITE;
  write(db, key, previous, StringValue.ofText(engine, sum));
  return sum;
}

/** The options of `INCREX` by name, with their values. */
type Bounded = ReadonlyMap<string, string>;

const EXCLUSIVE = [
  ['BYINT', 'BYFLOAT'],
  ['EX', 'PX', 'EXAT', 'PXAT', 'PERSIST'],
  ['ENX', 'PERSIST'],
  ['LBOUND'],
  ['UBOUND'],
  ['SATURATE'],
];
const BARE = ['PERSIST', 'ENX', 'SATURATE'];
const BOUNDS_CROSS = new CommandError("ERR LBOUND can't be greater than UBOUND");

function parseBounded(args: Arguments): Bounded {
  const given = new Map<string, string>();
  for (let at = 2; at < args.length; at++) {
    const name = keyword(args[at]);
    const rivals = EXCLUSIVE.filter((group) => group.includes(name)).flat();
    const value = BARE.includes(name) ? '' : args[++at];
    if (rivals.length === 0 || rivals.some((rival) => given.has(rival)) || value === undefined) throw SYNTAX_ERROR;
    given.set(name, value);
  }
  return given;
}

/** The new value and the increment that was applied, or null where a bound holds the value as it is. */
function boundedInteger(before: string, given: Bounded): [bigint, bigint] | null {
  const read = (name: string, label: string, fallback: bigint): bigint =>
    int64Argument(
      given.get(name) ?? String(fallback),
      new CommandError(`ERR ${label} is not an integer or out of range`),
    );
  const by = read('BYINT', 'Increment', 1n);
  const [low, high] = [read('LBOUND', 'LBOUND', INT64_MIN), read('UBOUND', 'UBOUND', INT64_MAX)];
  if (low > high) throw BOUNDS_CROSS;
  const sum = int64Argument(before) + by;
  const result = sum >= low && sum <= high ? sum : sum > high ? high : low;
  if (result !== sum && !given.has('SATURATE')) return null;
  const applied = result - BigInt(before);
  if (applied > INT64_MAX || applied < INT64_MIN) throw new CommandError('ERR applied increment would overflow');
  return [result, applied];
}

function boundedFloat(before: string, given: Bounded): [string, string] | null {
  const read = (name: string, label: string, fallback: string): string => {
    const text = given.get(name) ?? fallback;
    if (!isLongDouble(text)) throw new CommandError(`ERR ${label} is not a valid float`);
    return text;
  };
  const by = read('BYFLOAT', 'Increment', '1');
  if (addLongDoubles(by, '0') === null) throw new CommandError('ERR BYFLOAT increment cannot be Infinity');
  const [low, high] = [
    read('LBOUND', 'LBOUND', negated(LARGEST_LONG_DOUBLE)),
    read('UBOUND', 'UBOUND', LARGEST_LONG_DOUBLE),
  ];
  if (compareLongDoubles(low, high) > 0) throw BOUNDS_CROSS;
  if (!isLongDouble(before)) throw NOT_A_FLOAT;
  if (addLongDoubles(before, '0') === null) throw new CommandError('ERR value cannot be Infinity');
  const sum = addLongDoubles(before, by, 'exact') ?? (by.startsWith('-') ? '-inf' : 'inf');
  const result = compareLongDoubles(sum, high) > 0 ? high : compareLongDoubles(sum, low) < 0 ? low : sum;
  if (result !== sum && !given.has('SATURATE')) return null;
  const [shown, applied] = [addLongDoubles(result, '0'), addLongDoubles(result, negated(before))];
  if (shown === null || applied === null) throw new CommandError('ERR applied increment would be Infinity');
  return [shown, applied];
}

function incrementBounded({ db, engine }: Session, args: Arguments): Reply {
  const key = args[1];
  const given = parseBounded(args);
  const unit = [...given.keys()].find(isTimeUnit);
  if (given.has('ENX') && unit === undefined) throw new CommandError('ERR ENX flag requires an expiration');
  const deadline = unit && positiveDeadlineOf(engine, args, given.get(unit) ?? '', unit);
  const previous = db.get<StringValue>(key, 'string');
  const before = previous?.text() ?? '0';
  const float = given.has('BYFLOAT');
  const outcome = float ? boundedFloat(before, given) : boundedInteger(before, given);
  if (outcome !== null) {
    const [result] = outcome;
    write(
      db,
      key,
      previous,
      typeof result === 'string' ? StringValue.ofText(engine, result) : StringValue.ofInteger(engine, result),
    );
    if (given.has('PERSIST')) db.persist(key);
    else if (deadline && !(given.has('ENX') && db.inspect(key)?.expiresAt != null)) db.expireAt(key, deadline);
  }
  const figures = outcome ?? (float ? [addLongDoubles(before, '0') ?? before, '0'] : [BigInt(before), 0n]);
  return figures.map((figure) => (typeof figure === 'string' ? new DoubleReply(figure) : figure));
}

export const COUNTER_COMMANDS: CommandSet = {
  INCR: { arity: 2, write: true, run: (session, args) => increment(session, args[1], 1) },
  DECR: { arity: 2, write: true, run: (session, args) => increment(session, args[1], -1) },
  INCRBY: { arity: 3, write: true, run: (session, args) => increment(session, args[1], exactInteger(args[2])) },
  DECRBY: { arity: 3, write: true, run: decrement },
  INCRBYFLOAT: { arity: 3, write: true, run: incrementFloat },
  INCREX: { arity: -2, write: true, since: 'redis-8.8', run: incrementBounded },
};
