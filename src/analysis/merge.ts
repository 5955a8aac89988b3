/** Makes a report of tallies: those of scans, and those of reports that were made before. */

import { AnatomyError } from '../base/error.js';
import { weightOfSample } from '../memory/live-facts.js';
import type { ScanSummary } from '../memory/scan-summary.js';
import type { TargetName } from '../target/target.js';
import { type Adviser, adviceOn, MOST_NEAR_MISSES } from './advice/adviser.js';
import { advisersFor } from './advice/index.js';
import { isFiltering, isSameFilter, type KeyFilter } from './filter.js';
import { addHistograms, percentilesOf, sizeBands } from './histogram.js';
import { type AnalysisOptions, DEFAULT_TOP, DEFAULT_TOP_PER_TYPE } from './options.js';
import { foldRows } from './patterns/fold.js';
import { limitRows } from './patterns/rows.js';
import { type EncodingRow, type Report, SCHEMA_VERSION, type TypeRow } from './report.js';
import { scaleTally } from './sample.js';
import { compareText, sumOrNull } from './sums.js';
import { addTallies, type Tally, withSource } from './tally.js';
import { topRows } from './top-keys.js';

/** One source, scanned. */
export interface Scanned {
  readonly tally: Tally;
  readonly summary: ScanSummary;
}

/** What a report is made from. A report is one itself. */
type Part = Tally & Pick<Report, 'sources' | 'filter' | 'separator' | 'warnings' | 'redacted'>;

const MOST_PATTERNS = 500;

function partOf({ tally: measured, summary }: Scanned, options: AnalysisOptions): Part {
  const weight = weightOfSample(summary.live?.sample);
  const tally = weight === null ? measured : scaleTally(measured, weight);
  const filter = isFiltering(options.filter) ? options.filter : null;
  const keyspaceTables = filter ? 0 : summary.keyspaceTables;
  const totals = {
    ...tally.totals,
    usedMemory: tally.totals.allocated + keyspaceTables,
    keyspaceTables,
    expiredKeys: summary.expired.keys,
    expiredAllocated: summary.expired.allocated,
  };
  const sources = [{ ...summary, totals }];
  return {
    ...tally,
    totals,
    sources,
    filter,
    separator: options.separator ?? null,
    warnings: summary.warnings,
  };
}

export function commonTarget(targets: readonly TargetName[]): TargetName {
  const names = (field: 'server' | 'allocator'): string =>
    [...new Set(targets.map((target) => target[field]))].sort().join(', ');
  const agreed = Object.entries(targets[0].config).filter(([name, value]) =>
    targets.every((target) => target.config[name] === value),
  );
  return { server: names('server'), allocator: names('allocator'), config: Object.fromEntries(agreed) };
}

function commonFilter(parts: readonly Part[]): KeyFilter | null {
  const odd = parts.find((part) => !isSameFilter(part.filter, parts[0].filter));
  if (!odd) return parts[0].filter;
  throw new AnatomyError(
    `${parts[0].sources[0].name} and ${odd.sources[0].name} were analyzed with different filters, so their figures ` +
      'do not add up. Make both reports with the same --db, --type, --match, --min-size and --ttl.',
  );
}

const largestFirst = <T extends TypeRow | EncodingRow>(rows: T[], nameOf: (row: T) => string): T[] =>
  rows.sort((a, b) => b.allocated - a.allocated || compareText(nameOf(a), nameOf(b)));

function typeRows({ types, encodings }: Tally, limit: number): TypeRow[] {
  const rows = types.map(({ type, biggest, longest }): TypeRow => {
    const own = encodings.filter((row) => row.type === type);
    const sum = (field: 'keys' | 'allocated' | 'length'): number => own.reduce((total, row) => total + row[field], 0);
    return {
      type,
      keys: sum('keys'),
      allocated: sum('allocated'),
      memoryUsage: own.map((row) => row.memoryUsage).reduce(sumOrNull, 0),
      length: sum('length'),
      ...percentilesOf(addHistograms(own.map((row) => row.histogram)), Math.max(...own.map((row) => row.max))),
      biggest: topRows(biggest, 'allocated', limit),
      longest: topRows(longest, 'length', limit),
    };
  });
  return largestFirst(rows, (row) => row.type);
}

function encodingRows({ encodings }: Tally): EncodingRow[] {
  const rows = encodings.map(({ histogram, max, ...row }) => ({ ...row, ...percentilesOf(histogram, max), histogram }));
  return largestFirst(rows, (row) => `${row.type} ${row.subtype} ${row.encoding}`);
}

/** Where there are several sources, each key and each warning says which one it is from. */
function attributed(part: Part): Part {
  if (part.sources.length > 1) return part;
  const [{ name }] = part.sources;
  const warnings = part.warnings.map((warning) => (warning.includes(name) ? warning : `${name}: ${warning}`));
  return { ...part, ...withSource(part, name), warnings };
}

export function reportOf(
  inputs: readonly (Scanned | Report)[],
  options: AnalysisOptions = {},
  advisers: readonly Adviser[] = advisersFor(options),
): Report {
  const plain = inputs.map((input) => ('summary' in input ? partOf(input, options) : input));
  const parts = plain.length > 1 ? plain.map(attributed) : plain;
  const { top = DEFAULT_TOP, topPerType = DEFAULT_TOP_PER_TYPE } = options;
  const { separator } = parts[0];
  const tally = addTallies(parts);
  const sources = parts.flatMap((part) => part.sources);
  const report: Report = {
    schemaVersion: SCHEMA_VERSION,
    target: commonTarget(sources.map((source) => source.target)),
    partial: sources.some((source) => source.partial !== null),
    incomplete: sources.some((source) => source.incomplete.length > 0),
    filter: commonFilter(parts),
    separator,
    totals: tally.totals,
    patterns: limitRows(foldRows(tally.patterns, separator), MOST_PATTERNS),
    databases: tally.databases.sort((a, b) => a.db - b.db),
    types: typeRows(tally, topPerType),
    encodings: encodingRows(tally),
    sizes: sizeBands(addHistograms(tally.encodings.map((row) => row.histogram))),
    ttls: tally.ttls,
    idle: tally.idle,
    bigKeys: topRows(tally.bigKeys, 'allocated', top),
    idleKeys: topRows(tally.idleKeys, 'idleSeconds', top),
    hotKeys: topRows(tally.hotKeys, 'frequency', top),
    nearMisses: topRows(tally.nearMisses ?? [], 'allocated', MOST_NEAR_MISSES),
    advice: [],
    sources,
    warnings: [...new Set(parts.flatMap((part) => part.warnings))],
  };
  if (parts.some((part) => part.redacted)) report.redacted = true;
  return { ...report, advice: adviceOn(report, advisers) };
}
