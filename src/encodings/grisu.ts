/**
 * The digits that Grisu2 (Loitsch, 2010) gives a double. They always read back as the same double, but about one time
 * in a thousand they are not the shortest, so JavaScript's own digits would make a score of another length.
 *
 *     neighbour        low    value    high        neighbour
 *         |─────────────(═══════•═══════)─────────────|          digits are cut from `high` until they fall inside
 *
 * All three points are scaled by a power of ten in 64-bit arithmetic, and the interval is narrowed by the error.
 */

/** The number `digits` × 10^`exponent`. */
export interface Decimal {
  readonly digits: string;
  readonly exponent: number;
}

/** The number `fraction` × 2^`exponent`, with the top one of 64 bits set. */
interface Binary {
  readonly fraction: bigint;
  readonly exponent: number;
}

const FIRST_POWER = -348;
const POWER_STEP = 8;
const POWER_COUNT = 87;
/** The scaled interval keeps between 32 and 60 bits behind the binary point. */
const MOST_FRACTION_BITS = 60;
const FEWEST_FRACTION_BITS = 32;
const HIDDEN_BIT = 1n << 52n;
const EXPONENT_BIAS = 1075;
/** A decimal with up to 15 digits is the only one that short in its double's interval. */
const UNIQUE_BELOW = 1e15;
const MOST_PLACES = 15;
/** Grisu2 narrows the interval by far less than this leaves of its half. */
const SAFELY_INSIDE = 0.49;

const view = new DataView(new ArrayBuffer(8));
const powers: Binary[] = [];
const bitLength = (value: bigint): number => value.toString(2).length;
const scaled = (a: bigint, b: bigint): bigint => (a * b + (1n << 63n)) >> 64n;

/** 10^`decimal`, rounded to 64 bits. */
function powerOfTen(decimal: number): Binary {
  const power = 10n ** BigInt(Math.abs(decimal));
  const exponent = decimal >= 0 ? bitLength(power) - 64 : -bitLength(power) - 63;
  const doubled = decimal >= 0 ? power << BigInt(1 - exponent) : (1n << BigInt(1 - exponent)) / power;
  return { fraction: (doubled + 1n) >> 1n, exponent };
}

function powerIndexFor(exponent: number): number {
  let index = Math.trunc((Math.trunc(-(exponent + POWER_COUNT) * Math.log10(2)) - FIRST_POWER) / POWER_STEP);
  for (;;) {
    powers[index] ??= powerOfTen(FIRST_POWER + index * POWER_STEP);
    const bits = -(exponent + powers[index].exponent + 64);
    if (bits > MOST_FRACTION_BITS) index++;
    else if (bits < FEWEST_FRACTION_BITS) index--;
    else return index;
  }
}

/** `a × b - product`, exactly, where `product` is the rounded `a × b` (Dekker, 1971). */
function productError(a: number, b: number, product: number): number {
  const splitter = 2 ** 27 + 1;
  const aHigh = a * splitter - (a * splitter - a);
  const bHigh = b * splitter - (b * splitter - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** A short fraction that lies well inside the interval is what Grisu2 finds too, and needs no big integers. */
function shortFraction(value: number): Decimal | null {
  if (Number.isInteger(value)) return null;
  for (let places = 1, scale = 10; places <= MOST_PLACES && value * scale < UNIQUE_BELOW; places++, scale *= 10) {
    const product = value * scale;
    const whole = Math.round(product);
    if (whole / scale !== value) continue;
    const distance = Math.abs(product - whole + productError(value, scale, product));
    const gap = value - value * (1 - 2 ** -53);
    return distance < SAFELY_INSIDE * gap * scale ? { digits: String(whole), exponent: -places } : null;
  }
  return null;
}

/** Steps `digits` down while that stays within `width` of the top and comes nearer to the point `target` below it. */
function nearest(digits: bigint, below: bigint, step: bigint, width: bigint, target: bigint): string {
  let result = digits;
  for (let at = below; at < target && width - at >= step && target - at > at + step - target; at += step) result--;
  return String(result);
}

/** The digits of a finite `value` above zero. */
export function grisu2(value: number): Decimal {
  const short = shortFraction(value);
  if (short !== null) return short;

  view.setFloat64(0, value);
  const biased = view.getUint16(0) >> 4;
  const fraction = (view.getBigUint64(0) & (HIDDEN_BIT - 1n)) | (biased === 0 ? 0n : HIDDEN_BIT);
  const shift = 64 - (biased === 0 ? bitLength(fraction) : 53);
  const exponent = Math.max(biased, 1) - EXPONENT_BIAS - shift;
  const middle = fraction << BigInt(shift);
  const half = 1n << BigInt(shift - 1);

  const index = powerIndexFor(exponent);
  const power = powers[index];
  const high = scaled(middle + half, power.fraction) - 1n;
  const low = scaled(middle - (fraction === HIDDEN_BIT ? half >> 1n : half), power.fraction) + 1n;
  const target = high - scaled(middle, power.fraction);
  const point = BigInt(-(exponent + power.exponent + 64));
  const decimal = -(FIRST_POWER + index * POWER_STEP);
  const width = high - low;

  for (let place = String(high >> point).length - 1; place >= 0; place--) {
    const step = BigInt(10 ** place) << point;
    const below = high % step;
    if (below <= width) return { digits: nearest(high / step, below, step, width, target), exponent: decimal + place };
  }
  const one = 1n << point;
  for (let place = 1, scale = 10n; ; place++, scale *= 10n) {
    const below = (high * scale) & (one - 1n);
    if (below >= width * scale) continue;
    return {
      digits: nearest((high * scale) >> point, below, one, width * scale, target * scale),
      exponent: decimal - place,
    };
  }
}
