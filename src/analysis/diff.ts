/** What changed between two reports, and whether it came from the number of keys or from their size. */

import { AnatomyError } from '../base/error.js';
import type { KeyType } from '../memory/key-record.js';
import type { TargetName } from '../target/target.js';
import { isSameFilter } from './filter.js';
import type { AnalysisOptions } from './options.js';
import { foldAlike } from './patterns/fold.js';
import { OTHER_PATTERN, type PatternRow, type Report, type Totals } from './report.js';
import { isAnonymous, keepPatterns } from './saved/redact.js';
import { compareText } from './sums.js';
import { describeTarget } from './target-text.js';

export interface Amount {
  keys: number;
  allocated: number;
}

export interface Change {
  status: 'new' | 'vanished' | 'grew' | 'shrank' | 'same';
  before: Amount;
  after: Amount;
  /** Bytes, after less before. It is the sum of the next two. */
  change: number;
  /** The keys that came or went, at the average size that a key had before. */
  fromKeyCount: number;
  /** What the change in the average size of a key adds. */
  fromKeySize: number;
}

export interface DiffSide {
  sources: string[];
  target: TargetName;
  /** True if some of its keys or commands are missing. */
  partial: boolean;
  totals: Totals;
}

/** Each list has the largest change first, whichever way it goes. */
export interface Diff {
  before: DiffSide;
  after: DiffSide;
  /** The split is the sum of the patterns' splits, so a shift towards bigger kinds of keys counts as more keys. */
  totals: Change & { keyspaceTablesChange: number; usedMemoryChange: number };
  patterns: (Change & { pattern: string })[];
  types: (Change & { type: KeyType })[];
  encodings: (Change & { type: KeyType; subtype: string | null; encoding: string })[];
  warnings: string[];
}

const NOTHING: Amount = { keys: 0, allocated: 0 };

function statusOf(before: Amount, after: Amount): Change['status'] {
  if (before.keys === 0 && after.keys > 0) return 'new';
  if (after.keys === 0 && before.keys > 0) return 'vanished';
  if (after.allocated === before.allocated) return 'same';
  return after.allocated > before.allocated ? 'grew' : 'shrank';
}

function changeOf(before: Amount = NOTHING, after: Amount = NOTHING): Change {
  const change = after.allocated - before.allocated;
  const atOldSize = before.keys === 0 ? after.allocated : Math.round(after.keys * (before.allocated / before.keys));
  return {
    status: statusOf(before, after),
    before: { keys: before.keys, allocated: before.allocated },
    after: { keys: after.keys, allocated: after.allocated },
    change,
    fromKeyCount: atOldSize - before.allocated,
    fromKeySize: after.allocated - atOldSize,
  };
}

/** Pairs up the rows that have the same identity. */
function changesOf<Row extends Amount, Identity extends object>(
  before: readonly Row[],
  after: readonly Row[],
  identify: (row: Row) => Identity,
): (Identity & Change)[] {
  const [earlier, later] = [before, after].map(
    (rows) => new Map(rows.map((row) => [JSON.stringify(identify(row)), row])),
  );
  return [...new Map([...earlier, ...later])]
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, row]) => ({ ...identify(row), ...changeOf(earlier.get(name), later.get(name)) }))
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
}

/** What a redacted side has left out is left out of the other too, or it would seem to have come or gone. */
function comparablePatterns(before: Report, after: Report): PatternRow[][] {
  const sides = foldAlike(before.patterns, after.patterns, after.separator);
  const redacted = sides.filter((_, at) => [before, after][at].redacted);
  if (redacted.length === 0) return sides;
  const shown = new Set([...redacted.flat(), ...sides.flat().filter(isAnonymous)].map((row) => row.pattern));
  return sides.map((rows) => keepPatterns(rows, (row) => shown.has(row.pattern)));
}

/** A key counts in the first pattern that it matches, so a narrow one can only have had keys ahead of a wide one. */
function givenPatterns({ patterns }: Report): string[] {
  const given = patterns.filter((row) => row.origin === 'given').map((row) => row.pattern);
  return given.sort((a, b) => b.length - a.length || compareText(a, b));
}

/** The options that make the report of another source comparable with this one. */
export function optionsOf(report: Report): AnalysisOptions {
  return {
    filter: report.filter ?? undefined,
    separator: report.separator ?? undefined,
    patterns: givenPatterns(report),
  };
}

function sideOf({ sources, target, partial, incomplete, totals }: Report): DiffSide {
  return { sources: sources.map((source) => source.name), target, partial: partial || incomplete, totals };
}

function warningsOf(before: Report, after: Report): string[] {
  const [was, is] = [before, after].map((report) => describeTarget(report.target));
  const hasOther = [before, after].some(({ patterns }) => patterns.at(-1)?.pattern === OTHER_PATTERN);
  const bySide = Object.entries({ before, after }).flatMap(([side, report]) => [
    (report.partial || report.incomplete) && `${side}: not read whole, so some changes may be keys that were missed.`,
    ...report.warnings.map((warning) => `${side}: ${warning}`),
  ]);
  return [
    ...bySide,
    was !== is && `The sides are sized for different targets, which is part of the change: ${was}, then ${is}.`,
    before.separator !== after.separator &&
      'The sides were analyzed with different --separator, so patterns may differ.',
    hasOther && `A small pattern that seems new or gone may be in ${OTHER_PATTERN} on the other side.`,
  ].filter((warning) => warning !== false);
}

export function diffReports(before: Report, after: Report): Diff {
  if (!isSameFilter(before.filter, after.filter)) {
    throw new AnatomyError(
      'The two sides were analyzed with different filters, so they hold different keys. ' +
        'Give diff the same --db, --type, --match, --min-size and --ttl that the saved report was made with.',
    );
  }
  const [earlier, later] = comparablePatterns(before, after);
  const patterns = changesOf(earlier, later, ({ pattern }) => ({ pattern }));
  const whole = changeOf(before.totals, after.totals);
  const fromKeySize = patterns.reduce((sum, row) => sum + row.fromKeySize, 0);
  return {
    before: sideOf(before),
    after: sideOf(after),
    totals: {
      ...whole,
      fromKeyCount: whole.change - fromKeySize,
      fromKeySize,
      keyspaceTablesChange: after.totals.keyspaceTables - before.totals.keyspaceTables,
      usedMemoryChange: after.totals.usedMemory - before.totals.usedMemory,
    },
    patterns,
    types: changesOf(before.types, after.types, ({ type }) => ({ type })),
    encodings: changesOf(before.encodings, after.encodings, ({ type, subtype, encoding }) => ({
      type,
      subtype,
      encoding,
    })),
    warnings: warningsOf(before, after),
  };
}
