/** The advice, and the small print. */
import type { Advice, Report } from '../../analysis/report.js';
import { formatBytes, formatDate, formatPercent, plural } from '../../base/figures.js';
import { caveatsOf, leftOutCaveats } from '../caveats.js';
import { type Block, code, heading, item, toned } from '../document.js';

/** An upper bound is no match for a computed saving, so those come last. */
export const shownAdvice = ({ advice }: Report, top: number): Advice[] =>
  advice.slice(0, top).sort((a, b) => Number(a.atMost ?? false) - Number(b.atMost ?? false));

export function adviceSection(report: Report, top: number): Block[] {
  const items = shownAdvice(report, top).map(({ saves, atMost, pattern, finding, example, action }) =>
    item(
      atMost ? toned('warn', `Up to ${formatBytes(saves)}`) : toned('good', `Save ${formatBytes(saves)}`),
      ...(pattern === null ? [] : [' in ', code(pattern)]),
      `. ${finding} `,
      ...(example ? [toned('faint', `${example} `)] : []),
      action,
    ),
  );
  return items.length > 0 ? [heading('Advice'), ...items] : [];
}

function estimateNote({ totals, target, types, sources }: Report): string[] {
  const { estimatedKeys, estimatedAllocated, allocated } = totals;
  if (estimatedKeys === 0) return [];
  const causes = [
    target.allocator.includes('libc') && "glibc's malloc can hand out a larger free chunk.",
    types.some(({ type }) => type === 'module') && "A module's value is taken at its serialized size.",
    sources.some(({ live }) => live) && 'What a server holds may be sized from a sample.',
  ].filter(Boolean);
  const share = `${plural(estimatedKeys, 'key')} with ${formatPercent(estimatedAllocated, allocated)} of the bytes`;
  return [[`Estimated (~): ${share}. Chance decides skiplist levels and hash chains.`, ...causes].join(' ')];
}

function expiredNote({ totals: { expiredKeys, expiredAllocated }, sources }: Report): string[] {
  if (expiredKeys === 0) return [];
  const clock = sources.length === 1 ? formatDate(sources[0].now) : "their source's time";
  const keys = `${plural(expiredKeys, 'key')} (${formatBytes(expiredAllocated)})`;
  return [`Expired by ${clock}, and not counted: ${keys}. --now sets the clock.`];
}

function dumpNote({ sources }: Report): string[] {
  const [{ dump, now }] = sources;
  if (sources.length > 1) return [];
  const clock = `TTLs count from ${formatDate(now)}.`;
  if (!dump) return [clock];
  const writer = dump.writtenBy ? ` from ${dump.writtenBy}` : '';
  const checksum = { verified: 'checksum verified', absent: 'no checksum', unread: 'checksum not read' }[dump.checksum];
  const functions =
    dump.functionLibraries > 0 ? `, ${plural(dump.functionLibraries, 'function library', 'function libraries')}` : '';
  return [`RDB ${dump.rdbVersion}${writer}, ${formatBytes(dump.bytes)}, ${checksum}${functions}. ${clock}`];
}

/** `warnings` are those that the reader of the report would not otherwise see. */
export function noteSection(report: Report, warnings: readonly string[]): Block[] {
  const leftOut = caveatsOf(report.sources, leftOutCaveats);
  const notes = [...warnings, ...leftOut, ...expiredNote(report), ...estimateNote(report), ...dumpNote(report)];
  return notes.length > 0 ? [heading('Notes'), ...notes.map((note) => item(note))] : [];
}
