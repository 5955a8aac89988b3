/** What a dump tells of the server that wrote it: its `used_memory`, and the settings that it must have had. */

import type { Report } from '../../analysis/report.js';
import { formatBytes, formatPercent } from '../../base/figures.js';
import { sumOf } from '../../base/sum.js';
import { type Block, code, heading, item, paragraph, type Span, toned } from '../document.js';
import { faint, type ShareRow, shareTable, textColumn } from './cells.js';

/** An empty server holds about a megabyte. A remainder of up to this much for each needs no other cause. */
const START_UP_BYTES = 2 * 1024 * 1024;

function restCause(rest: number, servers: number): Span[] {
  if (rest <= START_UP_BYTES * servers) return ['The rest is about what an empty server holds.'];
  return [
    'The rest is usually the replication backlog, client buffers, scripts, what an empty server holds, and spare ' +
      'room that writes leave in values and a restart gives back. A scan of the live server names each part. For a ' +
      "Linux distribution's own package, try ",
    code('--allocator jemalloc-system'),
    '.',
  ];
}

export function gapSection({ sources, filter, partial }: Report): Block[] {
  const dumps = sources.filter(({ kind, dump }) => kind === 'dump' && dump?.usedMemory);
  if (dumps.length === 0 || filter !== null || partial) return [];
  const used = sumOf(dumps, ({ dump }) => dump?.usedMemory ?? 0);
  const data = sumOf(dumps, ({ totals }) => totals.usedMemory);
  const expired = sumOf(dumps, ({ totals }) => totals.expiredAllocated);
  const rest = used - data - expired;
  const who = sources.length === 1 ? 'The server' : `The servers of ${dumps.length} dumps`;
  const opening = [`${who} had a used_memory of `, toned('strong', formatBytes(used)), ' when saving.'];
  const name = heading('The gap to INFO memory');
  const other = dumps.find(({ dump, target }) => !dump?.writtenBy?.startsWith(`${target.server}.`));
  if (other) {
    const versions = `${other.dump?.writtenBy ?? 'another version'}, and these figures are for ${other.target.server}`;
    return [name, paragraph(...opening, ` That was ${versions}, so the two do not compare byte for byte.`)];
  }
  if (rest < 0) {
    const causes = 'It held the data more tightly than this target loads it. Give its settings with ';
    const excess = ` That is ${formatBytes(-rest)} less than these figures. `;
    return [name, paragraph(...opening, excess, causes, code('--config'), ' and its ', code('--allocator'), '.')];
  }
  const rows: ShareRow[] = [
    { cells: ['Keys and their tables'], bytes: data },
    ...(expired > 0 ? [{ cells: ['Expired keys'], bytes: expired }] : []),
    { cells: [faint('The rest')], bytes: rest, tone: 'faint' },
  ];
  return [
    name,
    paragraph(...opening, ` The data explains ${formatPercent(data + expired, used)}.`),
    shareTable([textColumn('Part')], rows, used),
    paragraph(...restCause(rest, dumps.length)),
  ];
}

export function provenSection({ sources }: Report): Block[] {
  const proven = sources.flatMap(({ dump }) => dump?.provenSettings ?? []);
  const evidence = new Map(proven.map(({ name, value, evidence }) => [`--set ${name}=${value}`, evidence]));
  if (evidence.size === 0) return [];
  return [
    heading('The server had other settings'),
    paragraph('A dump does not record its thresholds, but its contents prove that these differed:'),
    ...Array.from(evidence, ([flag, reason]) => item(code(flag), faint(` ${reason}`))),
  ];
}
