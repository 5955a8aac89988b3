/** Scales the tally of a sample up to the keyspace that it was drawn from. */
import type { Band, Histogram } from './report.js';
import type { Tally } from './tally.js';

/** Scales the figures of one column, in order, carrying what rounding leaves over so that the column keeps its sum. */
function columnScaler(factor: number): (figure: number) => number {
  let sum = 0;
  return (figure) => {
    const before = Math.round(sum * factor);
    sum += figure;
    return Math.round(sum * factor) - before;
  };
}

function scaleRows<Field extends string, T extends Record<Field, number | null>>(
  rows: readonly T[],
  fields: readonly Field[],
  factor: number,
): T[] {
  const columns = fields.map((field) => [field, columnScaler(factor)] as const);
  return rows.map((row) => ({
    ...row,
    ...Object.fromEntries(columns.map(([field, scale]) => [field, row[field] === null ? null : scale(row[field])])),
  }));
}

/** Every figure becomes an estimate. The largest keys stay those of the sample. */
export function scaleTally(tally: Tally, factor: number): Tally {
  const usage = ['keys', 'allocated', 'memoryUsage'] as const;
  const shared = [...usage, 'payload', 'keyBytes', 'keysWithTtl'] as const;
  const [totals] = scaleRows([tally.totals], [...shared, 'spare', 'rounding'], factor);
  const { keys, allocated, payload, spare, rounding } = totals;
  const scaleBands = (bands: readonly Band[]): Band[] => scaleRows(bands, ['keys', 'allocated'], factor);
  const [scaleKeys, scaleBytes] = [columnScaler(factor), columnScaler(factor)];
  const scaleHistogram = (histogram: Histogram): Histogram =>
    histogram.map(([upTo, count, bytes]) => [upTo, scaleKeys(count), scaleBytes(bytes)]);
  return {
    ...tally,
    totals: {
      ...totals,
      usedMemory: allocated + totals.keyspaceTables,
      headers: allocated - payload - spare - rounding,
      estimatedKeys: keys,
      estimatedAllocated: allocated,
    },
    patterns: scaleRows(tally.patterns, [...shared, 'length', 'allocatedWithTtl'], factor).map((row) => ({
      ...row,
      estimatedKeys: row.keys,
      extra: scaleRows([row.extra], Object.keys(row.extra), factor)[0],
    })),
    databases: scaleRows(tally.databases, ['keys', 'allocated', 'keysWithTtl'], factor),
    encodings: scaleRows(tally.encodings, [...usage, 'length'], factor).map((row) => ({
      ...row,
      histogram: scaleHistogram(row.histogram),
    })),
    ttls: scaleBands(tally.ttls),
    idle: scaleBands(tally.idle),
  };
}
