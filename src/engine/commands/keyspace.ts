/** The commands that work on keys of any type, and on whole databases. */
import { offers } from '../../target/profile.js';
import { type Arguments, integerArgument, keyword } from '../arguments.js';
import { allKeys, type Command, type CommandSet, twoKeys } from '../command.js';
import type { Database } from '../database.js';
import { NO_SUCH_KEY, SYNTAX_ERROR } from '../errors.js';
import { matcherFor } from '../matcher.js';
import { CommandError, OK, type Reply, Status } from '../reply.js';
import type { Session } from '../session.js';
import { parseScan, scanReply, scanTable } from './scan.js';

const SAME_OBJECT = new CommandError('ERR source and destination objects are the same');
const NO_SUCH_DB = new CommandError('ERR DB index is out of range');

/** A command that answers for how many of its keys `test` holds. */
function counting(test: (db: Database, key: string) => boolean): Command {
  return { arity: -2, keys: allKeys, run: ({ db }, args) => allKeys(args).filter((key) => test(db, key)).length };
}

function databaseAt({ engine }: Session, index: number, action: string): Database {
  const { clusterEnabled, databases } = engine.settings;
  if (clusterEnabled && index !== 0) {
    throw engine.profile.clusterDatabases
      ? NO_SUCH_DB
      : new CommandError(`ERR ${action} is not allowed in cluster mode`);
  }
  if (index < 0 || index >= databases) throw NO_SUCH_DB;
  return engine.database(index);
}

/** Returns whether the key was moved. */
function rename({ db }: Session, [, from, to]: Arguments, overwrite: boolean): boolean {
  if (db.lookup(from) === undefined) throw NO_SUCH_KEY;
  if (from === to || (!overwrite && db.lookup(to) !== undefined)) return false;
  db.delete(to);
  db.transfer(from, db, to);
  return true;
}

function move(session: Session, [, key, index]: Arguments): Reply {
  const { db } = session;
  const destination = databaseAt(session, integerArgument(index), 'MOVE');
  if (destination === db) throw SAME_OBJECT;
  if (db.lookup(key) === undefined || destination.lookup(key) !== undefined) return 0;
  db.transfer(key, destination, key);
  return 1;
}

function copy(session: Session, args: Arguments): Reply {
  const [, from, to] = args;
  let destination = session.db;
  let replace = false;
  for (let at = 3; at < args.length; at++) {
    const option = keyword(args[at]);
    if (option === 'REPLACE') replace = true;
    else if (option === 'DB' && at + 1 < args.length) {
      destination = databaseAt(session, integerArgument(args[++at]), 'Copying to another database');
    } else throw SYNTAX_ERROR;
  }
  if (destination === session.db && from === to) throw SAME_OBJECT;
  const source = session.db.inspect(from);
  if (source === undefined || (!replace && destination.lookup(to) !== undefined)) return 0;
  destination.delete(to);
  destination.restore(to, source.value.copy(session.engine), source.expiresAt);
  return 1;
}

function swap(session: Session, args: Arguments): Reply {
  if (session.engine.settings.clusterEnabled) throw new CommandError('ERR SWAPDB is not allowed in cluster mode');
  const [first, second] = ['first', 'second']
    .map((which, at) => integerArgument(args[at + 1], new CommandError(`ERR invalid ${which} DB index`)))
    .map((index) => databaseAt(session, index, 'SWAPDB'));
  session.engine.swapDatabases(first, second);
  return OK;
}

function flush(which: (session: Session) => Database[]): Command {
  return {
    arity: -1,
    write: true,
    run(session, args) {
      const since = args.length === 2 ? { ASYNC: 'redis-4.0', SYNC: 'redis-6.2' }[keyword(args[1])] : undefined;
      if (args.length > 1 && !(since && offers(session.engine.profile, since))) throw SYNTAX_ERROR;
      for (const db of which(session)) db.clear();
      return OK;
    },
  };
}

function scan({ db, engine }: Session, args: Arguments): Reply {
  const request = parseScan(engine, args, 1, 'TYPE');
  const found: string[] = [];
  const cursor = scanTable(db.keys, request, (entry) => found.push(entry.key));
  const wanted = (key: string): boolean => {
    const type = db.inspect(key)?.value.type;
    return type !== undefined && type === (request.type ?? type);
  };
  return scanReply(cursor, found.filter(wanted));
}

function listKeys({ db }: Session, args: Arguments): Reply {
  const matches = matcherFor(args[1]);
  const found: string[] = [];
  for (const { key, value } of db.keys.entries()) if (matches(key) && !db.hasExpired(value)) found.push(key);
  return found;
}

function randomKey({ db }: Session): Reply {
  while (db.size > 0) {
    const { key } = db.keys.random();
    if (db.inspect(key) !== undefined) return key;
  }
  return null;
}

export const KEYSPACE_COMMANDS: CommandSet = {
  EXISTS: counting((db, key) => db.inspect(key) !== undefined),
  TOUCH: { ...counting((db, key) => db.lookup(key) !== undefined), since: 'redis-3.2' },
  DEL: { ...counting((db, key) => db.delete(key)), write: true },
  UNLINK: { ...counting((db, key) => db.delete(key)), write: true, since: 'redis-4.0' },
  TYPE: { arity: 2, run: ({ db }, args) => new Status(db.inspect(args[1])?.value.type ?? 'none') },
  KEYS: { arity: 2, run: listKeys },
  SCAN: { arity: -2, run: scan },
  RANDOMKEY: { arity: 1, run: randomKey },
  DBSIZE: { arity: 1, run: ({ db }) => db.size },
  RENAME: {
    arity: 3,
    write: true,
    keys: twoKeys,
    run(session, args) {
      rename(session, args, true);
      return OK;
    },
  },
  RENAMENX: { arity: 3, write: true, keys: twoKeys, run: (session, args) => Number(rename(session, args, false)) },
  MOVE: { arity: 3, write: true, run: move },
  COPY: { arity: -3, write: true, since: 'redis-6.2', keys: twoKeys, run: copy },
  SELECT: {
    arity: 2,
    run(session, args) {
      session.dbIndex = databaseAt(session, integerArgument(args[1]), 'SELECT').index;
      return OK;
    },
  },
  SWAPDB: { arity: 3, write: true, since: 'redis-4.0', run: swap },
  FLUSHDB: flush(({ db }) => [db]),
  FLUSHALL: flush(({ engine }) => engine.databases()),
};
