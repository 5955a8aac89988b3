/**
 * Sizes in fixed buckets, so that percentiles need no list of keys and histograms add up. Up to 1 KiB a bucket is
 * 8 bytes wide, the step of every allocator. Above that each doubling has 32 buckets.
 */
import { formatBytes } from '../base/figures.js';
import type { Band, Histogram, Percentiles } from './report.js';
import { combine } from './sums.js';

const STEP = 8;
const LINEAR_BITS = 10;
const LINEAR_LIMIT = 2 ** LINEAR_BITS;
const LINEAR_BUCKETS = LINEAR_LIMIT / STEP;
const PER_DOUBLING = 32;
const WORD = 2 ** 32;
export const BUCKETS = LINEAR_BUCKETS + 1 + (53 - LINEAR_BITS) * PER_DOUBLING;

/** The power of two below `size`, which is at least 2. */
function doublingOf(size: number): number {
  return size <= WORD ? 31 - Math.clz32(size - 1) : 63 - Math.clz32((size - 1) / WORD);
}

export function bucketOf(size: number): number {
  if (size <= LINEAR_LIMIT) return (size + STEP - 1) >> 3;
  const doubling = doublingOf(size);
  const base = doubling < 31 ? 1 << doubling : 2 ** doubling;
  return LINEAR_BUCKETS + (doubling - LINEAR_BITS) * PER_DOUBLING + Math.ceil(((size - base) * PER_DOUBLING) / base);
}

export function limitOf(bucket: number): number {
  if (bucket <= LINEAR_BUCKETS) return bucket * STEP;
  const above = bucket - LINEAR_BUCKETS;
  return 2 ** (LINEAR_BITS + Math.floor(above / PER_DOUBLING)) * (1 + (above % PER_DOUBLING) / PER_DOUBLING);
}

export function addHistograms(histograms: readonly Histogram[]): Histogram {
  return combine(
    histograms.flat(),
    ([upTo]) => upTo,
    (a, b): Histogram[number] => [a[0], a[1] + b[1], a[2] + b[2]],
  ).sort((a, b) => a[0] - b[0]);
}

export function percentilesOf(histogram: Histogram, max: number): Percentiles {
  const total = histogram.reduce((sum, [, keys]) => sum + keys, 0);
  const at = (percent: number): number => {
    let below = 0;
    for (const [upTo, keys] of histogram) {
      below += keys;
      if (below * 100 >= total * percent) return Math.min(upTo, max);
    }
    return max;
  };
  return { p50: at(50), p90: at(90), p99: at(99), max };
}

/** A band for each power of two from the smallest key to the largest. */
export function sizeBands(histogram: Histogram): Band[] {
  const bands: (Band & { upTo: number })[] = [];
  for (const [limit, keys, allocated] of histogram) {
    while (limit > (bands.at(-1)?.upTo ?? -1)) {
      const upTo = bands.length > 0 ? 2 * bands[bands.length - 1].upTo : 2 ** (doublingOf(Math.max(limit, STEP)) + 1);
      bands.push({ name: `up to ${formatBytes(upTo).replace(/\.0+/, '')}`, upTo, keys: 0, allocated: 0 });
    }
    bands[bands.length - 1].keys += keys;
    bands[bands.length - 1].allocated += allocated;
  }
  return bands;
}
