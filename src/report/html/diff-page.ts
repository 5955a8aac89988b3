/** The page of `diff`. */
import type { Diff } from '../../analysis/diff.js';
import { formatBytes, plural } from '../../base/figures.js';
import { causesOf, changeTables, growthOf, targetsOf } from '../diff.js';
import { subjectOf } from '../sections/cells.js';
import { signedBytes, toneOfChange } from '../sections/changes.js';
import { sectionsOf } from './blocks.js';
import { type Headline, headlines, notices } from './charts.js';
import { renderPage } from './page.js';

const CAUSE_REMARKS = [
  'at the size that keys had before',
  'from the average size of a key',
  'the index that finds a key',
];

function totalHeadlines(diff: Diff): Headline[] {
  const [was, is] = [diff.before.totals, diff.after.totals];
  const change = diff.totals.usedMemoryChange;
  return [
    { name: 'Before', figure: formatBytes(was.usedMemory), remark: plural(was.keys, 'key') },
    { name: 'After', figure: formatBytes(is.usedMemory), remark: plural(is.keys, 'key') },
    { name: 'Change', figure: signedBytes(change), remark: growthOf(diff), tone: toneOfChange(change) },
  ];
}

function causeHeadlines(diff: Diff): Headline[] {
  return causesOf(diff).map(([cause, bytes], at) => ({
    name: `From ${cause}`,
    figure: signedBytes(bytes),
    remark: CAUSE_REMARKS[at],
  }));
}

export function renderDiffPage(diff: Diff): string {
  return renderPage((rows) => ({
    kind: 'Change in memory',
    subject: `${subjectOf(diff.before)} → ${subjectOf(diff.after)}`,
    facts: [targetsOf(diff)],
    body: [
      headlines(totalHeadlines(diff)),
      headlines(causeHeadlines(diff)),
      notices(diff.warnings, rows),
      sectionsOf(changeTables(diff, Infinity), rows),
    ],
  }));
}
