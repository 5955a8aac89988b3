/** The arithmetic of `AROP`, in the server's long doubles. An element that is no number is passed over. */
import { ElementKind, elementKind, slotDouble } from '../../encodings/array-element.js';
import { INT64_MAX, INT64_MIN } from '../arguments.js';
import { addLongDoubles, compareLongDoubles, isLongDouble } from '../long-double.js';
import type { Reply } from '../reply.js';

const SIGNIFICANT_DIGITS = 17;
/** `%g` writes smaller numbers with an exponent. */
const LOWEST_PLAIN_POWER = -4;

const BITWISE: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  AND: (a, b) => a & b,
  OR: (a, b) => a | b,
  XOR: (a, b) => a ^ b,
};

/** A sum that overflows, or that has an infinite term, goes on as doubles would. */
function add(left: string, right: string): string {
  const rough = (text: string): number => (/n/i.test(text) ? Number(text.replace(/inf.*/i, 'Infinity')) : 0);
  return addLongDoubles(left, right, 'exact') ?? String(rough(left) + rough(right) || (left[0] === '-' ? -1 : 1) / 0);
}

const ARITHMETIC: Readonly<Record<string, (a: string, b: string) => string>> = {
  SUM: add,
  MIN: (a, b) => (compareLongDoubles(b, a) < 0 ? b : a),
  MAX: (a, b) => (compareLongDoubles(b, a) > 0 ? b : a),
};

export const isAggregation = (name: string): boolean => name in BITWISE || name in ARITHMETIC;

/** An element's value as a text that loses nothing. A slot's double counts as it is, not as it is spelled. */
function exactText(element: string): string {
  if (elementKind(element) !== ElementKind.DOUBLE) return element;
  let [scaled, exponent] = [Math.abs(slotDouble(Number(element))), 0];
  for (; !Number.isInteger(scaled); exponent--) scaled *= 2;
  return `${element[0] === '-' ? '-' : ''}0x${BigInt(scaled).toString(16)}p${exponent}`;
}

/** A finite value as `digits × 10^power`, or null. */
function decimal(text: string): { digits: bigint; power: number } | null {
  const [, sign, hex, twos] = /^(-?)(0x\w+)p(.+)$/.exec(addLongDoubles(text, '0', 'exact') ?? '') ?? [];
  if (hex === undefined) return null;
  const power = Math.min(0, Number(twos));
  return { digits: (sign ? -1n : 1n) * BigInt(hex) * 2n ** BigInt(Number(twos) - power) * 5n ** BigInt(-power), power };
}

/** As `%.17Lg` prints it. */
function format(text: string): string {
  const value = decimal(text);
  if (value === null) return text === 'NaN' ? 'nan' : text[0] === '-' ? '-inf' : 'inf';
  const sign = text[0] === '-' ? '-' : '';
  const whole = sign ? -value.digits : value.digits;
  const dropped = Math.max(0, String(whole).length - SIGNIFICANT_DIGITS);
  const unit = 10n ** BigInt(dropped);
  const twiceRest = 2n * (whole % unit) + ((whole / unit) & 1n);
  const digits = String(whole / unit + (twiceRest > unit ? 1n : 0n));
  const power = digits.length - 1 + dropped + value.power;
  const point = (all: string, before: number): string =>
    `${sign}${all.slice(0, before).padEnd(before, '0')}.${all.slice(before)}`.replace(/\.?0*$/, '');
  if (power >= 0 && power < SIGNIFICANT_DIGITS) return point(digits, power + 1);
  if (power < 0 && power >= LOWEST_PLAIN_POWER) return point('0'.repeat(-power) + digits, 1);
  return `${point(digits, 1)}e${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
}

function truncated(text: string): bigint[] {
  const value = decimal(text);
  const integer = value && value.digits / 10n ** BigInt(-value.power);
  return integer === null || integer < INT64_MIN || integer > INT64_MAX ? [] : [integer];
}

export function aggregate(name: string, elements: readonly string[]): Reply {
  const numbers = elements.filter(isLongDouble).map(exactText);
  if (name in ARITHMETIC) return numbers.length > 0 ? format(numbers.reduce(ARITHMETIC[name])) : null;
  const integers = numbers.flatMap(truncated);
  return integers.length > 0 ? integers.reduce(BITWISE[name]) : null;
}
