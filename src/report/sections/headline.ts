/** The first lines of a report: what was read, for which server, the total, and what qualifies it. */
import type { KeyFilter } from '../../analysis/filter.js';
import type { Report } from '../../analysis/report.js';
import { formatBytes, formatDuration, plural } from '../../base/figures.js';
import { caveatsOf } from '../caveats.js';
import { type Block, paragraph, title, toned } from '../document.js';
import { faint } from './cells.js';

const MOST_SETTINGS_NAMED = 4;

function targetText({ target: { server, allocator, config } }: Report): string {
  const settings = Object.entries(config).map(([name, value]) => `${name}=${value}`);
  const named = settings.length > MOST_SETTINGS_NAMED ? [plural(settings.length, 'setting')] : settings;
  return [server, allocator, ...named].join(' · ');
}

function ttlText(ttl: NonNullable<KeyFilter['ttl']>): string {
  if (typeof ttl === 'string') return ttl === 'none' ? 'with no TTL' : 'with a TTL';
  const least = ttl.min === undefined ? [] : [`at least ${formatDuration(ttl.min)}`];
  const most = ttl.max === undefined ? [] : [`at most ${formatDuration(ttl.max)}`];
  return `with ${[...least, ...most].join(' and ')} to live`;
}

function filterText({ db, type, match, minSize, ttl }: KeyFilter): string {
  const conditions = [
    db && `in database ${db.join(' or ')}`,
    type && `of type ${type.join(' or ')}`,
    match && `that match ${match.join(' or ')}`,
    minSize !== undefined && `of ${formatBytes(minSize)} or more`,
    ttl && ttlText(ttl),
  ];
  return `Only keys ${conditions.filter(Boolean).join(', ')}.`;
}

export function headline(report: Report): Block[] {
  const { sources, totals, filter } = report;
  const isSampled = sources.some((source) => source.live?.sample);
  const reported = totals.memoryUsage ? ` · MEMORY USAGE sums to ${formatBytes(totals.memoryUsage)}` : '';
  const partial = caveatsOf(sources, (source) => (source.partial === null ? [] : [source.partial]));
  const missing = caveatsOf(sources, ({ incomplete }) => {
    const commands = incomplete.map(({ command }) => command).join(', ');
    return commands ? [`The effect of ${commands} is missing.`] : [];
  });
  return [
    title(sources.length === 1 ? sources[0].name : plural(sources.length, 'source'), faint(` · ${targetText(report)}`)),
    paragraph(
      toned('strong', `${isSampled ? 'About ' : ''}${formatBytes(totals.usedMemory)}`),
      ` in ${plural(totals.keys, 'key')}`,
      faint(reported),
    ),
    ...(filter ? [paragraph(toned('warn', filterText(filter)))] : []),
    ...partial.map((cause) => paragraph(toned('bad', 'Partial:'), ` ${cause}`)),
    ...missing.map((cause) => paragraph(toned('bad', 'Incomplete:'), ` ${cause}`)),
  ];
}
