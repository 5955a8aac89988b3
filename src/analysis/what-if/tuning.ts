/** Turns a tuner's sums into curves, and picks the smallest value on each that gets most of the saving. */
import { nodeByteLimit, nodeEntryLimit } from '../../memory/quicklist-rules.js';
import { settingName } from '../../target/setting-specs.js';
import type { Threshold } from '../../target/settings.js';
import type { Family } from '../thresholds.js';
import type { Curve, CurvePoint, Tuning } from './result.js';
import type { Fill, Grid, Tuner } from './tuner.js';

const MOST_OF_THE_SAVING = 0.9;
/** A setting is left alone for less than this share of the memory. */
const LEAST_SAVING = 0.002;

interface Limits {
  readonly entries: number;
  readonly value: number;
}

/** The baseline's total, and how many keys each visited one stands for. */
export interface Basis {
  readonly usedMemory: number;
  readonly weight: number;
}

/** The limits that allow the smallest pack among those that get most of what any would save. */
function chooseLimits(grid: Grid, { usedMemory, weight }: Basis): Limits {
  const candidates = grid.entryLadder
    .filter((entries) => entries >= grid.entries)
    .flatMap((entries) =>
      grid.valueLadder
        .filter((value) => value >= grid.value)
        .map((value) => ({ entries, value, saving: grid.at(entries, value).saving })),
    );
  const most = Math.max(...candidates.map(({ saving }) => saving));
  const enough = candidates.filter(({ saving }) => saving >= MOST_OF_THE_SAVING * most);
  const bulk = ({ entries, value }: Limits): number => entries * (grid.family.value === null ? 1 : value);
  return most * weight < LEAST_SAVING * usedMemory || most === 0
    ? grid
    : enough.reduce((a, b) => (bulk(b) < bulk(a) ? b : a));
}

function pointAt(value: number, saving: number, basis: Basis): Pick<CurvePoint, 'value' | 'usedMemory' | 'change'> {
  const change = 0 - Math.round(saving * basis.weight);
  return { value, usedMemory: basis.usedMemory + change, change };
}

/** An intset is searched by halves. A field has its value beside it, and a member its score. */
function scanLength({ name }: Family, entries: number): number {
  if (name === 'intset') return Math.ceil(Math.log2(entries + 1));
  return name === 'hash' || name === 'zset' ? 2 * entries : entries;
}

function gridCurve(tuner: Tuner, grid: Grid, chosen: Limits, axis: keyof Limits, basis: Basis): Curve {
  const { family } = grid;
  const nameOf = (limit: keyof Limits): string => settingName(tuner.target.profile, family[limit] as Threshold);
  const other = axis === 'entries' ? 'value' : 'entries';
  const points = (axis === 'entries' ? grid.entryLadder : grid.valueLadder).map((value): CurvePoint => {
    const limits = { entries: chosen.entries, value: chosen.value, [axis]: value };
    const { keys, saving, largestBytes } = grid.at(limits.entries, limits.value);
    const longestScan = scanLength(family, limits.entries);
    return {
      ...pointAt(value, saving, basis),
      compactKeys: Math.round(keys * basis.weight),
      longestScan,
      largestBytes,
    };
  });
  return {
    setting: nameOf(axis),
    current: grid[axis],
    recommended: chosen[axis],
    assuming: chosen[other] === grid[other] ? {} : { [nameOf(other)]: String(chosen[other]) },
    allocated: Math.round(grid.allocated * basis.weight),
    points,
  };
}

/** A load keeps a list's nodes as they are, so this curve is for lists that are written afresh. */
function fillCurve({ fills, target }: Tuner, basis: Basis): Curve {
  const [present] = fills;
  const bytesOf = ({ value }: Fill): number => (value > 0 ? 0 : nodeByteLimit(value));
  const ordered = fills.toSorted((a, b) => bytesOf(a) - bytesOf(b));
  const savingOf = (fill: Fill): number => present.afresh - fill.afresh;
  const most = Math.max(...fills.map(savingOf));
  const isWorthIt = most > 0 && most * basis.weight >= LEAST_SAVING * basis.usedMemory;
  const chosen = ordered.find((fill) => isWorthIt && savingOf(fill) >= MOST_OF_THE_SAVING * most) ?? present;
  const points = ordered.map((fill): CurvePoint => {
    const largestBytes = nodeByteLimit(fill.value);
    const longestScan = Math.min(fill.longestList, nodeEntryLimit(fill.value), Math.ceil(largestBytes / fill.densest));
    return {
      ...pointAt(fill.value, savingOf(fill), basis),
      compactKeys: Math.round(fill.compactKeys * basis.weight),
      longestScan,
      largestBytes,
    };
  });
  const setting = settingName(target.profile, 'listMaxSize');
  return {
    setting,
    current: present.value,
    recommended: chosen.value,
    assuming: {},
    allocated: Math.round(present.afresh * basis.weight),
    points,
  };
}

export function tuningOf(tuner: Tuner, basis: Basis): Tuning & { converted: number } {
  const chosen = new Map(tuner.grids.map((grid) => [grid, chooseLimits(grid, basis)]));
  const [intset, set] = ['intset', 'set'].map((name) => tuner.grids.find(({ family }) => family.name === name));
  // A load makes a table of any set above the intset limit, whatever its members are.
  const setLimits = set && chosen.get(set);
  if (intset && setLimits && setLimits !== set && setLimits.entries > (chosen.get(intset) as Limits).entries) {
    chosen.set(intset, { entries: setLimits.entries, value: intset.value });
  }

  const curves = [...chosen].flatMap(([grid, limits]) =>
    (['entries', 'value'] as const)
      .filter((axis) => grid.family[axis] !== null)
      .map((axis) => gridCurve(tuner, grid, limits, axis, basis)),
  );
  const outcomes = [...chosen].map(([grid, { entries, value }]) => grid.at(entries, value));
  let saving = outcomes.reduce((sum, outcome) => sum + outcome.saving, 0);
  if (tuner.fills[0]?.afresh) {
    const curve = fillCurve(tuner, basis);
    curves.push(curve);
    saving += tuner.fills[0].loaded - (tuner.fills.find(({ value }) => value === curve.recommended) as Fill).loaded;
  }
  const changed = curves.filter(({ current, recommended }) => recommended !== current);
  const { usedMemory, change } = pointAt(0, saving, basis);
  return {
    curves: curves.filter((curve) => curve.allocated > 0 || changed.includes(curve)),
    lines: changed.map(({ setting, recommended }) => `${setting} ${recommended}`),
    usedMemory,
    change,
    converted: Math.round(basis.weight * outcomes.reduce((sum, outcome) => sum + outcome.converted, 0)),
  };
}
