/** What the array commands share. */
import { NO_INDEX } from '../../rdb/values/array.js';
import { INT64_MAX, integerArgument } from '../arguments.js';
import type { ArrayValue } from '../array/array-value.js';
import { CommandError, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import { parseUint64 } from './unsigned.js';

export const ARRAYS_SINCE = 'redis-8.8';
export const INVALID_INDEX = new CommandError('ERR invalid array index');

export function indexArgument(text: string): bigint {
  const index = parseUint64(text);
  if (index === null || index === NO_INDEX) throw INVALID_INDEX;
  return index;
}

export function limitArgument(text: string): number {
  const limit = integerArgument(text);
  if (limit <= 0) throw new CommandError('ERR LIMIT must be positive');
  return limit;
}

/** The protocol's integers are signed, so a higher index goes as text. */
export const indexReply = (index: bigint): Reply => (index > INT64_MAX ? String(index) : index);

export const arrayAt = (session: Session, key: string): ArrayValue | undefined =>
  session.db.get<ArrayValue>(key, 'array');
