/** The report of `replay`: what the data costs at the end, and with a trace, each step by which it got there. */
import type { Report } from '../analysis/report.js';
import { type ReplayFacts, sumByKind, type TraceRow } from '../analysis/trace.js';
import { formatBytes, formatCount, plural } from '../base/figures.js';
import { analysisDocument, type Layout } from './analysis.js';
import { type Block, type Cell, code, heading, paragraph, type Span, table, toned } from './document.js';
import { patternSection } from './sections/breakdown.js';
import { faint, figureColumn, nameColumn, textColumn } from './sections/cells.js';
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

/** The key is named unless the command above shows it first. */
function eventText({ kind, db, key, detail, command }: TraceRow): string {
  const subject = key === null ? (db === 0 ? '' : `db ${db}, `) : command?.split(' ')[1] === key ? '' : `${key}: `;
  return `  ${kind === 'conversion' ? '' : `${inWords(kind)}, `}${subject}${detail}`;
}

/** A row for each command, and under it one for each of its turning points. */
function traceSection(trace: readonly TraceRow[]): Block[] {
  if (trace.length === 0) {
    return [
      heading('Turning points'),
      paragraph('None: no write converted a value, grew a string or resized a table.'),
    ];
  }
  const oneFile = new Set(trace.flatMap(({ place }) => (place === null ? [] : [PLACE.exec(place)?.[1]]))).size <= 1;
  const rows = trace.flatMap((point, at): Cell[][] => {
    const { place, command } = point;
    const event = ['', cost(point.bytes), eventText(point)];
    if (at > 0 && trace[at - 1].place === place && trace[at - 1].command === command) return [event];
    if (place === null || command === null) return [['', '', faint('(the cron job)')], event];
    return [
      [faint((oneFile && PLACE.exec(place)?.[2]) || place), '', { text: command, tone: 'accent', code: true }],
      event,
    ];
  });
  const columns = [
    oneFile ? figureColumn('Line') : nameColumn('Place'),
    figureColumn('Bytes'),
    textColumn('Command, and what it set off'),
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
