/** What an analysis can be asked for. Plain data, so that it can go to a worker thread. */
import type { TargetRequest } from '../target/target.js';
import type { KeyFilter } from './filter.js';
import type { PatternOptions } from './patterns/pattern-table.js';

export interface AnalysisOptions extends PatternOptions {
  readonly filter?: KeyFilter;
  /** How many of the biggest, the idlest and the hottest keys to list. */
  readonly top?: number;
  /** How many of each type's biggest and longest keys to list. */
  readonly topPerType?: number;
  /** For a what-if: changes to the target, which every key is sized for too. */
  readonly scenarios?: readonly TargetRequest[];
}

export const DEFAULT_TOP = 20;
export const DEFAULT_TOP_PER_TYPE = 3;
