/** The page of `diff`. */
import type { Diff } from '../../analysis/diff.js';
import { formatBytes, formatPercent, plural } from '../../base/figures.js';
import { causesOf, changeTables, nameOfSide, signedBytes, targetsOf, toneOfChange } from '../diff.js';
import { sectionsOf } from './blocks.js';
import { type Headline, headlines, notices } from './charts.js';
import { renderPage } from './page.js';

function headlinesOf(diff: Diff): Headline[] {
  const [was, is] = [diff.before.totals, diff.after.totals];
  const change = diff.totals.usedMemoryChange;
  const ofBefore = (bytes: number): string =>
    was.usedMemory === 0 ? 'from nothing' : `${formatPercent(Math.abs(bytes), was.usedMemory)} of before`;
  return [
    { name: 'Before', figure: formatBytes(was.usedMemory), remark: plural(was.keys, 'key') },
    { name: 'After', figure: formatBytes(is.usedMemory), remark: plural(is.keys, 'key') },
    { name: 'Change', figure: signedBytes(change), remark: ofBefore(change), tone: toneOfChange(change) },
    ...causesOf(diff)
      .filter(([, bytes]) => bytes !== 0)
      .map(([cause, bytes]) => ({ name: `From ${cause}`, figure: signedBytes(bytes), remark: ofBefore(bytes) })),
  ];
}

export function renderDiffPage(diff: Diff): string {
  return renderPage((rows) => ({
    kind: 'Change in memory',
    subject: `${nameOfSide(diff.before)} → ${nameOfSide(diff.after)}`,
    facts: [targetsOf(diff)],
    body: [headlines(headlinesOf(diff)), notices(diff.warnings, rows), sectionsOf(changeTables(diff, Infinity), rows)],
  }));
}
