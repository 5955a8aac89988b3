/** Adds pattern rows up. */
import { OTHER_PATTERN, type PatternRow } from '../report.js';
import { combine, compareText, sumOrNull, union } from '../sums.js';

function addExtras(a: PatternRow['extra'], b: PatternRow['extra']): PatternRow['extra'] {
  const sums = { ...a };
  for (const [name, amount] of Object.entries(b)) sums[name] = (sums[name] ?? 0) + amount;
  return sums;
}

function addRows(a: PatternRow, b: PatternRow): PatternRow {
  return {
    pattern: a.pattern,
    keys: a.keys + b.keys,
    allocated: a.allocated + b.allocated,
    memoryUsage: sumOrNull(a.memoryUsage, b.memoryUsage),
    origin: a.origin === 'ids' || b.origin === 'given' ? b.origin : a.origin,
    payload: a.payload + b.payload,
    keyBytes: a.keyBytes + b.keyBytes,
    length: a.length + b.length,
    keysWithTtl: a.keysWithTtl + b.keysWithTtl,
    allocatedWithTtl: a.allocatedWithTtl + b.allocatedWithTtl,
    estimatedKeys: a.estimatedKeys + b.estimatedKeys,
    maxAllocated: Math.max(a.maxAllocated, b.maxAllocated),
    maxLength: Math.max(a.maxLength, b.maxLength),
    types: union(a.types, b.types),
    encodings: union(a.encodings, b.encodings),
    extra: addExtras(a.extra, b.extra),
  };
}

const isOther = (row: PatternRow): boolean => row.pattern === OTHER_PATTERN;

/** One row for each pattern, largest first, and `(other)` last. */
export function combineRows(rows: readonly PatternRow[]): PatternRow[] {
  return combine(rows, (row) => row.pattern, addRows).sort(
    (a, b) => Number(isOther(a)) - Number(isOther(b)) || b.allocated - a.allocated || compareText(a.pattern, b.pattern),
  );
}

/** The first `limit` of sorted rows, with the rest added to `(other)`. */
export function limitRows(rows: readonly PatternRow[], limit: number): PatternRow[] {
  const rest = rows.slice(limit);
  if (rest.length === 0) return [...rows];
  return combineRows([...rows.slice(0, limit), { ...rest.reduce(addRows), pattern: OTHER_PATTERN, origin: 'ids' }]);
}
