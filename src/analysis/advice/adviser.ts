/**
 * Advice is made in two steps, so that it survives threads, shards and saved reports. While keys go by, an adviser adds
 * to named sums of each key's pattern row. Those merge like any other figure, and the advice is read off the result.
 */
import type { KeyRecord } from '../../memory/key-record.js';
import { resolveTarget } from '../../target/resolve.js';
import type { Target } from '../../target/target.js';
import type { KeyRow } from '../key-row.js';
import { outlineOf, WILD } from '../patterns/alphabet.js';
import { type Advice, OTHER_PATTERN, type PatternRow, type Report } from '../report.js';
import { TopKeys } from '../top-keys.js';

export const MOST_NEAR_MISSES = 20;
/** Less than this share of the memory is not worth a reader's time. */
const LEAST_SAVING = 0.001;
const MOST_ADVICE = 50;

/** Adds to `cells[at + n]` for the adviser's nth column. Whole numbers only, which sum alike in any order. */
export type KeyWatcher = (record: KeyRecord, cells: Float64Array, at: number) => void;

/** Keeps the largest of the keys that just miss a compact encoding. */
export interface Examples {
  wants(record: KeyRecord): boolean;
  offer(record: KeyRecord, details: Partial<KeyRow>): void;
}

export interface Adviser {
  /** The names of its sums in a pattern row's `extra`. No two advisers share one. */
  readonly columns: readonly string[];
  /** Other targets that it sizes shapes for. */
  alsoFor?(target: Target): Target[];
  /** Called once for each source and thread. What it returns runs for every key. */
  watch?(target: Target, examples: Examples): KeyWatcher;
  /** Whether it looks at more of this key than its figures, so that it must see every key that is like it. */
  looksInto?(record: KeyRecord): boolean;
  /** `report` has all its figures, and no advice yet. */
  advise(report: Report): Advice[];
}

/** All the advisers of one scan, with their columns side by side. */
export class Watch implements Examples {
  readonly columns: readonly string[];
  readonly nearMisses = new TopKeys(MOST_NEAR_MISSES);
  private readonly advisers: readonly Adviser[];
  private readonly once: Float64Array;
  private watchers: KeyWatcher[] | null = null;

  constructor(
    advisers: readonly Adviser[],
    private readonly source: { readonly target: Target },
  ) {
    this.advisers = advisers.filter((adviser) => adviser.watch);
    this.columns = advisers.flatMap((adviser) => adviser.columns);
    this.once = new Float64Array(this.columns.length);
  }

  key(record: KeyRecord, cells: Float64Array, first: number): void {
    const { advisers } = this;
    // A script's CONFIG SET changes the target, which is final only once keys are visited.
    this.watchers ??= advisers.flatMap((adviser) => adviser.watch?.(this.source.target, this) ?? []);
    for (let next = 0, at = first; next < advisers.length; at += advisers[next++].columns.length) {
      this.watchers[next](record, cells, at);
    }
  }

  /** For `count` keys like `record`. */
  keys(record: KeyRecord, cells: Float64Array, first: number, count: number): void {
    const { once } = this;
    this.key(record, once, 0);
    for (let column = 0; column < once.length; column++) {
      cells[first + column] += once[column] * count;
      once[column] = 0;
    }
  }

  looksInto(record: KeyRecord): boolean {
    return this.advisers.some((adviser) => adviser.looksInto?.(record));
  }

  wants(record: KeyRecord): boolean {
    return record.cost.allocated >= this.nearMisses.floor;
  }

  offer(record: KeyRecord, details: Partial<KeyRow>): void {
    this.nearMisses.offer(record, record.cost.allocated, details);
  }
}

/** Largest saving first. */
export function adviceOn(report: Report, advisers: readonly Adviser[]): Advice[] {
  return advisers
    .flatMap((adviser) => adviser.advise(report))
    .filter(({ saves }) => saves > LEAST_SAVING * report.totals.usedMemory)
    .sort((a, b) => b.saves - a.saves)
    .slice(0, MOST_ADVICE);
}

/** The target whose settings advice speaks of: in a fleet, the first source's. */
export function targetOf({ sources }: Report): Target {
  return resolveTarget({}, sources[0].target).target;
}

/** The bytes that every name of the row has in common, or null if the row is no family of names. */
export function fixedLengthOf({ pattern, origin }: PatternRow): number | null {
  const parts = outlineOf(pattern).split(WILD);
  return pattern === OTHER_PATTERN || origin === 'given' || parts.length === 1 ? null : parts.join('').length;
}
