/** The commands that set, read and remove the TTLs of a hash's fields. */
import { NEVER } from '../../memory/field-expiry.js';
import type { Since } from '../../target/profile.js';
import type { Arguments } from '../arguments.js';
import type { Command, CommandSet } from '../command.js';
import type { TimeUnit } from '../deadline.js';
import type { Reply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import type { HashValue } from '../values/hash.js';
import { KEEP_TTL } from '../values/hash-fields.js';
import { ExpiringPackedFields } from '../values/hash-pack.js';
import { type FieldRequest, parseExpire, parseFields, parseOptions } from './field-options.js';
import { createHash, deleteFields, hashAt } from './hash.js';

const FIELD_TTLS: Since = ['redis-7.4', 'valkey-9.0'];
const COMBINED_FORMS: Since = ['redis-8.0', 'valkey-9.0'];
const SECOND = 1000;

/** What these commands answer for each field. */
const Outcome = { NO_FIELD: -2, NO_TTL: -1, CONDITION_FAILED: 0, DONE: 1, DELETED: 2 } as const;

const isDue = ({ now, loading }: Runtime, time: number): boolean => time <= now && !loading;

function permits(conditions: ReadonlySet<string>, before: number, after: number): boolean {
  if (conditions.has(before === NEVER ? 'XX' : 'NX')) return false;
  return !(conditions.has('GT') && after <= before) && !(conditions.has('LT') && after >= before);
}

/** One command's changes to the TTLs of one hash. */
class TtlChanges {
  /** The earliest time that was set or replaced. */
  private touched = NEVER;

  constructor(
    private readonly session: Session,
    private readonly key: string,
    private readonly hash: HashValue,
  ) {
    // Redis changes the encoding before it looks at any field. Valkey waits for the first TTL.
    if (session.engine.profile.fieldExpiry === 'ebuckets') hash.allowTtls(session.engine);
  }

  expire(field: string, expiresAt: number, conditions: ReadonlySet<string>): number {
    const { hash, session } = this;
    const before = hash.fields.expiryOf(field);
    if (before === undefined) return Outcome.NO_FIELD;
    if (!permits(conditions, before, expiresAt)) return Outcome.CONDITION_FAILED;
    const due = isDue(session.engine, expiresAt);
    this.touched = Math.min(this.touched, before, due ? NEVER : expiresAt);
    if (due) hash.fields.delete(field);
    else hash.allowTtls(session.engine).setExpiry(field, expiresAt);
    return due ? Outcome.DELETED : Outcome.DONE;
  }

  finish(): void {
    const { hash, session } = this;
    if (hash.fields instanceof ExpiringPackedFields) hash.fields.refile(this.touched);
    if (hash.length === 0) session.db.delete(this.key);
    else if (hash.fields.earliest !== NEVER) session.db.watchFields(this.key);
  }
}

function persist({ engine }: Session, hash: HashValue | undefined, field: string): number {
  const before = hash?.fields.expiryOf(field);
  if (before === undefined) return Outcome.NO_FIELD;
  if (before === NEVER) return Outcome.NO_TTL;
  hash?.allowTtls(engine).setExpiry(field, NEVER);
  return Outcome.DONE;
}

/** Looks the key up and reads the arguments, in the order in which the server does. */
function open<T>(session: Session, args: Arguments, parse: () => T): [HashValue | undefined, T] {
  if (session.engine.profile.fieldSyntax !== 'searched') return [hashAt(session, args[1]), parse()];
  const request = parse();
  return [hashAt(session, args[1]), request];
}

function expiring(unit: TimeUnit): Command {
  const run = (session: Session, args: Arguments): Reply => {
    const [hash, { fields, options, expiresAt }] = open(session, args, () => parseExpire(session.engine, args, unit));
    if (hash === undefined) return fields.map(() => Outcome.NO_FIELD);
    const changes = new TtlChanges(session, args[1], hash);
    const outcomes = fields.map((field) => changes.expire(field, expiresAt, options));
    changes.finish();
    return outcomes;
  };
  return { arity: -6, write: true, since: FIELD_TTLS, run };
}

function telling(unit: TimeUnit): Command {
  const run = (session: Session, args: Arguments): Reply => {
    const { now, profile } = session.engine;
    const [hash, fields] = open(session, args, () => parseFields(session.engine, args, false));
    const round = profile.fieldExpiry === 'vset' ? Math.round : Math.ceil;
    return fields.map((field) => {
      const time = hash?.fields.expiryOf(field);
      if (time === undefined || time === NEVER) return time === undefined ? Outcome.NO_FIELD : Outcome.NO_TTL;
      const milliseconds = unit === 'EX' || unit === 'PX' ? time - now : time;
      return unit === 'EX' || unit === 'EXAT' ? round(milliseconds / SECOND) : milliseconds;
    });
  };
  return { arity: -5, since: FIELD_TTLS, run };
}

function persistFields(session: Session, args: Arguments): Reply {
  const [hash, fields] = open(session, args, () => parseFields(session.engine, args, true));
  return fields.map((field) => persist(session, hash, field));
}

function getAndExpire(session: Session, args: Arguments): Reply {
  const parse = (): FieldRequest => parseOptions(session.engine, args, { width: 1, timeless: 'PERSIST' });
  const [hash, { fields, options, expiresAt }] = open(session, args, parse);
  if (hash === undefined || options.size === 0) return fields.map((field) => hash?.fields.get(field) ?? null);
  const changes = new TtlChanges(session, args[1], hash);
  const values = fields.map((field) => {
    const value = hash.fields.get(field);
    if (value === undefined) return null;
    if (expiresAt === undefined) persist(session, hash, field);
    else changes.expire(field, expiresAt, options);
    return value;
  });
  changes.finish();
  return values;
}

function getAndDelete(session: Session, args: Arguments): Reply {
  const { profile } = session.engine;
  const [hash, fields] = open(session, args, () => parseFields(session.engine, args, true));
  if (hash === undefined) return fields.map(() => null);
  const values: Reply[] = [];
  const work = (): void => {
    for (const field of fields) {
      const value = hash.fields.get(field);
      if (value !== undefined) hash.fields.delete(field);
      values.push(value ?? null);
    }
  };
  deleteFields(session, args[1], hash, work, profile.deletesShrinkOnce && profile.fieldExpiry === 'vset');
  return values;
}

function maySet(hash: HashValue | undefined, { fields, options }: FieldRequest): boolean {
  if (options.has(hash === undefined ? 'XX' : 'NX')) return false;
  if (!options.has('FNX') && !options.has('FXX')) return true;
  return fields.every((field, at) => at % 2 === 1 || (hash?.fields.get(field) !== undefined) === options.has('FXX'));
}

function setAndExpire(session: Session, args: Arguments): Reply {
  const { engine } = session;
  const request = parseOptions(engine, args, { width: 2, timeless: 'KEEPTTL' });
  const { fields, options, expiresAt } = request;
  const found = hashAt(session, args[1]);
  if (!maySet(found, request)) return 0;
  const hash = found ?? createHash(session, args[1]);
  // Redis writes a value and then gives it its time. Valkey does both at once, and looks at one pair at a time.
  const inOneStep = engine.profile.fieldExpiry === 'vset';
  if (!inOneStep) hash.prepareFor(engine, fields, 0);
  const changes = expiresAt === undefined ? null : new TtlChanges(session, args[1], hash);
  for (let at = 0; at < fields.length; at += 2) {
    const [field, value] = [fields[at], fields[at + 1]];
    if (expiresAt === undefined) {
      hash.prepareFor(engine, [field, value], 0);
      hash.set(engine, field, value, options.has('KEEPTTL') ? KEEP_TTL : NEVER);
    } else if (!inOneStep) {
      hash.set(engine, field, value, KEEP_TTL);
      changes?.expire(field, expiresAt, options);
    } else if (isDue(engine, expiresAt)) hash.fields.delete(field);
    else hash.set(engine, field, value, expiresAt);
  }
  changes?.finish();
  return 1;
}

export const FIELD_EXPIRY_COMMANDS: CommandSet = {
  HEXPIRE: expiring('EX'),
  HPEXPIRE: expiring('PX'),
  HEXPIREAT: expiring('EXAT'),
  HPEXPIREAT: expiring('PXAT'),
  HTTL: telling('EX'),
  HPTTL: telling('PX'),
  HEXPIRETIME: telling('EXAT'),
  HPEXPIRETIME: telling('PXAT'),
  HPERSIST: { arity: -5, write: true, since: FIELD_TTLS, run: persistFields },
  HGETEX: { arity: -5, write: true, since: COMBINED_FORMS, run: getAndExpire },
  HSETEX: { arity: -6, write: true, since: COMBINED_FORMS, run: setAndExpire },
  HGETDEL: { arity: -5, write: true, since: ['redis-8.0', 'valkey-9.1'], run: getAndDelete },
};
