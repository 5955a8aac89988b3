/** The report of `replay`: what the data costs at the end, and with a trace, each step by which it got there. */
import type { Report } from '../analysis/report.js';
import { type ReplayFacts, sumByKind, type TraceRow } from '../analysis/trace.js';
import { formatBytes, formatCount, plural } from '../base/figures.js';
import { analysisDocument, type Layout } from './analysis.js';
import { type Block, code, heading, paragraph, type Span, table, toned } from './document.js';
import { patternSection } from './sections/breakdown.js';
import { faint, figureColumn, nameCell, nameColumn, textColumn } from './sections/cells.js';
import { headline } from './sections/headline.js';
import { noteSection } from './sections/notes.js';

const PATTERNS_ABOVE_A_TRACE = 5;
const PLACE = /^(.*), line (\d+)$/s;

function cost(bytes: number): Span {
  if (bytes === 0) return faint('0');
  return bytes > 0 ? toned('warn', `+${formatCount(bytes)}`) : toned('good', formatCount(bytes));
}

const inWords = (kind: string): string => kind.replace('-', ' ').replace('sds', 'SDS');

function kindSection(trace: readonly TraceRow[]): Block[] {
  const rows = sumByKind(trace).map(({ kind, count, bytes }) => [inWords(kind), formatCount(count), cost(bytes)]);
  return [
    heading('Turning points by kind'),
    table([textColumn('Kind'), figureColumn('Count'), figureColumn('Bytes')], rows),
  ];
}

function traceSection(trace: readonly TraceRow[]): Block[] {
  if (trace.length === 0) {
    return [
      heading('Turning points'),
      paragraph('None: no write converted a value, grew a string or resized a table.'),
    ];
  }
  const files = new Set(trace.flatMap(({ place }) => (place === null ? [] : [PLACE.exec(place)?.[1]])));
  const oneFile = files.size <= 1;
  const rows = trace.map(({ kind, db, key, detail, bytes, place, command }) => [
    faint(place === null ? '' : oneFile ? (PLACE.exec(place)?.[2] ?? place) : place),
    command === null ? faint('(cron job)') : code(command),
    key === null ? faint(`(db ${db})`) : nameCell(key),
    cost(bytes),
    toned('accent', inWords(kind)),
    detail,
  ]);
  const columns = [
    oneFile ? figureColumn('Line') : nameColumn('Place'),
    nameColumn('Command'),
    nameColumn('Key', 2),
    figureColumn('Bytes'),
    textColumn('Kind', 1),
    textColumn('What happened'),
  ];
  return [heading('Turning points'), table(columns, rows), ...kindSection(trace)];
}

/** The sections that `analyze` lacks. */
export function replaySections({ commands, rejected, saved }: ReplayFacts, trace: readonly TraceRow[] | null): Block[] {
  const outcome = rejected === 0 ? [] : [', of which ', toned('warn', `${formatCount(rejected)} rejected`)];
  return [
    ...(trace === null ? [] : traceSection(trace)),
    heading('Replay'),
    paragraph(
      `Ran ${plural(commands, 'command')}`,
      ...outcome,
      '.',
      ...(saved === null ? [] : [' Saved ', code(saved.file), ` (${formatBytes(saved.bytes)}).`]),
      ...(trace === null && commands > 0 ? [' ', code('--trace'), ' lists their turning points.'] : []),
    ),
  ];
}

export function replayDocument(
  report: Report,
  facts: ReplayFacts,
  trace: readonly TraceRow[] | null,
  layout: Layout,
): Block[] {
  if (trace === null) return [...analysisDocument(report, layout), ...replaySections(facts, trace)];
  return [
    ...headline(report),
    ...(report.totals.keys > 0 ? patternSection(report, layout.top ?? PATTERNS_ABOVE_A_TRACE) : []),
    ...replaySections(facts, trace),
    ...noteSection(report, layout.withWarnings ? report.warnings : []),
  ];
}
