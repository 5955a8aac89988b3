/** Lists of single keys: the biggest, the longest, the idlest and the hottest. */
import type { KeyRow } from '../../analysis/key-row.js';
import type { Report } from '../../analysis/report.js';
import type { RankedBy } from '../../analysis/top-keys.js';
import { formatBytes, formatCount, formatDuration, YEAR } from '../../base/figures.js';
import { type Block, type Cell, type Column, heading, toned } from '../document.js';
import {
  BAR_COLUMN,
  figureColumn,
  nameCell,
  nameColumn,
  shortNamer,
  textColumn,
  withoutEmptyColumns,
} from './cells.js';

/** Longer than this is never meant as a time. */
const LONGEST_TTL_SHOWN = 1000 * YEAR;

const hasBytesAsLength = ({ type }: Pick<KeyRow, 'type'>): boolean => type === 'string' || type === 'module';

const lengthText = (row: Pick<KeyRow, 'type' | 'length'>): string =>
  hasBytesAsLength(row) ? formatBytes(row.length) : formatCount(row.length);

const memoryText = (row: KeyRow): string => `${row.exact ? '' : '~'}${formatBytes(row.allocated)}`;

function ttlText({ expiresAt, source }: KeyRow, { sources }: Report): string {
  if (expiresAt === null) return '';
  const seconds = (expiresAt - (sources.find(({ name }) => name === source) ?? sources[0]).now) / 1000;
  return seconds > LONGEST_TTL_SHOWN ? `>${formatDuration(LONGEST_TTL_SHOWN)}` : formatDuration(seconds);
}

const FIGURES: Record<RankedBy, { title: string; text: (row: KeyRow) => string }> = {
  length: { title: 'Length', text: lengthText },
  allocated: { title: 'Memory', text: memoryText },
  idleSeconds: { title: 'Idle for', text: (row) => formatDuration(row.idleSeconds ?? 0) },
  frequency: { title: 'LFU counter', text: (row) => String(row.frequency) },
};

/** The figure that the rows are ranked by comes last, beside its bar. */
export function keyTable(rows: readonly KeyRow[], by: RankedBy, report: Report, { withType = true } = {}): Block {
  const hasDatabases = report.databases.some(({ db }) => db !== 0);
  const beside = FIGURES[by === 'allocated' ? 'length' : 'allocated'];
  const shortName = shortNamer(report.sources);
  const most = rows[0][by] ?? 0;
  const columns: [Column, (row: KeyRow) => Cell][] = [
    [nameColumn('Key'), (row) => nameCell(row.key)],
    [nameColumn('Source', 1), (row) => shortName(row.source ?? '')],
    [figureColumn('DB'), (row) => (hasDatabases ? String(row.db) : '')],
    [textColumn('Type', 3), (row) => (withType ? row.type : '')],
    [textColumn('Encoding', 6), (row) => row.subtype ?? row.encoding],
    [figureColumn('TTL', 5), (row) => ttlText(row, report)],
    [
      figureColumn('Max item', 4),
      (row) => (row.largestElement === null || hasBytesAsLength(row) ? '' : formatBytes(row.largestElement)),
    ],
    [figureColumn(beside.title, 2), beside.text],
    [figureColumn(FIGURES[by].title), (row) => toned('strong', FIGURES[by].text(row))],
    [BAR_COLUMN, (row) => ({ bar: (row[by] ?? 0) / most })],
  ];
  return withoutEmptyColumns(
    columns.map(([column]) => column),
    rows.map((row) => columns.map(([, cellOf]) => cellOf(row))),
  );
}

export function keySection(name: string, rows: readonly KeyRow[], by: RankedBy, report: Report): Block[] {
  return rows[0]?.[by] ? [heading(name), keyTable(rows, by, report)] : [];
}
