/** Each threshold's curve of memory, with its price, and the lines for redis.conf. */
import type { Curve, CurvePoint, Tuning } from '../../analysis/what-if/result.js';
import { formatBytes, formatCount, formatPercent } from '../../base/figures.js';
import { type Block, type Cell, code, heading, paragraph, table, toned } from '../document.js';
import { BAR_COLUMN, faint, figureColumn, textColumn } from '../sections/cells.js';
import { signedBytes } from '../sections/changes.js';
import { changeCells } from './scenarios.js';

/** How many points below the present value are drawn. */
const LOWER_POINTS = 2;

/** From just below the present value to where the curve goes flat. */
export function tellingPoints({ points, current, recommended }: Curve): CurvePoint[] {
  const present = points.findIndex(({ value }) => value === current);
  const lastStep = points.findLastIndex(
    ({ value, change }, at) => value === recommended || change !== (points[at - 1]?.change ?? change),
  );
  return points.slice(Math.max(0, present - LOWER_POINTS), Math.max(lastStep, present) + 2);
}

/** Whether any value saves anything against the present one. */
export function canSave({ points, current, recommended }: Curve): boolean {
  const present = points.find(({ value }) => value === current)?.change ?? 0;
  return recommended !== current || points.some(({ change }) => change < present);
}

export function assumptionOf({ assuming }: Curve): string {
  return Object.entries(assuming)
    .map((setting) => `with ${setting.join(' ')}`)
    .join(', ');
}

export function curveTable(curve: Curve): Block {
  const points = tellingPoints(curve);
  const largest = curve.allocated + Math.max(...points.map(({ change }) => change));
  const row = ({ value, usedMemory, change, compactKeys, longestScan, largestBytes }: CurvePoint): Cell[] => {
    const mark = value === curve.current ? 'now' : value === curve.recommended ? 'pick' : '';
    return [
      toned(mark === 'pick' ? 'good' : 'accent', mark),
      mark ? toned('strong', String(value)) : String(value),
      formatBytes(usedMemory),
      ...changeCells(change, usedMemory),
      formatCount(compactKeys),
      formatCount(longestScan),
      formatBytes(largestBytes),
      { bar: (curve.allocated + change) / largest, tone: mark === 'pick' ? 'good' : mark ? 'accent' : 'faint' },
    ];
  };
  return table(
    [
      textColumn(''),
      figureColumn('Value'),
      figureColumn('Memory', 3),
      figureColumn('Change'),
      figureColumn('%', 2),
      figureColumn('Compact keys', 4),
      figureColumn('Longest scan'),
      figureColumn('Largest', 1),
      BAR_COLUMN,
    ],
    points.map(row),
  );
}

export const CURVE_LEGEND =
  'A bar is the memory of the keys that the setting bears on. A lookup in a compact value passes its entries one by one: ' +
  '"longest scan" is the most that the value allows, and "largest" is the most that one write may have to move here.';

export function configSection({ curves, lines, usedMemory, change }: Tuning): Block[] {
  const flat = curves.filter((curve) => !canSave(curve)).map(({ setting }) => setting);
  const before = usedMemory - change;
  const outcome = `After a restart: ${formatBytes(before)} → ${formatBytes(usedMemory)}, `;
  return [
    heading('For redis.conf'),
    ...(flat.length > 0 ? [paragraph(faint(`Nothing to gain from ${flat.join(', ')}.`))] : []),
    ...(lines.length === 0
      ? [paragraph('No change is worth making.')]
      : [
          paragraph(
            outcome,
            toned('good', `${signedBytes(change)} (${formatPercent(Math.abs(change), before)})`),
            ', with:',
          ),
          ...lines.map((line) => paragraph(code(line))),
        ]),
  ];
}

export function tuningSections(tuning: Tuning): Block[] {
  const drawn = tuning.curves.filter(canSave);
  return [
    ...drawn.flatMap((curve) => [
      heading(curve.setting, faint(assumptionOf(curve).replace(/^./, ' $&'))),
      curveTable(curve),
    ]),
    ...(drawn.length > 0 ? [paragraph(faint(CURVE_LEGEND))] : []),
    ...configSection(tuning),
  ];
}
