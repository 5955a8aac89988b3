/**
 * Advice is made in two steps, so that it survives threads, shards and saved reports. While keys go by, an adviser adds
 * to named sums of each key's pattern row. Those merge like any other figure, and the advice is read off the result.
 */
import type { KeyRecord } from '../../memory/key-record.js';
import type { Target } from '../../target/target.js';
import type { Advice, Report } from '../report.js';

/** Adds to `cells[at + n]` for the adviser's nth column. Whole numbers only, which sum alike in any order. */
export type KeyWatcher = (record: KeyRecord, cells: Float64Array, at: number) => void;

export interface Adviser {
  /** The names of its sums in a pattern row's `extra`. No two advisers share one. */
  readonly columns: readonly string[];
  /** Other targets that it sizes shapes for. */
  alsoFor?(target: Target): Target[];
  /** Called once for each source and thread. What it returns runs for every key. */
  watch(target: Target): KeyWatcher;
  /** `report` has all its figures, and no advice yet. */
  advise(report: Report): Advice[];
}

/** All the advisers of one scan, with their columns side by side. */
export class Watch {
  readonly columns: readonly string[];
  private watchers: KeyWatcher[] | null = null;

  constructor(
    private readonly advisers: readonly Adviser[],
    private readonly source: { readonly target: Target },
  ) {
    this.columns = advisers.flatMap((adviser) => adviser.columns);
  }

  key(record: KeyRecord, cells: Float64Array, first: number): void {
    const { advisers } = this;
    // A script's CONFIG SET changes the target, which is final only once keys are visited.
    this.watchers ??= advisers.map((adviser) => adviser.watch(this.source.target));
    for (let next = 0, at = first; next < advisers.length; at += advisers[next++].columns.length) {
      this.watchers[next](record, cells, at);
    }
  }
}

/** Largest saving first. */
export function adviceOn(report: Report, advisers: readonly Adviser[]): Advice[] {
  return advisers.flatMap((adviser) => adviser.advise(report)).sort((a, b) => b.saves - a.saves);
}
