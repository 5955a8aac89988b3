/** What an analysis gathers from keys, before anything is derived from it. Tallies of any parts add up to the whole's. */
import type { KeyType } from '../memory/key-record.js';
import { addHistograms } from './histogram.js';
import type { KeyRow } from './key-row.js';
import { combineRows } from './patterns/rows.js';
import type { Band, EncodingRow, Report, Totals } from './report.js';
import { addFields, combine, sumOrNull } from './sums.js';

type Gathered =
  'totals' | 'patterns' | 'databases' | 'ttls' | 'idle' | 'bigKeys' | 'idleKeys' | 'hotKeys' | 'nearMisses';

/** A report is one too. The lists of keys are candidates, in no order. */
export interface Tally extends Pick<Report, Gathered> {
  encodings: Omit<EncodingRow, 'p50' | 'p90' | 'p99'>[];
  types: { type: KeyType; biggest: KeyRow[]; longest: KeyRow[] }[];
}

const SUMMED_TOTALS = [
  'keys',
  'allocated',
  'usedMemory',
  'payload',
  'headers',
  'spare',
  'rounding',
  'keyspaceTables',
  'keyBytes',
  'keysWithTtl',
  'estimatedKeys',
  'estimatedAllocated',
  'expiredKeys',
  'expiredAllocated',
] as const;

function addTotals(a: Totals, b: Totals): Totals {
  return { ...addFields(a, b, SUMMED_TOTALS), memoryUsage: sumOrNull(a.memoryUsage, b.memoryUsage) };
}

function addBands(bands: readonly Band[]): Band[] {
  return combine(
    bands,
    (band) => band.name,
    (a, b) => addFields(a, b, ['keys', 'allocated']),
  );
}

export function addTallies(tallies: readonly Tally[]): Tally {
  return {
    totals: tallies.map((tally) => tally.totals).reduce(addTotals),
    patterns: combineRows(tallies.flatMap((tally) => tally.patterns)),
    databases: combine(
      tallies.flatMap((tally) => tally.databases),
      (row) => row.db,
      (a, b) => addFields(a, b, ['keys', 'allocated', 'keysWithTtl']),
    ),
    encodings: combine(
      tallies.flatMap((tally) => tally.encodings),
      (row) => `${row.type} ${row.subtype} ${row.encoding}`,
      (a, b) => ({
        ...addFields(a, b, ['keys', 'allocated', 'length']),
        memoryUsage: sumOrNull(a.memoryUsage, b.memoryUsage),
        max: Math.max(a.max, b.max),
        histogram: addHistograms([a.histogram, b.histogram]),
      }),
    ),
    types: combine(
      tallies.flatMap((tally) => tally.types),
      (row) => row.type,
      (a, b) => ({ type: a.type, biggest: [...a.biggest, ...b.biggest], longest: [...a.longest, ...b.longest] }),
    ),
    ttls: addBands(tallies.flatMap((tally) => tally.ttls)),
    idle: addBands(tallies.flatMap((tally) => tally.idle)),
    bigKeys: tallies.flatMap((tally) => tally.bigKeys),
    idleKeys: tallies.flatMap((tally) => tally.idleKeys),
    hotKeys: tallies.flatMap((tally) => tally.hotKeys),
    nearMisses: tallies.flatMap((tally) => tally.nearMisses ?? []),
  };
}

/** Marks each listed key with the source that it is from, unless it is marked already. */
export function withSource(tally: Tally, source: string): Tally {
  const mark = (rows: readonly KeyRow[]): KeyRow[] => rows.map((row) => ({ ...row, source: row.source ?? source }));
  return {
    ...tally,
    types: tally.types.map(({ type, biggest, longest }) => ({ type, biggest: mark(biggest), longest: mark(longest) })),
    bigKeys: mark(tally.bigKeys),
    idleKeys: mark(tally.idleKeys),
    hotKeys: mark(tally.hotKeys),
  };
}
