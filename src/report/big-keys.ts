/** The result of `bigkeys`: the top keys of each type, then a summary in the manner of `redis-cli --bigkeys`. */
import type { KeyRow } from '../analysis/key-row.js';
import type { Report, TypeRow } from '../analysis/report.js';
import { topRows } from '../analysis/top-keys.js';
import { formatBytes, formatCount, formatPercent, plural } from '../base/figures.js';
import type { KeyType } from '../memory/key-record.js';
import type { Layout } from './analysis.js';
import { type Block, heading, paragraph } from './document.js';
import { liveNotes } from './live.js';
import { faint, figureColumn, shareTable, textColumn } from './sections/cells.js';
import { headline } from './sections/headline.js';
import { keyTable } from './sections/key-lists.js';
import { noteSection } from './sections/notes.js';

export const RANKINGS = { memory: 'allocated', length: 'length' } as const;
export type Ranking = keyof typeof RANKINGS;

/** What the keys of a type are called, and what their length counts. */
const WORDS: Record<KeyType, [keys: string, unit: string]> = {
  string: ['strings', 'bytes'],
  list: ['lists', 'items'],
  hash: ['hashes', 'fields'],
  set: ['sets', 'members'],
  zset: ['sorted sets', 'members'],
  stream: ['streams', 'entries'],
  array: ['arrays', 'elements'],
  module: ['module values', 'bytes'],
};

const topOf = (row: TypeRow, by: Ranking): KeyRow[] => (by === 'memory' ? row.biggest : row.longest);

function summarySection({ types, totals }: Report): Block[] {
  if (types.length === 0) return [];
  const rows = types.map(({ type, keys, length, allocated }) => ({
    cells: [
      type,
      formatCount(keys),
      formatPercent(keys, totals.keys),
      formatCount(length),
      faint(WORDS[type][1]),
      (length / keys).toFixed(2),
      formatBytes(allocated / keys),
    ],
    bytes: allocated,
  }));
  const columns = [
    textColumn('Type'),
    figureColumn('Keys'),
    figureColumn('Of keys', 4),
    figureColumn('Length', 1),
    textColumn('', 2),
    figureColumn('Mean', 3),
    figureColumn('Per key', 5),
  ];
  const { keyBytes, keys } = totals;
  const names = `The names of ${plural(keys, 'key')} take ${formatBytes(keyBytes)}, ${(keyBytes / keys).toFixed(2)} bytes each.`;
  return [heading('Summary'), shareTable(columns, rows, totals.allocated), paragraph(faint(names))];
}

export function bigKeysDocument(report: Report, by: Ranking, { withWarnings }: Layout = {}): Block[] {
  const lists = report.types.flatMap((row) => {
    const rows = topOf(row, by);
    const name = `${by === 'memory' ? 'Biggest' : 'Longest'} ${WORDS[row.type][0]}`;
    return rows.length > 0 ? [heading(name), keyTable(rows, RANKINGS[by], report, { withType: false })] : [];
  });
  const notes = noteSection(report, withWarnings ? report.warnings : []);
  return [...headline(report), ...lists, ...summarySection(report), ...notes, ...liveNotes(report)];
}

export function bigKeysJson(report: Report, by: Ranking): object {
  const { target, partial, incomplete, filter, totals, sources, warnings } = report;
  const types = report.types.map(({ biggest, longest, ...figures }) => figures);
  const bigKeys = topRows(
    report.types.flatMap((row) => topOf(row, by)),
    RANKINGS[by],
    Infinity,
  );
  return { target, by, partial, incomplete, filter, totals, types, bigKeys, sources, warnings };
}
