/** Turns the time argument of `EXPIRE`, `SET` and their kin into a moment. */
import { offers } from '../target/profile.js';
import { type Arguments, exactInteger, INT64_MAX, INT64_MIN, type Int64, narrow } from './arguments.js';
import { CommandError } from './reply.js';
import type { Runtime } from './runtime.js';

/** Seconds or milliseconds, from now or since 1970. */
export type TimeUnit = 'EX' | 'PX' | 'EXAT' | 'PXAT';

export function isTimeUnit(option: string): option is TimeUnit {
  return option === 'EX' || option === 'PX' || option === 'EXAT' || option === 'PXAT';
}

function invalidTime({ profile }: Runtime, args: Arguments): CommandError {
  const name = args[0].toLowerCase();
  return new CommandError(`ERR invalid expire time in ${offers(profile, 'redis-7.0') ? `'${name}' command` : name}`);
}

/** The moment in Unix milliseconds. `args` is only for the refusal's words. */
export function deadlineOf(runtime: Runtime, args: Arguments, text: string, unit: TimeUnit): Int64 {
  const amount = exactInteger(text);
  const scale = unit === 'EX' || unit === 'EXAT' ? 1000 : 1;
  const base = unit === 'EX' || unit === 'PX' ? runtime.now : 0;
  const quick = Number(amount) * scale + base;
  if (Number.isSafeInteger(quick)) return quick;
  const exact = BigInt(amount) * BigInt(scale) + BigInt(base);
  if (exact > INT64_MAX || exact - BigInt(base) < INT64_MIN) throw invalidTime(runtime, args);
  return narrow(exact);
}

/** The same for commands that write a value, which refuse a time that is not above zero. */
export function positiveDeadlineOf(runtime: Runtime, args: Arguments, text: string, unit: TimeUnit): Int64 {
  if (exactInteger(text) <= 0) throw invalidTime(runtime, args);
  return deadlineOf(runtime, args, text, unit);
}
