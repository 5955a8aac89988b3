/** The tables on the page of `analyze`. A page has room for every row and column, which a terminal has not. */
import type { KeyRow } from '../../analysis/key-row.js';
import type { Report } from '../../analysis/report.js';
import { formatDate, formatPercent, isoDate } from '../../base/figures.js';
import type { Cell, Column } from '../document.js';
import { section } from './charts.js';
import type { Content } from './markup.js';
import { bytesCell, countCell, dataTable, type Sortable } from './table.js';

type Field<Row> = readonly [title: string, kind: Column['kind'], cell: (row: Row) => Cell | Sortable];

interface Listing<Row> {
  readonly title: string;
  readonly about: string;
  readonly rows: readonly Row[];
  readonly fields: readonly Field<Row>[];
}

const shareCell = (part: number, whole: number): Sortable => ({
  value: whole === 0 ? 0 : part / whole,
  text: formatPercent(part, whole),
});

function listing<Row>({ title, about, rows, fields }: Listing<Row>, limit: number): Content {
  const columns = fields.map(([name, kind]) => ({ title: name, kind }));
  const cells = rows.map((row) => fields.map(([, , cell]) => cell(row)));
  return (
    rows.length > 0 && section(title, about, dataTable({ name: title, columns, rows: cells, searchable: true }, limit))
  );
}

function usageFields(whole: number): Field<{ keys: number; allocated: number; estimatedKeys?: number }>[] {
  return [
    ['Keys', 'figure', (row) => countCell(row.keys)],
    ['Memory', 'figure', (row) => bytesCell(row.allocated, !row.estimatedKeys)],
    ['Share', 'figure', (row) => shareCell(row.allocated, whole)],
    ['', 'bar', (row) => ({ bar: row.allocated / whole })],
  ];
}

function expiryCell({ expiresAt }: KeyRow): Sortable {
  if (expiresAt === null) return { value: Number.MAX_VALUE, text: 'never', tone: 'faint' };
  return { value: expiresAt, text: isoDate(expiresAt) === null ? 'far off' : formatDate(expiresAt) };
}

function keyFields({ databases, sources }: Report): Field<KeyRow>[] {
  const fields: (Field<KeyRow> | false)[] = [
    ['Key', 'name', (row) => row.key],
    sources.length > 1 && ['Source', 'name', (row) => row.source ?? ''],
    databases.length > 1 && ['Database', 'figure', (row) => countCell(row.db)],
    ['Type', 'text', (row) => row.subtype ?? row.type],
    ['Encoding', 'text', (row) => row.encoding],
    ['Length', 'figure', (row) => countCell(row.length)],
    ['Memory', 'figure', (row) => bytesCell(row.allocated, row.exact)],
    ['Expires', 'figure', expiryCell],
  ];
  return fields.filter((field) => field !== false);
}

export function reportTables(report: Report, limit: number): Content {
  const usage = usageFields(report.totals.allocated);
  const keys = keyFields(report);
  const several = <Row>(rows: readonly Row[]): readonly Row[] => (rows.length > 1 ? rows : []);
  const draw = <Row>(content: Listing<Row>): Content => listing(content, limit);
  return [
    draw({
      title: 'Patterns',
      about: 'Keys whose names differ only in an id or a name, which * stands for.',
      rows: report.patterns,
      fields: [
        ['Pattern', 'name', (row) => row.pattern],
        ['Type', 'text', (row) => row.types.join(', ')],
        ...usage,
        ['Average', 'figure', (row) => bytesCell(row.allocated / row.keys)],
        ['Largest', 'figure', (row) => bytesCell(row.maxAllocated)],
        ['With TTL', 'figure', (row) => shareCell(row.keysWithTtl, row.keys)],
      ],
    }),
    draw({ title: 'Biggest keys', about: 'By what deleting each would free.', rows: report.bigKeys, fields: keys }),
    draw({
      title: 'Types and encodings',
      about: 'How the server stores each type. Packed encodings, such as listpack, cost least.',
      rows: report.encodings,
      fields: [
        ['Type', 'text', (row) => row.subtype ?? row.type],
        ['Encoding', 'text', (row) => row.encoding],
        ...usage,
        ['Median', 'figure', (row) => bytesCell(row.p50)],
        ['99th percentile', 'figure', (row) => bytesCell(row.p99)],
        ['Largest', 'figure', (row) => bytesCell(row.max)],
      ],
    }),
    draw({
      title: 'Idlest keys',
      about: 'Unused for longest.',
      rows: report.idleKeys,
      fields: [...keys, ['Idle seconds', 'figure', (row) => countCell(row.idleSeconds ?? 0)]],
    }),
    draw({
      title: 'Hottest keys',
      about: 'By the logarithmic counter that an LFU policy keeps.',
      rows: report.hotKeys,
      fields: [...keys, ['Counter', 'figure', (row) => countCell(row.frequency ?? 0)]],
    }),
    draw({
      title: 'Databases',
      about: 'The numbered databases that hold keys.',
      rows: several(report.databases),
      fields: [['Database', 'text', (row) => `db${row.db}`], ...usage],
    }),
    draw({
      title: 'Shards',
      about: 'Each is sized for its own server.',
      rows: several(report.sources).map(({ name, target, totals }) => ({ name, target, ...totals })),
      fields: [['Source', 'name', (row) => row.name], ['Server', 'text', (row) => row.target.server], ...usage],
    }),
  ];
}
