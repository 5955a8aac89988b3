/** The page of `analyze`: the headline figures and the advice first, then the charts, then the tables. */
import { limitRows } from '../../analysis/patterns/rows.js';
import type { Band, Report, Totals } from '../../analysis/report.js';
import { formatBytes, formatCount, formatDate, formatDuration, formatPercent, plural } from '../../base/figures.js';
import type { Block } from '../document.js';
import { provenSection } from '../sections/dump-facts.js';
import { noteSection, shownAdvice } from '../sections/notes.js';
import { sectionsOf } from './blocks.js';
import { GREY, type Headline, headlines, histogram, notices, section, splitBar } from './charts.js';
import { subjectOf, targetFacts } from './heading.js';
import { type Content, code, html } from './markup.js';
import { renderPage } from './page.js';
import { reportTables } from './report-tables.js';
import { patternTreemap } from './treemap.js';

const MOST_ADVICE = 20;

function factsOf({ target, sources, filter, redacted }: Report): string[] {
  const times = new Set(sources.flatMap((source) => source.dump?.createdAt ?? (source.live ? source.now : [])));
  const filters = Object.entries(filter ?? {}).filter(([, value]) => value !== undefined);
  return [
    ...targetFacts(target),
    ...(times.size > 0 ? [`as of ${formatDate(Math.max(...times))}`] : []),
    ...filters.map(([name, value]) => `only ${name} ${JSON.stringify(value)}`),
    ...(redacted ? ['key names left out'] : []),
  ];
}

function caveatsOf({ sources, warnings, incomplete }: Report): string[] {
  return [
    ...sources.flatMap(({ name, partial }) => (partial === null ? [] : `${name} was read only in part. ${partial}`)),
    ...(incomplete ? ['Some commands are not implemented, so what they wrote is missing.'] : []),
    ...warnings,
  ];
}

function headlinesOf({ totals, ttls, advice }: Report): Headline[] {
  const { keys, allocated, usedMemory, payload, memoryUsage } = totals;
  const lasting = ttls.find((band) => band.name === 'none')?.allocated ?? 0;
  const list: Headline[] = [
    {
      name: 'Memory',
      figure: (totals.estimatedKeys > 0 ? '~' : '') + formatBytes(usedMemory),
      remark: memoryUsage === null ? 'over an empty server' : `MEMORY USAGE says ${formatBytes(memoryUsage)}`,
    },
    { name: 'Keys', figure: formatCount(keys), remark: `${formatBytes(allocated / keys)} each on average` },
    {
      name: 'Overhead',
      figure: formatPercent(Math.max(0, usedMemory - payload), usedMemory),
      remark: `around ${formatBytes(payload)} of data`,
    },
    {
      name: 'Never expires',
      figure: formatPercent(lasting, allocated),
      remark: `${formatBytes(lasting)} in ${plural(keys - totals.keysWithTtl, 'key')}`,
    },
  ];
  const saves = advice.find(({ atMost }) => !atMost)?.saves;
  if (saves === undefined) return list;
  const remark = `${formatPercent(saves, usedMemory)} of the memory`;
  return [...list, { name: 'Largest saving', figure: formatBytes(saves), remark, tone: 'good' }];
}

function adviceSection(report: Report): Content {
  const entries = shownAdvice(report, MOST_ADVICE).map(
    ({ saves, atMost, pattern, finding, example, action }) =>
      html`<dt class="${atMost ? 'warn' : 'good'}">${atMost && 'up to '}${formatBytes(saves)}</dt>
      <dd>
        <p><b>${pattern === null ? 'All keys' : code(pattern)}</b> ${finding}</p>
        <p class="faint">${example} ${action}</p>
      </dd>`,
  );
  const about = 'What each change would save by itself. Savings on the same keys do not add up.';
  return entries.length > 0 && section('Advice', about, html`<dl class="advice">${entries}</dl>`);
}

function overheadSection(totals: Totals): Content {
  const bar = splitBar([
    { name: 'Data', bytes: totals.payload, meaning: 'the names and values themselves', colour: 0 },
    { name: 'Headers', bytes: totals.headers, meaning: 'pointers, lengths and object headers', colour: 1 },
    { name: 'Spare capacity', bytes: totals.spare, meaning: 'room that is kept for growth', colour: 2 },
    { name: 'Rounding', bytes: totals.rounding, meaning: "up to the allocator's size classes", colour: 3 },
    { name: 'Keyspace tables', bytes: totals.keyspaceTables, meaning: 'the index that finds a key', colour: GREY },
  ]);
  return section('Data and overhead', 'What the bytes are spent on.', bar);
}

function timeLabel({ name, upTo }: Band): string {
  if (upTo !== null) return formatDuration(upTo);
  return name === 'none' ? 'no TTL' : 'longer';
}

function histograms({ sizes, ttls, idle }: Report): Content {
  const sizeLabel = ({ name }: Band): string => name.replace('up to ', '');
  return html`<div class="pair">
    ${section('Key sizes', 'Keys of up to each size.', histogram(sizes, sizeLabel))}
    ${section('Time to live', 'Keys with up to that long left.', histogram(ttls, timeLabel))}
    ${idle.length > 0 && section('Idle time', 'Keys unused for up to that long.', histogram(idle, timeLabel))}
  </div>`;
}

function bodyOf(report: Report, extra: readonly Block[], rows: number): Content {
  const caveats = notices(caveatsOf(report), rows);
  if (report.totals.keys === 0) {
    return [
      caveats,
      section('No keys', 'There is nothing to measure.', null),
      sectionsOf(noteSection(report, []), rows),
    ];
  }
  const about = 'Each area is the memory of a key pattern. Click or press Enter to zoom in, and Escape to zoom out.';
  return [
    headlines(headlinesOf(report)),
    caveats,
    section('Where the memory goes', about, patternTreemap(limitRows(report.patterns, rows))),
    adviceSection(report),
    overheadSection(report.totals),
    histograms(report),
    reportTables(report, rows),
    sectionsOf([...extra, ...provenSection(report), ...noteSection(report, [])], rows),
  ];
}

/** `extra` is what only some sources have to say, such as a live server's own account of its memory. */
export function renderReportPage(report: Report, extra: readonly Block[] = []): string {
  return renderPage((rows) => ({
    kind: 'Memory report',
    subject: subjectOf(report.sources.map(({ name }) => name)),
    facts: factsOf(report),
    body: bodyOf(report, extra, rows),
  }));
}
