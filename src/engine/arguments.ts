/** Reads a command's arguments as the server does. An argument is a string with one character for each byte. */
import { packedForm } from '../encodings/pack.js';
import { NOT_AN_INTEGER, NOT_POSITIVE } from './errors.js';
import { CommandError } from './reply.js';

/** The command's name comes first. */
export type Arguments = readonly string[];

export const INT64_MAX = 2n ** 63n - 1n;
export const INT64_MIN = -(2n ** 63n);

/** A number where that is exact, and a bigint beyond. The two compare with `<` and `>` as they should. */
export type Int64 = number | bigint;

export function narrow(value: bigint): Int64 {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** The signed 64-bit integer that `text` is the one spelling of, or null. */
export function parseInt64(text: string): Int64 | null {
  const value = packedForm(text);
  return typeof value === 'string' ? null : value;
}

export function exactInteger(text: string, error: CommandError = NOT_AN_INTEGER): Int64 {
  const value = parseInt64(text);
  if (value === null) throw error;
  return value;
}

export function int64Argument(text: string, error: CommandError = NOT_AN_INTEGER): bigint {
  return BigInt(exactInteger(text, error));
}

/** A signed 64-bit integer that is a count, an index or a time, where rounding beyond 2^53 changes nothing. */
export function integerArgument(text: string, error: CommandError = NOT_AN_INTEGER): number {
  return Number(exactInteger(text, error));
}

/** An integer from `min` to `max`. A given `error` serves for both faults, as in the server. */
export function rangeArgument(text: string, min: Int64, max: Int64, error?: CommandError): number {
  const value = exactInteger(text, error);
  if (value >= min && value <= max) return Number(value);
  throw error ?? new CommandError(`ERR value is out of range, value must between ${min} and ${max}`);
}

/** An integer that is zero or more. */
export function countArgument(text: string, error: CommandError = NOT_POSITIVE): number {
  return rangeArgument(text, 0, INT64_MAX, error);
}

/** An option's name in upper case, for a `switch`. */
export function keyword(text: string): string {
  return /[\x80-\xff]/.test(text) ? text : text.toUpperCase();
}
