/**
 * Sizes every key for each scenario, after a restart and afresh, and sums by pattern how each answer differs from the
 * key as it is. Scenarios that lay a type out alike share one sizing.
 */
import { KEY_TYPES, type KeyRecord, type KeyType } from '../../memory/key-record.js';
import { Meter } from '../../memory/meter.js';
import { isSameAfresh, meterShape, whyLeftOut } from '../../memory/predict/key.js';
import type { History } from '../../memory/shape.js';
import { sharesIntegers } from '../../memory/string.js';
import type { Target, TargetRequest } from '../../target/target.js';
import type { Adviser, KeyWatcher } from '../advice/adviser.js';
import { scenarioTarget } from './scenario.js';

const HISTORIES: readonly History[] = ['loaded', 'afresh'];
const CHANGES = ['allocated', 'memoryUsage', 'estimatedKeys', 'reencoded', 'leftOut'] as const;
const [ALLOCATED, MEMORY_USAGE, ESTIMATED_KEYS, REENCODED, LEFT_OUT] = CHANGES.keys();
/** Keys of which a live server told only the size. */
export const UNSIZED_COLUMN = 'unsized';

/** Scenario 0 is the baseline. */
export const changeColumn = (scenario: number, history: History, change: (typeof CHANGES)[number]): string =>
  `${scenario}.${history}.${change}`;

interface Sizing {
  readonly meter: Meter;
  readonly history: History;
  readonly isLeftOut: boolean;
  /** Whether the meter holds the same key after a load, from the sizing before this one. */
  readonly follows: boolean;
  /** Where the columns of each answer that it serves begin. */
  readonly offsets: number[];
}

/** Equal for two questions that must have the same answer for every key of `type`. Settings are named by their type. */
function layoutOf(type: KeyType, target: Target, history: History): string {
  const { profile, allocator, settings } = target;
  const own = Object.entries(settings).filter(([field]) => field.startsWith(type));
  const sharing = sharesIntegers(target, history === 'loaded');
  return [profile.name, allocator.name, settings.clusterEnabled, sharing, type === 'string' || history, own].join();
}

function sizingsFor(type: KeyType, targets: readonly Target[]): Sizing[] {
  const sizings = new Map<string, Sizing>();
  let offset = 0;
  for (const target of targets) {
    const meter = new Meter(target);
    let follows = false;
    for (const history of HISTORIES) {
      const layout = layoutOf(type, target, history);
      const isLeftOut = whyLeftOut(target, { type }) !== null;
      const sizing: Sizing = sizings.get(layout) ?? { meter, history, isLeftOut, follows, offsets: [] };
      follows = sizing.meter === meter;
      sizings.set(layout, sizing);
      sizing.offsets.push(offset);
      offset += CHANGES.length;
    }
  }
  return [...sizings.values()];
}

function addLeftOut({ cost }: KeyRecord, cells: Float64Array, at: number): void {
  cells[at + ALLOCATED] -= cost.allocated;
  cells[at + MEMORY_USAGE] -= cost.memoryUsage ?? 0;
  cells[at + ESTIMATED_KEYS] -= Number(!cost.exact);
  cells[at + LEFT_OUT]++;
}

function watcherFor(targets: readonly Target[]): KeyWatcher {
  const byType = new Map(KEY_TYPES.map((type) => [type, sizingsFor(type, targets)]));
  const unsized = targets.length * HISTORIES.length * CHANGES.length;
  return (record, cells, first) => {
    const shape = record.shape();
    if (shape === null) {
      cells[first + unsized]++;
      return;
    }
    const { cost } = record;
    const expires = record.expiresAt !== null;
    const nameLength = record.keyEnd - record.keyStart;
    for (const { meter, history, isLeftOut, offsets, follows } of byType.get(record.type) as Sizing[]) {
      if (isLeftOut) {
        for (const offset of offsets) addLeftOut(record, cells, first + offset);
        continue;
      }
      if (!follows || !isSameAfresh(meter, shape)) meterShape(meter, shape, nameLength, expires, history);
      const allocated = meter.allocated - cost.allocated;
      const memoryUsage = (meter.memoryUsage ?? 0) - (cost.memoryUsage ?? 0);
      const isAlike = meter.encoding === cost.encoding && meter.exact === cost.exact;
      if (isAlike && allocated === 0 && memoryUsage === 0) continue;
      for (let answer = 0; answer < offsets.length; answer++) {
        const at = first + offsets[answer];
        cells[at + ALLOCATED] += allocated;
        cells[at + MEMORY_USAGE] += memoryUsage;
        if (isAlike) continue;
        cells[at + ESTIMATED_KEYS] += Number(cost.exact) - Number(meter.exact);
        cells[at + REENCODED] += Number(meter.encoding !== cost.encoding);
      }
    }
  };
}

/** Serves one source. */
export function studyOf(scenarios: readonly TargetRequest[]): Adviser {
  // Settled before the scan, since a restart forgets a script's CONFIG SET.
  let settled: Target[] | undefined;
  const targetsFor = (baseline: Target): Target[] => {
    settled ??= [baseline, ...scenarios.map((scenario) => scenarioTarget(baseline, scenario).target)];
    return settled;
  };
  const answers = [{}, ...scenarios].flatMap((_, scenario) => HISTORIES.map((history) => ({ scenario, history })));
  return {
    columns: [
      ...answers.flatMap(({ scenario, history }) => CHANGES.map((change) => changeColumn(scenario, history, change))),
      UNSIZED_COLUMN,
    ],
    alsoFor: targetsFor,
    looksInto: ({ type }) => type !== 'string',
    watch: (baseline) => watcherFor(targetsFor(baseline)),
    advise: () => [],
  };
}
