/**
 * Doubles as text, the way a server reads and writes them. A pack holds a score as this text, so its length counts.
 *
 *                   0.1                    1e17                  1e21     1e-7
 *     printf        0.10000000000000001    1e+17                 1e+21    9.9999999999999995e-08
 *     printf-long   0.10000000000000001    100000000000000000    1e+21    9.9999999999999995e-08
 *     grisu         0.1                    100000000000000000    1e+21    1e-7
 */
import { grisu2 } from './grisu.js';
import { packedForm } from './pack.js';

/** `printf` is C's `%.17g`. The other two write whole numbers up to 2^62 in full. */
export type DoubleFormat = 'printf' | 'printf-long' | 'grisu';

const PRECISION = 17;
const LARGEST_WHOLE = 2 ** 62;
/** Enough digits to tell a tie at the 18th from a near miss. */
const TIE_DIGITS = 60;

/** `digits` with the decimal point behind the first `whole` of them, padded with zeros as needed. */
function positional(digits: string, whole: number): string {
  if (whole <= 0) return `0.${'0'.repeat(-whole)}${digits}`;
  return whole >= digits.length ? digits.padEnd(whole, '0') : `${digits.slice(0, whole)}.${digits.slice(whole)}`;
}

function scientific(digits: string, exponent: number, exponentDigits: number): string {
  const magnitude = String(Math.abs(exponent)).padStart(exponentDigits, '0');
  return `${positional(digits, 1)}e${exponent < 0 ? '-' : '+'}${magnitude}`;
}

function printf(value: number): string {
  let [mantissa, power] = value.toExponential(PRECISION - 1).split('e');
  // JavaScript rounds a tie up, and C to the even digit. Only a number with few fraction bits can be a tie.
  if (Number.isInteger(value * 2 ** 32)) {
    const tie = /^(\d\.\d{15}[02468])50*e(.*)$/.exec(value.toExponential(TIE_DIGITS));
    if (tie) [, mantissa, power] = tie;
  }
  const digits = mantissa.replace('.', '').replace(/0+$/, '');
  const exponent = Number(power);
  return exponent < -4 || exponent >= PRECISION ? scientific(digits, exponent, 2) : positional(digits, exponent + 1);
}

function grisu(value: number): string {
  const { digits, exponent } = grisu2(value);
  const leading = exponent + digits.length - 1;
  const plain = exponent >= 0 ? leading < digits.length + 7 : exponent > -7 || Math.abs(leading) < 4;
  return plain ? positional(digits, leading + 1) : scientific(digits, leading, 1);
}

export function formatDouble(value: number, format: DoubleFormat): string {
  if (Number.isSafeInteger(value)) return Object.is(value, -0) ? '-0' : String(value);
  if (Number.isNaN(value)) return 'nan';
  if (value < 0) return `-${formatDouble(-value, format)}`;
  if (value === Number.POSITIVE_INFINITY) return 'inf';
  if (format !== 'printf' && Number.isInteger(value) && value <= LARGEST_WHOLE) return String(BigInt(value));
  return format === 'grisu' ? grisu(value) : printf(value);
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** A float as C reads it in base 16: the sign, the digits before and after the point, and the power of two. */
export const HEXADECIMAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;
const NONZERO = /^[+-]?(?:0x[0.]*[1-9a-f]|[0.]*[1-9])/i;

/** The number that the whole of `text` spells, or NaN. One that is out of range becomes infinite or zero. */
function spelled(text: string): number {
  if (DECIMAL.test(text)) return Number(text);
  if (INFINITY.test(text)) return text[0] === '-' ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  const hexadecimal = HEXADECIMAL.exec(text);
  if (hexadecimal === null) return Number.NaN;
  const [, sign, whole, fraction = '', power = '0'] = hexadecimal;
  const exponent = Number(power) - 4 * fraction.length;
  // In two steps, since 2^exponent alone may be out of range where the product is not.
  const half = Math.trunc(exponent / 2);
  const mantissa = Number(BigInt(`0x${whole}${fraction}`));
  const magnitude = mantissa === 0 ? 0 : mantissa * 2 ** half * 2 ** (exponent - half);
  return sign === '-' ? -magnitude : magnitude;
}

/** A score or an increment. NaN where the server says "not a valid float": spaces, `nan`, overflow and underflow. */
export function parseDouble(text: string): number {
  const whole = packedForm(text);
  if (typeof whole === 'number') return whole;
  const value = spelled(text);
  if (value === 0) return NONZERO.test(text) ? Number.NaN : value;
  return Number.isFinite(value) || INFINITY.test(text) ? value : Number.NaN;
}

/** As C's `strtod` reads a whole C string: leading space is passed over, and an empty one is 0. Otherwise NaN. */
export function strtod(text: string): number {
  const end = text.indexOf('\0');
  const visible = end < 0 ? text : text.slice(0, end);
  return visible === '' ? 0 : spelled(visible.replace(/^[ \t-\r]+/, ''));
}

/** As C's `%.Nf` writes it. */
export function formatFixed(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return formatDouble(value, 'printf');
  if (Math.abs(value) >= LARGEST_WHOLE) return `${BigInt(value)}.${'0'.repeat(decimals)}`;
  const tie = new RegExp(`^(.*\\.\\d{${decimals - 1}}[02468])50*$`).exec(value.toFixed(TIE_DIGITS));
  return tie ? tie[1] : value.toFixed(decimals);
}
