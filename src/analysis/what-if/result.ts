/** What `what-if --format json` prints. */
import type { TargetName } from '../../target/target.js';
import type { Totals } from '../report.js';

export type ScenarioTotals = Pick<
  Totals,
  'keys' | 'memoryUsage' | 'allocated' | 'keyspaceTables' | 'usedMemory' | 'estimatedKeys'
>;

export interface PatternChange {
  pattern: string;
  keys: number;
  allocated: number;
  /** Against the same answer for the baseline. */
  change: number;
}

export interface Answer {
  totals: ScenarioTotals;
  /** In `usedMemory`, against the same answer for the baseline. */
  change: number;
  /** The part of that which the keyspace's tables make. The patterns make the rest. */
  keyspaceTablesChange: number;
  /** The keys whose encoding is not the one that they have now. */
  keysChangingEncoding: number;
  /** The patterns that gain or lose, largest change first. */
  patterns: PatternChange[];
}

/** Its own figures are the answer that fits the source: afresh for commands and datasets, else after a restart. */
export interface ScenarioResult extends Answer {
  name: string;
  target: TargetName;
  afterRestart: Answer;
  /** Null for the tuned settings. */
  afresh: Answer | null;
  /** Keys that the target cannot hold. They are in no figure. */
  leftOut: { reason: string; keys: number }[];
  /** The next growth of the largest keyspace tables. */
  nextRehash: RehashForecast[];
}

export interface RehashForecast {
  source: string;
  db: number;
  table: 'keys' | 'expires';
  /** Where every slot has a table, they grow one by one, and the figures are for the average slot. */
  perSlot: boolean;
  entries: number;
  /** How many more entries fit before the one that starts the rehash. */
  room: number;
  /** The new array, allocated at once while the old one still lives. */
  spike: number;
  /** What remains of that afterwards. */
  growth: number;
  /** The data and its tables just before the spike, if new keys are like the present ones. */
  usedMemoryBefore: number;
  /** Null where none is set. */
  maxmemory: number | null;
  /** Whether `maxmemory` is crossed by the spike, by the keys before it, or not at all. */
  crosses: 'by-spike' | 'earlier' | 'no' | null;
  /** Whether the server would put the growth off instead of evicting for it. */
  deferrable: boolean;
}

export interface CurvePoint {
  value: number;
  usedMemory: number;
  /** Against the present settings. */
  change: number;
  /** The keys of this kind that are then compact. */
  compactKeys: number;
  /** The price: the most entries that one lookup may have to pass, and the bytes of the largest such value here. */
  longestScan: number;
  largestBytes: number;
}

export interface Curve {
  setting: string;
  current: number;
  /** The smallest value that gets most of the saving. */
  recommended: number;
  /** The other settings that the curve assumes, where they are not the present ones. */
  assuming: Record<string, string>;
  /** What the keys of this kind take now. */
  allocated: number;
  points: CurvePoint[];
}

export interface Tuning {
  curves: Curve[];
  /** For redis.conf, in the target's spelling. */
  lines: string[];
  /** After a restart with those lines. */
  usedMemory: number;
  change: number;
}

export interface WhatIf {
  schemaVersion: number;
  sources: string[];
  target: TargetName;
  partial: boolean;
  incomplete: boolean;
  /** The baseline first. */
  scenarios: ScenarioResult[];
  tuning: Tuning | null;
  warnings: string[];
}
