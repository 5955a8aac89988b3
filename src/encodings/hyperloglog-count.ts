/**
 * The arithmetic of a HyperLogLog: from an element to a register, and from the registers to a count.
 *
 *     MurmurHash64A of the element:   | 50 bits: the rank is one more than their trailing zeros | 14 bits: the register |
 */
import { HLL_INDEX_BITS, HLL_REGISTERS } from './hyperloglog.js';
import { murmur64 } from './murmur64.js';

const SEED = 0xadc83b19;
const RANK_BITS = 64 - HLL_INDEX_BITS;
/** What six bits can hold. No element reaches it, but a string that a client wrote can. */
const RANK_VALUES = 64;

const trailingZeros = (word: number): number => (word === 0 ? 32 : 31 - Math.clz32(word & -word));

export function registerOf(element: string): { index: number; rank: number } {
  const { high, low } = murmur64(element, SEED);
  const above = low >>> HLL_INDEX_BITS;
  const zeros = above === 0 ? 32 - HLL_INDEX_BITS + trailingZeros(high) : trailingZeros(above);
  return { index: low & (HLL_REGISTERS - 1), rank: zeros + 1 };
}

/** Flajolet's estimate with a fitted correction, Qin's LogLog-Beta, or Ertl's improved estimator. */
export type Estimator = 'bias-corrected' | 'loglog-beta' | 'ertl';

const M = HLL_REGISTERS;
const ALPHA = 0.7213 / (1 + 1.079 / M);
const ALPHA_AT_INFINITY = 1 / (2 * Math.LN2);
const LINEAR_COUNTING_BELOW = 2.5 * M;
const BIASED_BELOW = 72_000;
/** Coefficients, lowest power first. The bias is in percent. */
const BIAS = [83.3216, -5.2921e-3, 1.294e-7, -1.4253e-12, 5.9119e-18];
const BETA = [0, 0.070471823, 0.17393686, 0.16339839, -0.09237745, 0.03738027, -0.005384159, 0.00042419];
const BETA_PER_ZERO = -0.370393911;

const polynomial = (coefficients: number[], x: number): number =>
  coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);

/** Ertl's two series, each summed until a term changes nothing. */
function sigma(x: number): number {
  if (x === 1) return Number.POSITIVE_INFINITY;
  let sum = x;
  for (let power = x * x, weight = 1; sum + power * weight !== sum; power *= power, weight *= 2) sum += power * weight;
  return sum;
}

function tau(x: number): number {
  if (x === 0 || x === 1) return 0;
  let sum = 1 - x;
  for (let root = Math.sqrt(x), weight = 0.5; ; root = Math.sqrt(root), weight /= 2) {
    const next = sum - (1 - root) ** 2 * weight;
    if (next === sum) return sum / 3;
    sum = next;
  }
}

function ertl(histogram: number[]): number {
  let sum = M * tau(1 - histogram[RANK_BITS + 1] / M);
  for (let rank = RANK_BITS; rank > 0; rank--) sum = (sum + histogram[rank]) / 2;
  return (ALPHA_AT_INFINITY * M * M) / (sum + M * sigma(histogram[0] / M));
}

export function estimateCount(ranks: Uint8Array, estimator: Estimator): number {
  const histogram: number[] = new Array(RANK_VALUES).fill(0);
  for (const rank of ranks) histogram[rank]++;
  if (estimator === 'ertl') return Math.round(ertl(histogram));
  const [zeros] = histogram;
  const harmonic = polynomial(histogram, 0.5);
  if (estimator === 'loglog-beta') {
    const beta = BETA_PER_ZERO * zeros + polynomial(BETA, Math.log(zeros + 1));
    return Math.round((ALPHA * M * (M - zeros)) / (harmonic + beta));
  }
  const raw = (ALPHA * M * M) / harmonic;
  if (raw < LINEAR_COUNTING_BELOW && zeros > 0) return Math.trunc(M * Math.log(M / zeros));
  return Math.trunc(raw < BIASED_BELOW ? raw - (raw * polynomial(BIAS, raw)) / 100 : raw);
}
