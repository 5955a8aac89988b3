/**
 * What every value of every threshold would cost, from one pass. Each collection is sized once compact and once
 * expanded, and the difference is summed in a grid by the least thresholds that let it be compact.
 */
import type { KeyRecord } from '../../memory/key-record.js';
import { Meter } from '../../memory/meter.js';
import { meterShape } from '../../memory/predict/key.js';
import type { History, ValueShape } from '../../memory/shape.js';
import type { Target } from '../../target/target.js';
import { type Family, familiesOf, isExpanded, withLimits } from '../thresholds.js';

const ENTRY_LADDER = [16, 32, 64, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096];
const INTSET_LADDER = [...ENTRY_LADDER, 6144, 8192, 16384];
const VALUE_LADDER = [16, 32, 48, 64, 80, 96, 128, 160, 192, 256, 384, 512, 768, 1024, 2048];
const FILLS = [-1, -2, -3, -4, -5];

const including = (ladder: readonly number[], value: number): number[] =>
  [...new Set([...ladder, value])].sort((a, b) => a - b);
const rungFor = (ladder: readonly number[], figure: number): number => ladder.findIndex((value) => value >= figure);

/** Some keys, with what being compact saves them. */
export interface Cell {
  keys: number;
  saving: number;
  largestBytes: number;
}

const emptyCell = (): Cell => ({ keys: 0, saving: 0, largestBytes: 0 });

export class Grid {
  readonly entryLadder: number[];
  readonly valueLadder: number[];
  /** What the family's keys take under the present settings. */
  allocated = 0;
  /** By rung of entries, then of value: the keys that are compact now, and those that could be. */
  private readonly compact: Cell[][];
  private readonly expanded: Cell[][];

  constructor(
    readonly family: Family,
    readonly entries: number,
    readonly value: number,
  ) {
    this.entryLadder = including(family.name === 'intset' ? INTSET_LADDER : ENTRY_LADDER, entries);
    this.valueLadder = family.value === null ? [value] : including(VALUE_LADDER, value);
    this.compact = this.entryLadder.map(() => this.valueLadder.map(emptyCell));
    this.expanded = this.entryLadder.map(() => this.valueLadder.map(emptyCell));
  }

  /** A load does not measure the elements of a pack again, so one that is compact now fits the present limit. */
  cellFor(length: number, longest: number, isCompact: boolean): Cell | undefined {
    const column = rungFor(this.valueLadder, isCompact ? Math.min(longest, this.value) : longest);
    return (isCompact ? this.compact : this.expanded)[rungFor(this.entryLadder, length)]?.[column];
  }

  /** The keys that are compact under these limits, how many of them are not now, and the saving against now. */
  at(entries: number, value: number): Cell & { converted: number } {
    const sum = { ...emptyCell(), converted: 0 };
    for (const [row, rowLimit] of this.entryLadder.entries()) {
      for (const [column, columnLimit] of this.valueLadder.entries()) {
        const [compact, expanded] = [this.compact[row][column], this.expanded[row][column]];
        if (rowLimit > entries || columnLimit > value) {
          sum.saving -= compact.saving;
          continue;
        }
        // What fits the present limits and is expanded all the same stays so.
        const gained = rowLimit > this.entries || columnLimit > this.value ? expanded : emptyCell();
        sum.keys += compact.keys + gained.keys;
        sum.converted += gained.keys;
        sum.saving += gained.saving;
        sum.largestBytes = Math.max(sum.largestBytes, compact.largestBytes, gained.largestBytes);
      }
    }
    return sum;
  }
}

/** All lists under one value of list-max-listpack-size. */
export interface Fill {
  readonly value: number;
  loaded: number;
  afresh: number;
  compactKeys: number;
  longestList: number;
  /** The least bytes that an element takes in any list. */
  densest: number;
}

const withFill = (target: Target, listMaxSize: number): Target => ({
  ...target,
  settings: { ...target.settings, listMaxSize },
});

export class Tuner {
  readonly grids: Grid[];
  readonly fills: Fill[];

  /** The ladders and the spelling are this target's. Other sources of a fleet may run other versions. */
  constructor(readonly target: Target) {
    const { profile, settings } = target;
    this.grids = familiesOf(profile).map(
      (family) => new Grid(family, settings[family.entries], family.value === null ? Infinity : settings[family.value]),
    );
    const values = profile.list === 'linkedlist' ? [] : [...new Set([settings.listMaxSize, ...FILLS])];
    this.fills = values.map((value) => ({
      value,
      loaded: 0,
      afresh: 0,
      compactKeys: 0,
      longestList: 0,
      densest: Infinity,
    }));
  }

  /** For one source: the targets to name in its scan, and the visitor of its keys. */
  watch(target: Target): { alsoFor: Target[]; visit: (record: KeyRecord) => void } {
    const [wide, narrow] = [(ladder: number[]): number => ladder[ladder.length - 1], (): number => 0].map((pick) =>
      this.grids.reduce(
        (sum, grid) => withLimits(sum, grid.family, pick(grid.entryLadder), pick(grid.valueLadder)),
        target,
      ),
    );
    const fillTargets = this.fills.map(({ value }) => withFill(target, value));
    const [present, wideMeter, narrowMeter, ...fillMeters] = [target, wide, narrow, ...fillTargets].map(
      (each) => new Meter(each),
    );
    const visit = (record: KeyRecord): void => {
      const isTunable = this.grids.some(({ family }) => family.type === record.type) || record.type === 'list';
      const shape = isTunable ? record.shape() : null;
      if (shape === null) return;
      const size = (meter: Meter, history: History): Meter => {
        meterShape(meter, shape, record.keyEnd - record.keyStart, record.expiresAt !== null, history);
        return meter;
      };
      const grid = this.gridFor(shape);
      if (grid)
        addCollection(grid, shape, size(present, 'loaded'), (isCompact) =>
          size(isCompact ? narrowMeter : wideMeter, 'loaded'),
        );
      else if (shape.type === 'list')
        for (const [at, fill] of this.fills.entries()) addList(fill, shape, (history) => size(fillMeters[at], history));
    };
    return { alsoFor: fillTargets, visit };
  }

  private gridFor(shape: ValueShape): Grid | undefined {
    if (shape.type !== 'set') return this.grids.find(({ family }) => family.type === shape.type);
    const onlyIntegers =
      shape.stored === 'intset' || (shape.stored === 'elements' && shape.elements.firstText() === shape.elements.count);
    return this.grids.find(({ family }) => family.name === (onlyIntegers ? 'intset' : 'set'));
  }
}

function addCollection(grid: Grid, shape: ValueShape, present: Meter, sizeOther: (isCompact: boolean) => Meter): void {
  grid.allocated += present.allocated;
  const isCompact = !isExpanded(present.encoding);
  const cell = grid.cellFor(shape.length, shape.largestElement, isCompact);
  if (cell === undefined) return;
  const other = sizeOther(isCompact);
  const [compact, expanded] = isCompact ? [present, other] : [other, present];
  if (isExpanded(compact.encoding)) return;
  cell.keys++;
  cell.saving += expanded.allocated - compact.allocated;
  cell.largestBytes = Math.max(cell.largestBytes, compact.allocated);
}

function addList(fill: Fill, shape: ValueShape, size: (history: History) => Meter): void {
  fill.loaded += size('loaded').allocated;
  const { allocated, encoding } = size('afresh');
  fill.afresh += allocated;
  fill.compactKeys += Number(encoding !== 'quicklist');
  fill.longestList = Math.max(fill.longestList, shape.length);
  fill.densest = Math.min(fill.densest, allocated / shape.length);
}
