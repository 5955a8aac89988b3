/** All of an inspection but its bytes, as blocks: the key's row, the reasons for its encoding, and the tree. */

import { describeTarget } from '../../analysis/target-text.js';
import { formatBytes, formatCount, formatDate, formatDuration, plural } from '../../base/figures.js';
import type { Alternative, Branch, Inspection, Limit, Turn } from '../../inspect/inspection.js';
import { type Block, type Cell, code, heading, item, paragraph, type Span, table, title, toned } from '../document.js';
import { figureColumn, textColumn } from '../sections/cells.js';

const UNITS: Readonly<Record<string, readonly [string, string?]>> = {
  string: ['byte'],
  module: ['byte'],
  hash: ['field'],
  set: ['member'],
  zset: ['member'],
  stream: ['entry', 'entries'],
};
/** From this share of a limit on, a key is near it. */
const NEAR = 0.8;
const KIB = 1024;

export const exactBytes = (bytes: number): string => `${formatCount(bytes)} B`;
const signed = (bytes: number): string => `${bytes < 0 ? '-' : '+'}${exactBytes(Math.abs(bytes))}`;

export function keyFacts({ db, type, subtype, encoding, length, expiresAt, now }: Inspection): string[] {
  const [one, many] = UNITS[type] ?? ['element'];
  const expiry =
    expiresAt === null
      ? 'no TTL'
      : `expires ${formatDate(expiresAt)}, in ${formatDuration(Math.round((expiresAt - now) / 1000))}`;
  return [subtype ? `${type} (${subtype})` : type, encoding, plural(length, one, many), `db ${db}`, expiry];
}

function costLine({ allocated, exact, payload, headers, spare, rounding, memoryUsage }: Inspection): Span[] {
  const about = exact ? '' : '~';
  const parts = Object.entries({ payload, headers, spare, rounding }).filter(([, bytes]) => bytes > 0);
  return [
    toned('strong', `${about}${exactBytes(allocated)}${allocated < 10 * KIB ? '' : ` (${formatBytes(allocated)})`}`),
    ` = ${parts.map(([name, bytes]) => `${formatCount(bytes)} ${name}`).join(' + ')}`,
    toned('faint', memoryUsage === null ? '' : ` · MEMORY USAGE ${about}${formatCount(memoryUsage)}`),
  ];
}

function limitRow({ setting, limit, used, of }: Limit): Cell[] {
  const tone = used > limit ? 'bad' : used >= NEAR * limit ? 'warn' : 'good';
  return [
    code(setting),
    toned(tone, `${formatCount(used)} of ${formatCount(limit)}`),
    toned('faint', of),
    { bar: used / Math.max(1, limit), tone },
  ];
}

function alternativeItem({ condition, encoding, allocated, exact }: Alternative, present: Inspection): Block {
  const change = allocated - present.allocated;
  const about = exact ? '' : '~';
  const difference = change === 0 ? 'the same' : `${exact && present.exact ? '' : 'about '}${signed(change)}`;
  return item(
    `${condition}: ${encoding}, ${about}${exactBytes(allocated)} (`,
    toned(change > 0 ? 'warn' : 'good', difference),
    ')',
  );
}

const turnItem = ({ place, command, detail, bytes }: Turn): Block =>
  item(`${detail} (${signed(bytes)})`, toned('faint', place === '' ? '' : `, by ${command} at ${place}`));

export function reasonBlocks(inspection: Inspection): Block[] {
  const { encoding, why, next, limits, alternatives, history } = inspection;
  const columns = [textColumn(''), figureColumn(''), textColumn(''), { title: '', kind: 'bar', optional: 1 }] as const;
  const outlook = [
    ...(next === null ? [] : [paragraph(next)]),
    ...(limits.length > 0 ? [table(columns, limits.map(limitRow))] : []),
    ...alternatives.map((alternative) => alternativeItem(alternative, inspection)),
  ];
  return [
    heading(`Why ${encoding}`),
    paragraph(why),
    ...history.map(turnItem),
    ...(outlook.length > 0 ? [heading('What would change it'), ...outlook] : []),
  ];
}

function branchRows(branches: readonly Branch[], indent: string | null, total: number): Cell[][] {
  return branches.flatMap(({ name, count, requested, allocated, children }, at) => {
    const isLast = at === branches.length - 1;
    const [twig, below] =
      indent === null ? ['', ''] : isLast ? [`${indent}└─ `, `${indent}   `] : [`${indent}├─ `, `${indent}│  `];
    const rounding = allocated - requested;
    const row = [
      code(`${twig}${name}${count > 1 ? ` × ${formatCount(count)}` : ''}`),
      formatCount(requested),
      toned('strong', formatCount(allocated)),
      toned('faint', formatCount(rounding)),
      { bar: allocated / total },
    ];
    return [row, ...branchRows(children, below, total)];
  });
}

function treeBlocks({ tree, allocated }: Inspection): Block[] {
  const columns = [
    textColumn('Allocation'),
    figureColumn('Requested', 2),
    figureColumn('Allocated'),
    figureColumn('Rounding', 3),
    { title: '', kind: 'bar', optional: 4 },
  ] as const;
  return [heading('Allocations'), table(columns, branchRows(tree, null, allocated))];
}

export function summaryBlocks(inspection: Inspection, withWarnings: boolean): Block[] {
  const { key, target, warnings } = inspection;
  return [
    title(key === '' ? '(empty name)' : code(key), toned('faint', ` · ${describeTarget(target)}`)),
    paragraph(keyFacts(inspection).join(' · ')),
    paragraph(...costLine(inspection)),
    ...(withWarnings ? warnings.map((warning) => item(toned('warn', warning))) : []),
    ...reasonBlocks(inspection),
    ...treeBlocks(inspection),
  ];
}
