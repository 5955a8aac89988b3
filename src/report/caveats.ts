/** What a reader must know before trusting the figures of a source. */
import { formatDate, plural } from '../base/figures.js';
import type { ScanSummary } from '../memory/scan-summary.js';

export const leftOutCaveats = ({ leftOut }: ScanSummary): string[] =>
  leftOut.map(({ keys, example, reason }) => `Left out: ${plural(keys, 'key')}, such as ${example}: ${reason}.`);

const partialCaveat = ({ partial }: ScanSummary): string[] =>
  partial === null ? [] : [`The result is partial. ${partial}`];

function expiredCaveat({ expired, now }: ScanSummary): string[] {
  if (expired.keys === 0) return [];
  return [`Not listed: ${plural(expired.keys, 'key')} that had expired by ${formatDate(now)}. --now sets the clock.`];
}

/** Where there are several sources, each sentence says which one it is about. */
export function caveatsOf<T extends ScanSummary>(sources: readonly T[], of: (source: T) => string[]): string[] {
  return sources.flatMap((source) =>
    of(source).map((text) => (sources.length === 1 || text.includes(source.name) ? text : `${source.name}: ${text}`)),
  );
}

/** For rows of keys, which have no place of their own to say what is missing. */
export function rowCaveats(sources: readonly ScanSummary[]): string[] {
  return caveatsOf(sources, (source) => [
    ...source.warnings,
    ...leftOutCaveats(source),
    ...expiredCaveat(source),
    ...partialCaveat(source),
  ]);
}
