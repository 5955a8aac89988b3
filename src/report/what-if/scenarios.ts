/** The scenarios side by side, and the patterns that gain and lose in each. */
import type { Answer, ScenarioResult } from '../../analysis/what-if/result.js';
import { formatBytes, formatCount, formatPercent, plural } from '../../base/figures.js';
import { type Block, type Cell, heading, paragraph, table, toned } from '../document.js';
import { BAR_COLUMN, faint, figureColumn, nameCell, nameColumn } from '../sections/cells.js';
import { signedBytes, toneOfChange } from '../sections/changes.js';

/** Two answers that re-encode as many keys, and differ by less than this share, are shown as one. */
const NOTICEABLE = 0.005;

export function changeCells(change: number, after: number): Cell[] {
  if (change === 0) return [faint('0'), ''];
  const share = after === change ? '' : formatPercent(Math.abs(change), after - change);
  const percent = share.replace(/^\d/, change > 0 ? '+$&' : '-$&');
  return [signedBytes(change), percent].map((text) => toned(toneOfChange(change), text));
}

function answerTable(rows: readonly (readonly [name: string, answer: Answer])[]): Block {
  const largest = Math.max(...rows.map(([, { totals }]) => totals.usedMemory));
  return table(
    [
      nameColumn('Scenario'),
      figureColumn('Memory'),
      figureColumn('Change'),
      figureColumn('%', 1),
      figureColumn('Keys re-encoded', 2),
      BAR_COLUMN,
    ],
    rows.map(([name, { totals, change, keysChangingEncoding }], at) => [
      name,
      toned('strong', formatBytes(totals.usedMemory)),
      ...(at === 0 ? ['', ''] : changeCells(change, totals.usedMemory)),
      keysChangingEncoding === 0 ? faint('0') : formatCount(keysChangingEncoding),
      { bar: totals.usedMemory / largest, tone: change === 0 ? 'accent' : toneOfChange(change) },
    ]),
  );
}

const differs = (a: Answer, b: Answer | null): boolean =>
  b !== null &&
  (a.keysChangingEncoding !== b.keysChangingEncoding ||
    Math.abs(a.totals.usedMemory - b.totals.usedMemory) > NOTICEABLE * a.totals.usedMemory);

export function scenarioSections(scenarios: readonly ScenarioResult[]): Block[] {
  const restarted = answerTable(scenarios.map(({ name, afterRestart }) => [name, afterRestart]));
  if (!scenarios.some(({ afterRestart, afresh }) => differs(afterRestart, afresh))) {
    const answersBoth = scenarios.every(({ afresh }) => afresh !== null);
    return [heading(answersBoth ? 'After a restart, or written afresh' : 'After a restart'), restarted];
  }
  return [
    heading('After a restart'),
    restarted,
    heading('If the data were written afresh'),
    answerTable(scenarios.flatMap(({ name, afresh }) => (afresh ? [[name, afresh] as const] : []))),
    paragraph(
      faint('A load keeps packs and list nodes as they were saved. A running server never converts a key back.'),
    ),
  ];
}

export function patternSection(scenario: ScenarioResult, top: number): Block[] {
  const { name, patterns, leftOut, totals, keyspaceTablesChange } = scenario;
  const largest = Math.max(Math.abs(patterns[0]?.change ?? 0), Math.abs(keyspaceTablesChange));
  if (largest === 0) return [];
  const figures = (allocated: number, change: number): Cell[] => [
    formatBytes(allocated),
    ...changeCells(change, allocated),
    { bar: Math.abs(change) / largest, tone: toneOfChange(change) },
  ];
  const rows = patterns
    .slice(0, top)
    .map(({ pattern, keys, allocated, change }) => [
      nameCell(pattern),
      formatCount(keys),
      ...figures(allocated, change),
    ]);
  if (keyspaceTablesChange !== 0)
    rows.push([faint('(keyspace tables)'), '', ...figures(totals.keyspaceTables, keyspaceTablesChange)]);
  const rest = patterns.slice(top);
  const restChange = signedBytes(rest.reduce((sum, { change }) => sum + change, 0));
  return [
    heading(name),
    table(
      [
        nameColumn('Pattern'),
        figureColumn('Keys', 2),
        figureColumn('Memory', 1),
        figureColumn('Change'),
        figureColumn('%'),
        BAR_COLUMN,
      ],
      rows,
    ),
    ...(rest.length > 0
      ? [paragraph(faint(`${plural(rest.length, 'more pattern')} changed, by ${restChange} in all.`))]
      : []),
    ...leftOut.map(({ keys, reason }) =>
      paragraph(toned('bad', 'Left out:'), ` ${plural(keys, 'key')}, as ${reason}.`),
    ),
  ];
}
