/**
 * What the popping commands of lists and sorted sets share. The engine never waits: a blocking command that finds
 * nothing answers as it would at its timeout.
 */
import { parseDouble } from '../../encodings/double.js';
import { offers } from '../../target/profile.js';
import { type Arguments, INT64_MAX, integerArgument, keyword, rangeArgument } from '../arguments.js';
import type { Command } from '../command.js';
import type { Database } from '../database.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError, NULL_ARRAY, type Reply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Value } from '../value.js';

const NOT_WHOLE_SECONDS = new CommandError('ERR timeout is not an integer or out of range');
const NOT_SECONDS = new CommandError('ERR timeout is not a float or out of range');
const NEGATIVE = new CommandError('ERR timeout is negative');
const TOO_FAR = new CommandError('ERR timeout is out of range');
const NO_KEYS = new CommandError('ERR numkeys should be greater than 0');
const NO_COUNT = new CommandError('ERR count should be greater than 0');

export function checkTimeout({ profile, now }: Runtime, text: string): void {
  const seconds = offers(profile, 'redis-6.0') ? parseDouble(text) : integerArgument(text, NOT_WHOLE_SECONDS);
  if (Number.isNaN(seconds)) throw NOT_SECONDS;
  const milliseconds = Math.ceil(seconds * 1000);
  if (milliseconds < 0) throw NEGATIVE;
  if (milliseconds + now > INT64_MAX) throw offers(profile, 'redis-7.2') ? TOO_FAR : NEGATIVE;
}

/** How one type is popped. `Side` names its two ends. */
export interface Popping<T extends Value, Side> {
  readonly type: T['type'];
  /** The ends by the words that `LMPOP` or `ZMPOP` has for them. */
  readonly sides: Readonly<Record<string, Side>>;
  /** Pops one element, as the items that follow the key in the reply. */
  one(db: Database, key: string, value: T, side: Side): readonly Reply[];
  many(db: Database, key: string, value: T, side: Side, count: number): Reply;
}

function popFirst<T extends Value>(
  db: Database,
  keys: Arguments,
  type: T['type'],
  pop: (key: string, value: T) => readonly Reply[],
): Reply {
  for (const key of keys) {
    const value = db.get<T>(key, type);
    if (value !== undefined) return [key, ...pop(key, value)];
  }
  return NULL_ARRAY;
}

/** `BLPOP key … timeout` and its kin. */
export function blockingPop<T extends Value, Side>(popping: Popping<T, Side>, side: Side): Command {
  const keys = (args: Arguments): Arguments => args.slice(1, -1);
  return {
    arity: -3,
    write: true,
    keys,
    run({ db, engine }, args) {
      checkTimeout(engine, args[args.length - 1]);
      return popFirst<T>(db, keys(args), popping.type, (key, value) => popping.one(db, key, value, side));
    },
  };
}

/** `LMPOP numkeys key … side [COUNT count]` and its kin. A blocking one has a timeout in front. */
export function multiplePop<T extends Value, Side>(popping: Popping<T, Side>, blocking: boolean): Command {
  const first = blocking ? 3 : 2;
  const keys = (args: Arguments): Arguments => args.slice(first, first + Number(args[first - 1]));
  return {
    arity: -(first + 2),
    write: true,
    since: 'redis-7.0',
    keys,
    run({ db, engine }, args) {
      const [word = '', ...options] = args.slice(first + rangeArgument(args[first - 1], 1, INT64_MAX, NO_KEYS));
      const side = popping.sides[keyword(word)];
      if (side === undefined) throw SYNTAX_ERROR;
      const counted = options.length >= 2 && keyword(options[0]) === 'COUNT';
      const count = counted ? rangeArgument(options[1], 1, INT64_MAX, NO_COUNT) : 1;
      if (options.length > (counted ? 2 : 0)) throw SYNTAX_ERROR;
      if (blocking) checkTimeout(engine, args[1]);
      return popFirst<T>(db, keys(args), popping.type, (key, value) => [popping.many(db, key, value, side, count)]);
    },
  };
}
