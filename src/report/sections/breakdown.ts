/** The sections that split the total: by pattern, by what the bytes are for, by shard, database and type. */
import { limitRows } from '../../analysis/patterns/rows.js';
import { type EncodingRow, OTHER_PATTERN, type PatternRow, type Report, type TypeRow } from '../../analysis/report.js';
import { formatBytes, formatCount, formatPercent } from '../../base/figures.js';
import { type Block, type Cell, heading, paragraph, toned } from '../document.js';
import {
  faint,
  figureColumn,
  nameCell,
  nameColumn,
  type ShareRow,
  shareTable,
  shortNamer,
  textColumn,
} from './cells.js';

const MOST_TYPES_NAMED = 2;

function ttlShare({ keys, keysWithTtl }: { keys: number; keysWithTtl: number }): Cell {
  return keysWithTtl === 0 ? faint('none') : keysWithTtl === keys ? 'all' : formatPercent(keysWithTtl, keys);
}

function patternRow(row: PatternRow): ShareRow {
  const isOther = row.pattern === OTHER_PATTERN;
  const types = row.types.length > MOST_TYPES_NAMED ? 'mixed' : row.types.join(', ');
  const name = isOther ? faint(row.pattern) : nameCell(row.pattern);
  return {
    cells: [name, types, formatCount(row.keys), formatBytes(row.allocated / (row.keys || 1)), ttlShare(row)],
    bytes: row.allocated,
    tone: isOther ? 'faint' : undefined,
  };
}

export function patternSection({ patterns, totals }: Report, top: number): Block[] {
  // One pattern more takes no more room than the row that would stand for it.
  const rows = (patterns.length > top + 1 ? limitRows(patterns, top) : patterns).map(patternRow);
  if (totals.keyspaceTables > 0) {
    rows.push({ cells: [faint('(keyspace tables)')], bytes: totals.keyspaceTables, tone: 'faint' });
  }
  const columns = [
    nameColumn('Pattern'),
    textColumn('Type', 2),
    figureColumn('Keys', 1),
    figureColumn('Per key', 3),
    figureColumn('TTL', 4),
  ];
  return [heading('Where the memory goes'), shareTable(columns, rows, totals.usedMemory)];
}

export function splitSection({ totals }: Report): Block[] {
  const rows: ShareRow[] = [
    { cells: ['Payload', faint('names and values')], bytes: totals.payload, tone: 'good' },
    { cells: ['Headers and pointers', faint('what holds it together')], bytes: totals.headers },
    { cells: ['Spare capacity', faint('room kept for growth')], bytes: totals.spare, tone: 'warn' },
    { cells: ['Allocator rounding', faint('up to a size class')], bytes: totals.rounding, tone: 'warn' },
  ];
  if (totals.keyspaceTables > 0) {
    rows.push({
      cells: ['Keyspace tables', faint('to find keys and TTLs')],
      bytes: totals.keyspaceTables,
    });
  }
  return [heading('What the bytes are'), shareTable([textColumn('Part'), textColumn('', 1)], rows, totals.usedMemory)];
}

export function sourceSection({ sources, totals }: Report): Block[] {
  if (sources.length < 2) return [];
  const shortName = shortNamer(sources);
  const rows = sources.map(({ name, target, partial, totals: own }) => ({
    cells: [shortName(name), partial === null ? '' : toned('bad', 'partial'), target.server, formatCount(own.keys)],
    bytes: own.usedMemory,
  }));
  const columns = [nameColumn('Source'), textColumn(''), textColumn('Server', 2), figureColumn('Keys', 1)];
  const skew = (rows.reduce((most, row) => Math.max(most, row.bytes), 0) * rows.length) / (totals.usedMemory || 1);
  return [
    heading('Shards'),
    shareTable(columns, rows, totals.usedMemory),
    paragraph(faint(`The largest holds ${skew.toFixed(2)} times the mean.`)),
  ];
}

export function databaseSection({ databases, totals }: Report): Block[] {
  if (databases.every(({ db }) => db === 0)) return [];
  const rows = databases.map((row) => ({
    cells: [`db${row.db}`, formatCount(row.keys), ttlShare(row)],
    bytes: row.allocated,
  }));
  const columns = [textColumn('Database'), figureColumn('Keys'), figureColumn('TTL', 1)];
  return [heading('Databases'), shareTable(columns, rows, totals.usedMemory)];
}

function kindRow(type: Cell, encoding: Cell, row: TypeRow | EncodingRow, tone?: 'faint'): ShareRow {
  const sizes = [row.p50, row.p90, row.p99, row.max].map(formatBytes);
  const figures = [formatCount(row.keys), ...sizes].map((text) => ({ text, tone }));
  return { cells: [type, encoding, ...figures], bytes: row.allocated, tone };
}

/** A type with one encoding is one row. One with more has a row for each below its own. */
export function typeSection({ types, encodings, totals }: Report): Block[] {
  const rows = types.flatMap((type) => {
    const own = encodings.filter((row) => row.type === type.type);
    const nameOf = (row: EncodingRow): string => row.subtype ?? row.encoding;
    if (own.length === 1) return [kindRow(type.type, nameOf(own[0]), type)];
    return [kindRow(type.type, 'all', type), ...own.map((row) => kindRow('', faint(nameOf(row)), row, 'faint'))];
  });
  const columns = [
    textColumn('Type'),
    textColumn('Encoding'),
    figureColumn('Keys', 1),
    figureColumn('Median', 2),
    figureColumn('p90', 5),
    figureColumn('p99', 3),
    figureColumn('Max', 4),
  ];
  return [heading('Types and encodings'), shareTable(columns, rows, totals.usedMemory)];
}
