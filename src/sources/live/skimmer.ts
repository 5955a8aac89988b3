/**
 * Finds the largest keys of a big server with two questions a key, TYPE and MEMORY USAGE. Keys of one type and one
 * reported size form a class. Its first keys are measured in full, and some later ones. Once those show that the
 * class cannot reach the top, its other keys are only counted, and their sums are estimated from the measured ones.
 */
import type { KeyType } from '../../memory/key-record.js';
import type { SkimmedKeys } from '../../memory/live-facts.js';
import { type Glance, keyTypeOf } from './finding.js';
import { LEAST_PART_BYTES, SURELY_COUNTED_BYTES } from './work-limits.js';

/** A smaller server is measured in full, which takes a second or so. */
export const SKIM_ABOVE_KEYS = 100_000;
/** The walk limit of a scan that skims, unless the user gives one. */
export const SKIM_WALK_LIMIT = 10_000;
const FIRST_MEASURED = 16;
const THEN_ONE_IN = 256;
const CLASS_STEP = 8;
const CLASSES_PER_DOUBLING = 8;

class SizeClass {
  asked = 0;
  measured = 0;
  measuredLength = 0;
  /** The sum and the highest of `allocated` less the reported size. */
  measuredExcess = 0;
  highestExcess = Number.NEGATIVE_INFINITY;
  skimmed = 0;
  skimmedUsage = 0;
  skimmedNameBytes = 0;
}

interface TypeState {
  readonly classes: SizeClass[];
  /** The `allocated` of the largest keys so far, in falling order. */
  readonly top: number[];
}

function classNumber(usage: number): number {
  if (usage < SURELY_COUNTED_BYTES) return Math.floor(usage / CLASS_STEP);
  return SURELY_COUNTED_BYTES / CLASS_STEP + Math.floor(Math.log2(usage / SURELY_COUNTED_BYTES) * CLASSES_PER_DOUBLING);
}

export class Skimmer {
  private readonly types = new Map<KeyType, TypeState>();

  constructor(private readonly wanted: number) {}

  /** Counts the key and estimates its `allocated`, or returns null if it has to be measured. */
  skim({ key, typeName, usage }: Glance, samples: number): number | null {
    const type = keyTypeOf(typeName);
    // The reported size of a larger collection is extrapolated, and may have missed one huge element.
    if (usage === null || type === 'module' || (type !== 'string' && usage >= samples * LEAST_PART_BYTES)) return null;
    const state = this.stateOf(type);
    const sizeClass = state.classes[classNumber(usage)];
    if (!sizeClass || sizeClass.measured < FIRST_MEASURED || state.top.length < this.wanted) return null;
    if (usage + sizeClass.highestExcess > state.top[this.wanted - 1]) return null;
    if (++sizeClass.asked % THEN_ONE_IN === 0) return null;
    sizeClass.skimmed++;
    sizeClass.skimmedUsage += usage;
    sizeClass.skimmedNameBytes += key.length;
    return usage + sizeClass.measuredExcess / sizeClass.measured;
  }

  learn(type: KeyType, usage: number, allocated: number, length: number): void {
    const { classes, top } = this.stateOf(type);
    classes[classNumber(usage)] ??= new SizeClass();
    const sizeClass = classes[classNumber(usage)];
    sizeClass.measured++;
    sizeClass.measuredLength += length;
    sizeClass.measuredExcess += allocated - usage;
    sizeClass.highestExcess = Math.max(sizeClass.highestExcess, allocated - usage);
    if (top.length === this.wanted && allocated <= top[this.wanted - 1]) return;
    top.splice(top.findLastIndex((larger) => larger >= allocated) + 1, 0, allocated);
    top.length = Math.min(top.length, this.wanted);
  }

  totals(): SkimmedKeys[] {
    const rows = [...this.types].map(([type, { classes }]) => {
      const sum = (of: (each: SizeClass) => number): number =>
        Math.round(classes.reduce((total, each) => total + of(each), 0));
      return {
        type,
        keys: sum((each) => each.skimmed),
        keyBytes: sum((each) => each.skimmedNameBytes),
        memoryUsage: sum((each) => each.skimmedUsage),
        allocated: sum((each) => each.skimmedUsage + (each.skimmed * each.measuredExcess) / each.measured),
        length: sum((each) => (each.skimmed * each.measuredLength) / each.measured),
      };
    });
    return rows.filter((row) => row.keys > 0);
  }

  private stateOf(type: KeyType): TypeState {
    let state = this.types.get(type);
    if (!state) {
      state = { classes: [], top: [] };
      this.types.set(type, state);
    }
    return state;
  }
}
