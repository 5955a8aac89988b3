/**
 * The strings that a server stores as integers: the one way to write a signed 64-bit number in decimal.
 *
 *     0   7   -12   9223372036854775807          integers
 *     007   +1   -0   1.0   " 1"   2^63          strings
 */
const ZERO = 0x30;
const MINUS = 0x2d;
/** The length of `-9223372036854775808`. */
export const LONGEST_INTEGER = 20;
const MAX_DIGITS = Buffer.from('9223372036854775807');
const MIN_DIGITS = Buffer.from('9223372036854775808');

/** The integer that `bytes[start … end)` spells, or NaN. Beyond 2^53 it is a number nearby: enough for a width. */
export function integerIn(bytes: Uint8Array, start: number, end: number): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  const digits = end - first;
  if (digits <= 0 || digits > MAX_DIGITS.length) return Number.NaN;
  if (bytes[first] === ZERO) return end - start === 1 ? 0 : Number.NaN;
  let value = 0;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  if (digits === MAX_DIGITS.length && (negative ? MIN_DIGITS : MAX_DIGITS).compare(bytes, first, end) < 0)
    return Number.NaN;
  return negative ? -value : value;
}

/** The characters of a safe integer in decimal. */
export function decimalLength(value: number): number {
  const size = Math.abs(value);
  let length = value < 0 ? 2 : 1;
  for (let bound = 10; size >= bound; bound *= 10) length++;
  return length;
}
