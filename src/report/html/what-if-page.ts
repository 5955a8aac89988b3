/** The page of `what-if`. */
import type { Curve, WhatIf } from '../../analysis/what-if/result.js';
import { formatBytes, formatCount, formatPercent, plural } from '../../base/figures.js';
import { signedBytes, toneOfChange } from '../sections/changes.js';
import { comparisonBlocks } from '../what-if/document.js';
import { assumptionOf, CURVE_LEGEND, canSave, configSection, curveTable, tellingPoints } from '../what-if/tuning.js';
import { blockMarkup, sectionsOf } from './blocks.js';
import { type Headline, headlines, notices, section } from './charts.js';
import { subjectOf, targetFacts } from './heading.js';
import { html, type Markup, tip } from './markup.js';
import { renderPage } from './page.js';

const PLOT = { width: 900, height: 220, left: 80, right: 30, top: 24, bottom: 30 };
const MOST_HEADLINES = 4;

const STYLE = `
.curve { width: 100%; max-height: 220px; margin-bottom: 12px; font-size: 12px }
.curve text { fill: var(--faint); text-anchor: middle } .curve .level { text-anchor: end; dominant-baseline: middle }
.curve line { stroke: var(--line) } .curve polyline { fill: none; stroke: var(--accent); stroke-width: 2 }
.curve circle { fill: var(--card); stroke: var(--accent); stroke-width: 2 }
.curve .now { fill: var(--accent); font-weight: 700 } .curve .pick { fill: var(--good); font-weight: 700 }
.curve circle.pick { stroke: var(--good) }`;

function plot(curve: Curve): Markup {
  const points = tellingPoints(curve);
  const levels = points.map(({ usedMemory }) => usedMemory);
  const [lowest, highest] = [Math.min(...levels), Math.max(...levels)];
  const { width, height, left, right, top, bottom } = PLOT;
  const xOf = (at: number): number => Math.round(left + ((width - left - right) * (at + 0.5)) / points.length);
  const yOf = (bytes: number): number =>
    Math.round(top + ((height - top - bottom - top) * (highest - bytes)) / (highest - lowest || 1));
  const rules = [...new Set([highest, lowest])].map(
    (bytes) =>
      html`<line x1="${left}" x2="${width - right}" y1="${yOf(bytes)}" y2="${yOf(bytes)}"/><text class="level" x="${left - 8}" y="${yOf(bytes)}">${formatBytes(bytes)}</text>`,
  );
  const dots = points.map(({ value, usedMemory, change, longestScan }, at) => {
    const mark = value === curve.current ? 'now' : value === curve.recommended ? 'pick' : '';
    const about = tip(
      `${curve.setting} ${value}`,
      `${formatBytes(usedMemory)} (${signedBytes(change)})`,
      `Longest scan: ${formatCount(longestScan)} entries`,
    );
    return html`<circle class="${mark}" cx="${xOf(at)}" cy="${yOf(usedMemory)}" r="5" tabindex="0" ${about}/><text class="${mark}" x="${xOf(at)}" y="${yOf(usedMemory) - 11}">${mark}</text><text x="${xOf(at)}" y="${height - 10}">${value}</text>`;
  });
  const line = points.map(({ usedMemory }, at) => `${xOf(at)},${yOf(usedMemory)}`).join(' ');
  return html`<svg class="curve" viewBox="0 0 ${width} ${height}" role="img" aria-label="Memory against ${curve.setting}">${rules}<polyline points="${line}"/>${dots}</svg>`;
}

function headlinesOf({ scenarios: [baseline, ...others] }: WhatIf): Headline[] {
  const { usedMemory, keys } = baseline.totals;
  return [
    { name: 'Now', figure: formatBytes(usedMemory), remark: plural(keys, 'key') },
    ...others
      .toSorted((a, b) => a.change - b.change)
      .slice(0, MOST_HEADLINES)
      .map(({ name, change, totals }) => ({
        name,
        figure: signedBytes(change),
        remark: `${formatPercent(Math.abs(change), usedMemory)}, to ${formatBytes(totals.usedMemory)}`,
        tone: toneOfChange(change),
      })),
  ];
}

export function renderWhatIfPage(result: WhatIf): string {
  const { tuning } = result;
  return renderPage((rows) => ({
    kind: 'What if',
    subject: subjectOf(result.sources),
    facts: targetFacts(result.target),
    style: STYLE,
    body: [
      headlines(headlinesOf(result)),
      notices(result.warnings, rows),
      tuning && sectionsOf(configSection(tuning), rows),
      sectionsOf(comparisonBlocks(result, rows), rows),
      tuning?.curves
        .filter(canSave)
        .map((curve, at) =>
          section(`${curve.setting} ${assumptionOf(curve)}`, at === 0 ? CURVE_LEGEND : '', [
            plot(curve),
            blockMarkup(curveTable(curve), curve.setting, rows),
          ]),
        ),
    ],
  }));
}
