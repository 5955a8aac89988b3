/** The options of `SET`, `GETEX` and `MSETEX`, and the comparisons that `SET` and `DELEX` share. */
import { xxh3 } from '../../encodings/xxh3.js';
import { offers, type Since } from '../../target/profile.js';
import { type Arguments, type Int64, keyword } from '../arguments.js';
import { isTimeUnit, positiveDeadlineOf } from '../deadline.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { StringValue } from '../values/string.js';

const DIGEST_LENGTH = 16;

interface Option {
  /** Two different options of one group cannot be given together. */
  readonly group: 'condition' | 'ttl' | 'get';
  readonly takesValue?: boolean;
  readonly since?: Since;
}

const OPTIONS: Readonly<Record<string, Option>> = {
  NX: { group: 'condition' },
  XX: { group: 'condition' },
  IFEQ: { group: 'condition', takesValue: true, since: ['redis-8.4', 'valkey-8.1'] },
  IFNE: { group: 'condition', takesValue: true, since: 'redis-8.4' },
  IFDEQ: { group: 'condition', takesValue: true, since: 'redis-8.4' },
  IFDNE: { group: 'condition', takesValue: true, since: 'redis-8.4' },
  GET: { group: 'get', since: 'redis-6.2' },
  EX: { group: 'ttl', takesValue: true },
  PX: { group: 'ttl', takesValue: true },
  EXAT: { group: 'ttl', takesValue: true, since: 'redis-6.2' },
  PXAT: { group: 'ttl', takesValue: true, since: 'redis-6.2' },
  KEEPTTL: { group: 'ttl', since: 'redis-6.0' },
  PERSIST: { group: 'ttl' },
};

const TIMES = ['EX', 'PX', 'EXAT', 'PXAT'];
export const GETEX_OPTIONS: readonly string[] = [...TIMES, 'PERSIST'];
export const MSETEX_OPTIONS: readonly string[] = [...TIMES, 'KEEPTTL', 'NX', 'XX'];
export const COMPARISONS: readonly string[] = ['IFEQ', 'IFNE', 'IFDEQ', 'IFDNE'];
export const SET_OPTIONS: readonly string[] = [...MSETEX_OPTIONS, ...COMPARISONS, 'GET'];

export interface SetOptions {
  condition?: string;
  conditionValue?: string;
  ttl?: string;
  ttlValue?: string;
  get?: string;
}

export function parseSetOptions(
  runtime: Runtime,
  args: Arguments,
  from: number,
  allowed: readonly string[],
): SetOptions {
  const given: SetOptions = {};
  for (let at = from; at < args.length; at++) {
    const name = keyword(args[at]);
    if (!allowed.includes(name)) throw SYNTAX_ERROR;
    const { group, takesValue, since } = OPTIONS[name];
    if ((since && !offers(runtime.profile, since)) || (given[group] ?? name) !== name) throw SYNTAX_ERROR;
    given[group] = name;
    if (!takesValue) continue;
    if (++at === args.length) throw SYNTAX_ERROR;
    given[group === 'ttl' ? 'ttlValue' : 'conditionValue'] = args[at];
  }
  if (given.get && given.condition === 'NX' && !offers(runtime.profile, 'redis-7.0')) throw SYNTAX_ERROR;
  return given;
}

/** The moment that the options name, or null. */
export function deadlineIn(runtime: Runtime, args: Arguments, { ttl = '', ttlValue = '' }: SetOptions): Int64 | null {
  return isTimeUnit(ttl) ? positiveDeadlineOf(runtime, args, ttlValue, ttl) : null;
}

export function digestOf(value: StringValue): string {
  return xxh3(value.bytes()).toString(16).padStart(DIGEST_LENGTH, '0');
}

/** Whether `value` passes one of the `COMPARISONS`. */
export function passes(value: StringValue, comparison: string, operand: string): boolean {
  if (comparison === 'IFEQ' || comparison === 'IFNE') return (value.text() === operand) === (comparison === 'IFEQ');
  if (operand.length !== DIGEST_LENGTH) {
    throw new CommandError(`ERR must be exactly ${DIGEST_LENGTH} hexadecimal characters`);
  }
  return (digestOf(value) === operand.toLowerCase()) === (comparison === 'IFDEQ');
}
