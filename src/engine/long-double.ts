/**
 * The arithmetic of `INCRBYFLOAT`: x86's 80-bit long double, whose 64-bit significand is why 0.1 + 0.2 gives 0.3 there.
 * A value is `significand × 2^exponent`, held exactly in bigints and rounded to nearest-even after each operation.
 */
import { HEXADECIMAL } from '../encodings/double.js';

interface LongDouble {
  readonly significand: bigint;
  readonly exponent: number;
}

const SIGNIFICAND_BITS = 64;
/** Values are below 2^16384, and are multiples of 2^-16445. */
const OVERFLOW_EXPONENT = 16384;
const SMALLEST_EXPONENT = -16445;
/** Any written exponent beyond this overflows or underflows, however many digits come before it. */
const WILD_EXPONENT = 40000;
const LONGEST_TEXT = 5 * 1024 - 1;
const DECIMALS = 17;
export const LARGEST_LONG_DOUBLE = '0xffffffffffffffffp16320';

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const INFINITY = /^[+-]?inf(inity)?$/i;

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);
const bitLength = (value: bigint): number => magnitude(value).toString(2).length;

/** `numerator × 2^shift / denominator`, rounded to nearest-even. */
function divide(numerator: bigint, denominator: bigint, shift: number): bigint {
  const top = magnitude(numerator) << BigInt(Math.max(0, shift));
  const bottom = denominator << BigInt(Math.max(0, -shift));
  let quotient = top / bottom;
  const twiceRest = (top % bottom) * 2n;
  if (twiceRest > bottom || (twiceRest === bottom && quotient & 1n)) quotient++;
  return numerator < 0n ? -quotient : quotient;
}

/** The long double nearest to `numerator / denominator × 2^exponent`, or null if that overflows. */
function nearest(numerator: bigint, denominator: bigint, exponent: number): LongDouble | null {
  let top = bitLength(numerator) - bitLength(denominator);
  if (magnitude(numerator) << BigInt(Math.max(0, -top)) >= denominator << BigInt(Math.max(0, top))) top++;
  const unit = Math.max(SMALLEST_EXPONENT, exponent + top - SIGNIFICAND_BITS);
  const significand = divide(numerator, denominator, exponent - unit);
  if (significand === 0n) return { significand, exponent: 0 };
  return unit + bitLength(significand) > OVERFLOW_EXPONENT ? null : { significand, exponent: unit };
}

/** A finite value as `strtold` reads it, or null where the server refuses the text or it is infinite. */
function parse(text: string): LongDouble | null {
  const hexadecimal = HEXADECIMAL.exec(text);
  const match = hexadecimal ?? DECIMAL.exec(text);
  if (match === null || text.length > LONGEST_TEXT) return null;
  const [, sign, whole, fraction = '', written = '0'] = match;
  const digits = BigInt(`${hexadecimal ? '0x' : ''}${whole}${fraction}`) * (sign === '-' ? -1n : 1n);
  if (digits === 0n) return { significand: 0n, exponent: 0 };
  if (Math.abs(Number(written)) > WILD_EXPONENT) return null;
  const tens = hexadecimal ? 0 : Number(written) - fraction.length;
  const twos = hexadecimal ? Number(written) - 4 * fraction.length : 0;
  const value = nearest(digits * 10n ** BigInt(Math.max(0, tens)), 10n ** BigInt(Math.max(0, -tens)), twos);
  return value?.significand === 0n ? null : value;
}

/** As `%.17Lf` prints it, without trailing zeros. */
function format({ significand, exponent }: LongDouble): string {
  const scaled = divide(significand * 10n ** BigInt(DECIMALS), 1n, exponent);
  const digits = String(magnitude(scaled)).padStart(DECIMALS + 1, '0');
  const fraction = digits.slice(-DECIMALS).replace(/0+$/, '');
  return `${scaled < 0n ? '-' : ''}${digits.slice(0, -DECIMALS)}${fraction && '.'}${fraction}`;
}

export function isLongDouble(text: string): boolean {
  return INFINITY.test(text) || parse(text) !== null;
}

/**
 * The sum as the server stores it, or null if it is not finite. Both texts must pass `isLongDouble`. An `exact` sum is
 * written in hexadecimal with every bit, for further arithmetic.
 */
export function addLongDoubles(left: string, right: string, style: 'stored' | 'exact' = 'stored'): string | null {
  const [a, b] = [parse(left), parse(right)];
  if (a === null || b === null) return null;
  const exponent = Math.min(a.exponent, b.exponent);
  const exact = (a.significand << BigInt(a.exponent - exponent)) + (b.significand << BigInt(b.exponent - exponent));
  const sum = nearest(exact, 1n, exponent);
  if (sum === null || style === 'stored') return sum && format(sum);
  return `${sum.significand < 0n ? '-' : ''}0x${magnitude(sum.significand).toString(16)}p${sum.exponent}`;
}

export function negated(text: string): string {
  return text.startsWith('-') ? text.slice(1) : `-${text.replace(/^\+/, '')}`;
}

/** Below, at or above zero as `left` is less than, equal to or greater than `right`. Either may be infinite. */
export function compareLongDoubles(left: string, right: string): number {
  const scaled = (text: string): bigint => {
    const infinite = { significand: text.startsWith('-') ? -1n : 1n, exponent: OVERFLOW_EXPONENT };
    const { significand, exponent } = parse(text) ?? infinite;
    return significand << BigInt(exponent - SMALLEST_EXPONENT);
  };
  return Math.sign(Number(scaled(left) - scaled(right)));
}
