/** The commands that set, read and remove a key's TTL. */
import { offers } from '../../target/profile.js';
import { type Arguments, type Int64, keyword } from '../arguments.js';
import type { Command, CommandSet } from '../command.js';
import { deadlineOf, type TimeUnit } from '../deadline.js';
import { wrongArity } from '../errors.js';
import { CommandError } from '../reply.js';

const NO_KEY = -2;
const NO_TTL = -1;

/** Whether each option lets a new deadline replace the present one. No TTL counts as an endless one. */
const CONDITIONS: Readonly<Record<string, (present: Int64 | null, next: Int64) => boolean>> = {
  NX: (present) => present === null,
  XX: (present) => present !== null,
  GT: (present, next) => present !== null && next > present,
  LT: (present, next) => present === null || next < present,
};

function parseConditions(args: Arguments): string[] {
  const given = args.slice(3).map((word) => {
    if (CONDITIONS[keyword(word)] === undefined) throw new CommandError(`ERR Unsupported option ${word}`);
    return keyword(word);
  });
  if (given.includes('NX') && given.some((name) => name !== 'NX')) {
    throw new CommandError('ERR NX and XX, GT or LT options at the same time are not compatible');
  }
  if (given.includes('GT') && given.includes('LT')) {
    throw new CommandError('ERR GT and LT options at the same time are not compatible');
  }
  return given;
}

function expire(unit: TimeUnit): Command {
  return {
    arity: -3,
    write: true,
    run({ db, engine }, args) {
      if (args.length > 3 && !offers(engine.profile, 'redis-7.0')) throw wrongArity(args[0]);
      const conditions = parseConditions(args);
      const deadline = deadlineOf(engine, args, args[2], unit);
      const stored = db.inspect(args[1]);
      if (stored === undefined || !conditions.every((name) => CONDITIONS[name](stored.expiresAt, deadline))) return 0;
      db.expireAt(args[1], deadline);
      return 1;
    },
  };
}

function timeLeft(unit: TimeUnit): Command {
  const relative = unit === 'EX' || unit === 'PX';
  return {
    arity: 2,
    since: relative ? undefined : 'redis-7.0',
    run({ db, engine }, args) {
      const stored = db.inspect(args[1]);
      if (stored === undefined) return NO_KEY;
      if (stored.expiresAt === null) return NO_TTL;
      const milliseconds = BigInt(stored.expiresAt) - BigInt(relative ? engine.now : 0);
      if (milliseconds < 0n) return 0;
      return unit === 'PX' || unit === 'PXAT' ? milliseconds : (milliseconds + 500n) / 1000n;
    },
  };
}

export const EXPIRY_COMMANDS: CommandSet = {
  EXPIRE: expire('EX'),
  PEXPIRE: expire('PX'),
  EXPIREAT: expire('EXAT'),
  PEXPIREAT: expire('PXAT'),
  TTL: timeLeft('EX'),
  PTTL: timeLeft('PX'),
  EXPIRETIME: timeLeft('EXAT'),
  PEXPIRETIME: timeLeft('PXAT'),
  PERSIST: { arity: 2, write: true, run: ({ db }, args) => Number(db.persist(args[1])) },
};
