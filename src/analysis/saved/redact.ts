/** Takes key names out of a report. Every figure stays, and so do the patterns that stand for many keys. */
import { plural } from '../../base/figures.js';
import { Glob } from '../../base/glob.js';
import { type KeyRow, keyOf } from '../key-row.js';
import { outlineOf, WILD } from '../patterns/alphabet.js';
import { LONE_KEYS } from '../patterns/crowds.js';
import { combineRows } from '../patterns/rows.js';
import { OTHER_PATTERN, type PatternRow, type Report, type SourceRow } from '../report.js';

const REDACTED = '(redacted)';

const hasWildcard = (pattern: string): boolean => outlineOf(pattern).includes(WILD);

/** A pattern of a few keys is as good as their names: `user:alice:*`. */
export function isAnonymous({ pattern, origin, keys }: PatternRow): boolean {
  return hasWildcard(pattern) && (origin === 'given' || keys > LONE_KEYS);
}

/** The rows that are not `kept` become part of `(other)`. */
export function keepPatterns(rows: readonly PatternRow[], kept: (row: PatternRow) => boolean): PatternRow[] {
  return combineRows(rows.map((row) => (kept(row) ? row : { ...row, pattern: OTHER_PATTERN, origin: 'ids' })));
}

/** Messages quote keys, values and commands in too many ways to be cleaned, so only their number stays. */
function withheld(warnings: readonly string[]): string[] {
  if (warnings.length === 0) return [];
  return [
    `${plural(warnings.length, 'warning')} withheld, as warnings can name keys. Run without --redact to read on.`,
  ];
}

function redactSource(source: SourceRow): SourceRow {
  const { dump, live } = source;
  return {
    ...source,
    leftOut: source.leftOut.map((entry) => ({ ...entry, example: REDACTED })),
    warnings: withheld(source.warnings),
    partial: source.partial && 'Reading stopped before the end.',
    dump: dump && { ...dump, provenSettings: dump.provenSettings.map((proof) => ({ ...proof, evidence: REDACTED })) },
    live: live && { ...live, heaviestTags: live.heaviestTags.map((entry) => ({ ...entry, tag: REDACTED })) },
  };
}

export function redact(report: Report): Report {
  const kept = report.patterns.filter(isAnonymous).map(({ pattern }) => pattern);
  const narrowestFirst = kept.toSorted((a, b) => b.length - a.length);
  const globs = narrowestFirst.map((pattern) => new Glob(Buffer.from(pattern)));
  const redactKeys = (rows: readonly KeyRow[]): KeyRow[] =>
    rows.map((row) => {
      const name = keyOf(row);
      const pattern = narrowestFirst[globs.findIndex((glob) => glob.matches(name))];
      const { keyBase64: _, ...rest } = row;
      return { ...rest, key: pattern === undefined ? REDACTED : `(a key of ${pattern})` };
    });
  const { filter } = report;
  return {
    ...report,
    redacted: true,
    filter: filter && { ...filter, match: filter.match?.map((glob) => (hasWildcard(glob) ? glob : REDACTED)) },
    patterns: keepPatterns(report.patterns, isAnonymous),
    types: report.types.map((row) => ({ ...row, biggest: redactKeys(row.biggest), longest: redactKeys(row.longest) })),
    bigKeys: redactKeys(report.bigKeys),
    idleKeys: redactKeys(report.idleKeys),
    hotKeys: redactKeys(report.hotKeys),
    nearMisses: [],
    advice: report.advice
      .filter(({ pattern }) => pattern === null || kept.includes(pattern))
      .map(({ example: _, ...advice }) => advice),
    sources: report.sources.map(redactSource),
    warnings: withheld(report.warnings),
  };
}
