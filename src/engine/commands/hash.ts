/** The commands of hashes, but for those about field TTLs. */
import { offers } from '../../target/profile.js';
import { type Arguments, exactInteger, INT64_MAX, INT64_MIN, keyword, narrow } from '../arguments.js';
import type { CommandSet } from '../command.js';
import { NOT_A_FLOAT, NOT_FINITE, OVERFLOW, SYNTAX_ERROR, wrongArity } from '../errors.js';
import { addLongDoubles, isLongDouble } from '../long-double.js';
import { CommandError, mapReply, OK, pairsReply, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import type { ElementOrigin } from '../values/element-object.js';
import { HashValue } from '../values/hash.js';
import { KEEP_TTL } from '../values/hash-fields.js';
import { ExpiringPackedFields } from '../values/hash-pack.js';
import { TableFields, textOf } from '../values/hash-table.js';
import { sample, sampleCount } from './sample.js';
import { parseScan, scanReply, scanTable } from './scan.js';

const NOT_AN_INTEGER = new CommandError('ERR hash value is not an integer');
const ODD_ARGUMENTS = new CommandError('ERR wrong number of arguments for HMSET');

/** The hash at `key` without the fields whose time has come, as if the active cycle had just passed. */
export function hashAt({ db, engine }: Session, key: string): HashValue | undefined {
  const hash = db.get<HashValue>(key, 'hash');
  if (hash === undefined || hash.expireFields(engine) || hash.length > 0) return hash;
  db.delete(key);
  return undefined;
}

export function createHash({ db, engine }: Session, key: string): HashValue {
  return db.add(key, HashValue.empty(engine));
}

/** Runs `work`, which deletes fields, and deletes the key with the last of them. */
export function deleteFields(
  session: Session,
  key: string,
  hash: HashValue,
  work: () => void,
  shrinksOnce: boolean,
): void {
  const { fields } = hash;
  const hadTtls = hash.expireFields(session.engine);
  if (shrinksOnce && fields instanceof TableFields) fields.table.withoutShrinking(work);
  else work();
  if (hash.length === 0) session.db.delete(key);
  else if (hadTtls && fields instanceof ExpiringPackedFields && !hash.expireFields(session.engine)) fields.refile(0);
}

/** Returns how many fields are new. */
function setFields(session: Session, args: Arguments): number {
  const { engine } = session;
  if (args.length % 2 === 1) throw offers(engine.profile, 'redis-6.0') ? wrongArity(args[0]) : ODD_ARGUMENTS;
  const hash = hashAt(session, args[1]) ?? createHash(session, args[1]);
  hash.prepareFor(engine, args, 2);
  let added = 0;
  for (let at = 2; at < args.length; at += 2) if (hash.set(engine, args[at], args[at + 1])) added++;
  return added;
}

function set(session: Session, args: Arguments): Reply {
  if (args.length > 4 && !offers(session.engine.profile, 'redis-4.0')) throw wrongArity(args[0]);
  return setFields(session, args);
}

function setAll(session: Session, args: Arguments): Reply {
  setFields(session, args);
  return OK;
}

function setIfMissing(session: Session, args: Arguments): Reply {
  const { engine } = session;
  const hash = hashAt(session, args[1]) ?? createHash(session, args[1]);
  if (engine.profile.setnxConvertsFirst) hash.prepareFor(engine, args, 2);
  if (hash.fields.get(args[2]) !== undefined) return 0;
  hash.prepareFor(engine, args, 2);
  hash.set(engine, args[2], args[3]);
  return 1;
}

function remove(session: Session, args: Arguments): Reply {
  const hash = hashAt(session, args[1]);
  if (hash === undefined) return 0;
  const before = hash.length;
  const work = (): void => {
    for (let at = 2; at < args.length && hash.length > 0; at++) hash.fields.delete(args[at]);
  };
  deleteFields(session, args[1], hash, work, session.engine.profile.deletesShrinkOnce);
  return before - hash.length;
}

/** Replaces a field's value, or zero for a missing one, with what `change` makes of it. */
function update(
  session: Session,
  [, key, field]: Arguments,
  origin: ElementOrigin,
  change: (before: string) => string,
): string {
  const { engine } = session;
  const found = hashAt(session, key);
  const value = change(found?.fields.get(field) ?? '0');
  const hash = found ?? createHash(session, key);
  if (engine.profile.incrementsConvertHash) hash.prepareFor(engine, [field, value], 0);
  hash.set(engine, field, value, KEEP_TTL, origin);
  return value;
}

function increment(session: Session, args: Arguments): Reply {
  const by = BigInt(exactInteger(args[3]));
  const result = update(session, args, 'pack', (before) => {
    const sum = BigInt(exactInteger(before, NOT_AN_INTEGER)) + by;
    if (sum > INT64_MAX || sum < INT64_MIN) throw OVERFLOW;
    return String(sum);
  });
  return narrow(BigInt(result));
}

function incrementFloat(session: Session, args: Arguments): Reply {
  const { profile } = session.engine;
  const by = args[3];
  if (!isLongDouble(by)) throw NOT_A_FLOAT;
  if (offers(profile, 'redis-6.0') && addLongDoubles(by, '0') === null)
    throw new CommandError('ERR value is NaN or Infinity');
  return update(session, args, 'argument', (before) => {
    if (!isLongDouble(before))
      throw new CommandError(`ERR hash value is not a ${profile.elementsAreObjects ? 'valid ' : ''}float`);
    const sum = addLongDoubles(before, by);
    if (sum === null) throw NOT_FINITE;
    return sum;
  });
}

type Pair = readonly [field: string, value: string];

function pairsOf(hash: HashValue | undefined): Pair[] {
  const pairs: Pair[] = [];
  hash?.fields.visit((field, value) => pairs.push([field, value]));
  return pairs;
}

function pickPairs({ engine }: Session, hash: HashValue | undefined, count: number): Pair[] {
  if (hash === undefined) return [];
  if (!(hash.fields instanceof TableFields)) return sample(engine, count, hash.length, () => pairsOf(hash), null);
  const { table } = hash.fields;
  const entries = sample(
    engine,
    count,
    table.size,
    () => [...table.entries()],
    () => table.random(),
  );
  return entries.map(({ key, value }) => [key, textOf(value)]);
}

function randomFields(session: Session, args: Arguments): Reply {
  if (args.length === 2) return pickPairs(session, hashAt(session, args[1]), -1)[0]?.[0] ?? null;
  const count = sampleCount(args[2]);
  const withValues = args.length === 4;
  if (args.length > 4 || (withValues && keyword(args[3]) !== 'WITHVALUES')) throw SYNTAX_ERROR;
  if (withValues && Math.abs(count) > INT64_MAX / 2n) throw new CommandError('ERR value is out of range');
  const pairs = pickPairs(session, hashAt(session, args[1]), count);
  return withValues ? pairsReply(pairs.flat()) : pairs.map(([field]) => field);
}

function scan(session: Session, args: Arguments): Reply {
  const { engine } = session;
  parseScan(engine, args.slice(0, 3), 2);
  const hash = hashAt(session, args[1]);
  if (hash === undefined) return scanReply(0, []);
  const request = parseScan(engine, args, 2, 'NOVALUES');
  let pairs: Pair[] = [];
  let cursor = 0;
  if (!(hash.fields instanceof TableFields)) pairs = pairsOf(hash).filter(([field]) => request.matches(field));
  else cursor = scanTable(hash.fields.table, request, ({ key, value }) => pairs.push([key, textOf(value)]));
  return scanReply(cursor, request.flagged ? pairs.map(([field]) => field) : pairs.flat());
}

function valuesOf(session: Session, args: Arguments): (string | null)[] {
  const hash = hashAt(session, args[1]);
  return args.slice(2).map((field) => hash?.fields.get(field) ?? null);
}

export const HASH_COMMANDS: CommandSet = {
  HSET: { arity: -4, write: true, run: set },
  HMSET: { arity: -4, write: true, run: setAll },
  HSETNX: { arity: 4, write: true, run: setIfMissing },
  HDEL: { arity: -3, write: true, run: remove },
  HINCRBY: { arity: 4, write: true, run: increment },
  HINCRBYFLOAT: { arity: 4, write: true, run: incrementFloat },
  HGET: { arity: 3, run: (session, args) => valuesOf(session, args)[0] },
  HMGET: { arity: -3, run: valuesOf },
  HEXISTS: { arity: 3, run: (session, args) => Number(valuesOf(session, args)[0] !== null) },
  HSTRLEN: { arity: 3, since: 'redis-3.2', run: (session, args) => valuesOf(session, args)[0]?.length ?? 0 },
  HLEN: { arity: 2, run: (session, args) => hashAt(session, args[1])?.length ?? 0 },
  HKEYS: { arity: 2, run: (session, args) => pairsOf(hashAt(session, args[1])).map(([field]) => field) },
  HVALS: { arity: 2, run: (session, args) => pairsOf(hashAt(session, args[1])).map(([, value]) => value) },
  HGETALL: { arity: 2, run: (session, args) => mapReply(pairsOf(hashAt(session, args[1])).flat()) },
  HRANDFIELD: { arity: -2, since: 'redis-6.2', run: randomFields },
  HSCAN: { arity: -3, run: scan },
};
