/** The commands that read and write strings, whole or by range. */
import { offers } from '../../target/profile.js';
import { type Arguments, type Int64, integerArgument, keyword, rangeArgument } from '../arguments.js';
import { allKeys, type Command, type CommandSet } from '../command.js';
import type { Database } from '../database.js';
import { positiveDeadlineOf, type TimeUnit } from '../deadline.js';
import { wrongArity } from '../errors.js';
import { CommandError, OK, type Reply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import { StringValue } from '../values/string.js';
import {
  COMPARISONS,
  deadlineIn,
  digestOf,
  GETEX_OPTIONS,
  MSETEX_OPTIONS,
  parseSetOptions,
  passes,
  SET_OPTIONS,
  type SetOptions,
} from './set-options.js';

const stringAt = (db: Database, key: string): StringValue | undefined => db.get<StringValue>(key, 'string');
const textAt = (db: Database, key: string): string | null => stringAt(db, key)?.text() ?? null;
const everyOther = (args: Arguments): Arguments => args.filter((_, at) => at % 2 === 0);

function checkStringLength({ settings, profile }: Runtime, length: number): void {
  if (length <= settings.protoMaxBulkLen) return;
  const limit = offers(profile, 'redis-6.0') ? 'proto-max-bulk-len' : '512MB';
  throw new CommandError(`ERR string exceeds maximum allowed size (${limit})`);
}

function store(db: Database, key: string, text: string, deadline: Int64 | null = null, keepTtl = false): void {
  db.set(key, StringValue.fromArgument(db.runtime, text), keepTtl || deadline !== null);
  if (deadline !== null) db.expireAt(key, deadline);
}

function conditionHolds(db: Database, key: string, { condition, conditionValue = '' }: SetOptions): boolean {
  if (condition === undefined) return true;
  if (condition === 'NX' || condition === 'XX') return (db.lookup(key) === undefined) === (condition === 'NX');
  const value = stringAt(db, key);
  return value === undefined ? condition.endsWith('NE') : passes(value, condition, conditionValue);
}

function set({ db, engine }: Session, args: Arguments): Reply {
  const options = parseSetOptions(engine, args, 3, SET_OPTIONS);
  const deadline = deadlineIn(engine, args, options);
  const previous = options.get ? textAt(db, args[1]) : null;
  if (!conditionHolds(db, args[1], options)) return previous;
  store(db, args[1], args[2], deadline, options.ttl === 'KEEPTTL');
  return options.get ? previous : OK;
}

function setWithTtl(unit: TimeUnit): Command {
  return {
    arity: 4,
    write: true,
    run({ db, engine }, args) {
      store(db, args[1], args[3], positiveDeadlineOf(engine, args, args[2], unit));
      return OK;
    },
  };
}

/** Sets every pair, or none if the condition fails for one. Returns 1 or 0. */
function setMany({ db, engine }: Session, args: Arguments, pairs: Arguments, options: SetOptions): number {
  if (pairs.length % 2 !== 0) {
    throw offers(engine.profile, 'redis-7.0')
      ? wrongArity(args[0])
      : new CommandError('ERR wrong number of arguments for MSET');
  }
  const deadline = deadlineIn(engine, args, options);
  if (options.condition && !everyOther(pairs).every((key) => conditionHolds(db, key, options))) return 0;
  for (let at = 0; at < pairs.length; at += 2) store(db, pairs[at], pairs[at + 1], deadline, options.ttl === 'KEEPTTL');
  return 1;
}

function setManyWithOptions(session: Session, args: Arguments): Reply {
  const end = 2 + 2 * rangeArgument(args[1], 1, 2 ** 31 - 1, new CommandError('ERR invalid numkeys value'));
  if (end > args.length) throw new CommandError('ERR wrong number of key-value pairs');
  return setMany(session, args, args.slice(2, end), parseSetOptions(session.engine, args, end, MSETEX_OPTIONS));
}

function getAndExpire({ db, engine }: Session, args: Arguments): Reply {
  const options = parseSetOptions(engine, args, 2, GETEX_OPTIONS);
  const text = textAt(db, args[1]);
  if (text === null) return null;
  const deadline = deadlineIn(engine, args, options);
  if (deadline !== null) db.expireAt(args[1], deadline);
  else if (options.ttl === 'PERSIST') db.persist(args[1]);
  return text;
}

function deleteIf({ db }: Session, args: Arguments): Reply {
  if (args.length !== 2 && args.length !== 4) throw wrongArity(args[0]);
  const value = db.lookup(args[1]);
  if (value === undefined) return 0;
  if (args.length === 4) {
    if (!(value instanceof StringValue)) {
      throw new CommandError('ERR Key should be of string type if conditions are specified');
    }
    const comparison = keyword(args[2]);
    if (!COMPARISONS.includes(comparison))
      throw new CommandError('ERR Invalid condition. Use IFEQ, IFNE, IFDEQ, or IFDNE');
    if (!passes(value, comparison, args[3])) return 0;
  }
  return Number(db.delete(args[1]));
}

function append({ db, engine }: Session, [, key, text]: Arguments): Reply {
  const value = stringAt(db, key);
  if (value === undefined) return db.add(key, StringValue.fromArgument(engine, text)).length;
  checkStringLength(engine, value.length + text.length);
  const sds = value.unshare(db, key);
  sds.append(engine, text);
  return sds.length;
}

function setRange({ db, engine }: Session, [, key, offsetText, text]: Arguments): Reply {
  const offset = integerArgument(offsetText);
  if (offset < 0) throw new CommandError('ERR offset is out of range');
  const value = stringAt(db, key);
  if (text === '') return value?.length ?? 0;
  const end = offset + text.length;
  checkStringLength(engine, end);
  const sds = (value ?? db.add(key, StringValue.zeroed(engine, end))).unshare(db, key);
  sds.growZeroed(engine, end);
  sds.bytes.write(text, offset, 'latin1');
  return sds.length;
}

function getRange({ db }: Session, args: Arguments): Reply {
  const [start, end] = [integerArgument(args[2]), integerArgument(args[3])];
  const value = stringAt(db, args[1]);
  if (value === undefined || (start < 0 && end < 0 && start > end)) return '';
  const position = (index: number): number => Math.max(0, index < 0 ? value.length + index : index);
  return value.text(position(start), position(end) + 1);
}

export const STRING_COMMANDS: CommandSet = {
  GET: { arity: 2, run: ({ db }, args) => textAt(db, args[1]) },
  STRLEN: { arity: 2, run: ({ db }, args) => stringAt(db, args[1])?.length ?? 0 },
  GETRANGE: { arity: 4, run: getRange },
  SUBSTR: { arity: 4, run: getRange },
  MGET: {
    arity: -2,
    keys: allKeys,
    run: ({ db }, args) =>
      allKeys(args).map((key) => {
        const value = db.lookup(key);
        return value instanceof StringValue ? value.text() : null;
      }),
  },
  DIGEST: {
    arity: 2,
    since: 'redis-8.4',
    run({ db }, args) {
      const value = stringAt(db, args[1]);
      return value === undefined ? null : digestOf(value);
    },
  },
  SET: { arity: -3, write: true, run: set },
  SETEX: setWithTtl('EX'),
  PSETEX: setWithTtl('PX'),
  SETNX: { arity: 3, write: true, run: (session, args) => setMany(session, args, args.slice(1), { condition: 'NX' }) },
  MSET: {
    arity: -3,
    write: true,
    keys: (args) => everyOther(args.slice(1)),
    run(session, args) {
      setMany(session, args, args.slice(1), {});
      return OK;
    },
  },
  MSETNX: {
    arity: -3,
    write: true,
    keys: (args) => everyOther(args.slice(1)),
    run: (session, args) => setMany(session, args, args.slice(1), { condition: 'NX' }),
  },
  MSETEX: {
    arity: -4,
    write: true,
    since: ['redis-8.4', 'valkey-9.1'],
    keys: (args) => everyOther(args.slice(2, 2 + 2 * Number(args[1]))),
    run: setManyWithOptions,
  },
  GETSET: {
    arity: 3,
    write: true,
    run({ db }, args) {
      const previous = textAt(db, args[1]);
      store(db, args[1], args[2]);
      return previous;
    },
  },
  GETEX: { arity: -2, write: true, since: 'redis-6.2', run: getAndExpire },
  GETDEL: {
    arity: 2,
    write: true,
    since: 'redis-6.2',
    run({ db }, args) {
      const previous = textAt(db, args[1]);
      if (previous !== null) db.delete(args[1]);
      return previous;
    },
  },
  DELEX: { arity: -2, write: true, since: 'redis-8.4', run: deleteIf },
  DELIFEQ: {
    arity: 3,
    write: true,
    since: 'valkey-9.0',
    run: ({ db }, args) => Number(textAt(db, args[1]) === args[2] && db.delete(args[1])),
  },
  APPEND: { arity: 3, write: true, run: append },
  SETRANGE: { arity: 4, write: true, run: setRange },
};
