/** A diff as a document. */

import type { Change, Diff } from '../analysis/diff.js';
import { describeTarget } from '../analysis/target-text.js';
import { formatBytes, formatCount, formatPercent } from '../base/figures.js';
import { type Block, type Column, heading, paragraph, type Span, table, title, toned } from './document.js';
import { figureColumn, nameColumn, subjectOf, textColumn } from './sections/cells.js';
import { signed, signedBytes, toneOfChange } from './sections/changes.js';

const COLUMNS: readonly Column[] = [
  figureColumn('Change'),
  figureColumn('%'),
  { title: '', kind: 'bar', optional: 5 },
  figureColumn('Before', 4),
  figureColumn('After', 2),
  figureColumn('Keys', 3),
  figureColumn('By key count', 1),
  figureColumn('By key size', 1),
];

const bytesOrNothing = (bytes: number): Span => (bytes === 0 ? toned('faint', '0') : signedBytes(bytes));

export function targetsOf({ before, after }: Diff): string {
  return [...new Set([before, after].map((side) => describeTarget(side.target)))].join(' → ');
}

function percentOf({ status, change, before }: Change): Span {
  if (status === 'new' || status === 'vanished') return toned('accent', status);
  return signed(change, (bytes) => formatPercent(bytes, before.allocated));
}

function changeTable<Row extends Change>(
  first: Column,
  all: readonly Row[],
  nameOf: (row: Row) => string,
  top: number,
): Block[] {
  const changed = all.filter((row) => row.change !== 0 || row.before.keys !== row.after.keys);
  if (changed.length === 0) return [];
  const rows = changed.slice(0, top).map((row) => {
    const tone = toneOfChange(row.change);
    return [
      nameOf(row),
      toned(tone, signedBytes(row.change)),
      percentOf(row),
      { bar: Math.abs(row.change / (changed[0].change || 1)), tone },
      formatBytes(row.before.allocated),
      formatBytes(row.after.allocated),
      signed(row.after.keys - row.before.keys, formatCount),
      bytesOrNothing(row.fromKeyCount),
      bytesOrNothing(row.fromKeySize),
    ];
  });
  const rest = changed.slice(top);
  const restChange = signedBytes(rest.reduce((sum, row) => sum + row.change, 0));
  const remarks = [
    ...(rest.length > 0
      ? [`${formatCount(rest.length)} more changed, by ${restChange} in all. --top lists more.`]
      : []),
    ...(changed.length < all.length ? [`${formatCount(all.length - changed.length)} did not change.`] : []),
  ];
  return [
    heading(`By ${first.title.toLowerCase()}`),
    table([first, ...COLUMNS], rows),
    ...(remarks.length > 0 ? [paragraph(toned('faint', remarks.join(' ')))] : []),
  ];
}

export function changeTables({ patterns, types, encodings }: Diff, top: number): Block[] {
  const tables = [
    ...changeTable(nameColumn('Pattern'), patterns, (row) => row.pattern, top),
    ...changeTable(textColumn('Type'), types, (row) => row.type, Infinity),
    ...changeTable(textColumn('Encoding'), encodings, (row) => `${row.subtype ?? row.type} ${row.encoding}`, Infinity),
  ];
  return tables.length > 0 ? tables : [paragraph('No pattern, type or encoding has changed.')];
}

/** `+12.3%`, or nothing where there was nothing before. */
export function growthOf({ before, totals }: Diff): string {
  const { usedMemory } = before.totals;
  return usedMemory === 0 ? '' : signed(totals.usedMemoryChange, (bytes) => formatPercent(bytes, usedMemory));
}

/** The parts that add up to the change in memory. */
export function causesOf({ totals }: Diff): [cause: string, bytes: number][] {
  return [
    [totals.fromKeyCount < 0 ? 'fewer keys' : 'more keys', totals.fromKeyCount],
    [totals.fromKeySize < 0 ? 'smaller keys' : 'bigger keys', totals.fromKeySize],
    ['keyspace tables', totals.keyspaceTablesChange],
  ];
}

function summaryOf(diff: Diff): Block {
  const [was, is] = [diff.before.totals, diff.after.totals];
  const change = diff.totals.usedMemoryChange;
  const growth = change === 0 ? '' : growthOf(diff);
  const causes = causesOf(diff)
    .filter(([, bytes]) => bytes !== 0)
    .map(([cause, bytes]) => `${signedBytes(bytes)} from ${cause}`);
  return paragraph(
    `Memory ${formatBytes(was.usedMemory)} → ${formatBytes(is.usedMemory)}, `,
    toned(toneOfChange(change), change === 0 ? 'no change' : signedBytes(change) + (growth && ` (${growth})`)),
    causes.length > 0 ? `: ${causes.join(', ')}.` : '.',
    ` Keys ${formatCount(was.keys)} → ${formatCount(is.keys)}.`,
  );
}

export function diffBlocks(diff: Diff, top: number): Block[] {
  const isPartial = diff.before.partial || diff.after.partial;
  return [
    title(`${subjectOf(diff.before)} → ${subjectOf(diff.after)}`),
    paragraph(toned('faint', targetsOf(diff))),
    ...(isPartial ? [paragraph(toned('bad', 'A side was not read whole, so some changes may be missed keys.'))] : []),
    summaryOf(diff),
    ...changeTables(diff, top),
  ];
}
