/** Hashes, sets and sorted sets that only just miss a compact encoding. */
import { formatCount, plural } from '../../base/figures.js';
import { Glob } from '../../base/glob.js';
import { printable, quote } from '../../base/text.js';
import type { KeyRecord } from '../../memory/key-record.js';
import { Meter } from '../../memory/meter.js';
import { meterShape } from '../../memory/predict/key.js';
import { ValueShape } from '../../memory/shape.js';
import { settingName } from '../../target/setting-specs.js';
import type { Target } from '../../target/target.js';
import { type KeyRow, keyOf } from '../key-row.js';
import type { Advice, PatternRow, Report } from '../report.js';
import { FAMILIES, type Family, isExpanded, withLimits } from '../thresholds.js';
import { type Adviser, type Examples, type KeyWatcher, targetOf } from './adviser.js';

/** "Just past" reaches to the last of these multiples of a threshold. */
const STEPS = [1.25, 1.5, 2];
const REACH = STEPS[STEPS.length - 1];
const MOST_OF_THE_SAVING = 0.9;
const CAUSES = ['entries', 'value'] as const;
type Cause = (typeof CAUSES)[number];
/** Fewer integers than this beside one string are no sign of a stray member. */
const LEAST_INTEGERS = 3;

const NEAR_FAMILIES = FAMILIES.filter(({ type }) => type !== 'list');
const [HASH_FAMILY, ZSET_FAMILY, INTSET_FAMILY, SET_FAMILY] = ['hash', 'zset', 'intset', 'set'].map((wanted) =>
  NEAR_FAMILIES.findIndex(({ name }) => name === wanted),
);
const columnOf = (family: Family, cause: Cause, step: number, sum: 'keys' | 'saves'): string =>
  `past.${family.name}.${cause}.${STEPS[step]}.${sum}`;
const NEAR_COLUMNS = NEAR_FAMILIES.flatMap((family) =>
  CAUSES.flatMap((cause) =>
    STEPS.flatMap((_, step) => [columnOf(family, cause, step, 'keys'), columnOf(family, cause, step, 'saves')]),
  ),
);
const STRAY_KEYS = 'stray.keys';
const STRAY_SAVES = 'stray.saves';

class CollectionWatcher {
  private readonly wide: Meter;
  private readonly same: Meter;
  private readonly mostEntries: number;
  private readonly integers = new ValueShape();

  constructor(
    private readonly target: Target,
    private readonly examples: Examples,
  ) {
    const { settings } = target;
    this.same = new Meter(target);
    this.mostEntries = REACH * Math.max(...NEAR_FAMILIES.map(({ entries }) => settings[entries]));
    this.wide = new Meter(
      NEAR_FAMILIES.reduce(
        (wide, family) =>
          withLimits(wide, family, REACH * settings[family.entries], family.value ? REACH * settings[family.value] : 0),
        target,
      ),
    );
  }

  readonly watch: KeyWatcher = (record, cells, at) => {
    const { type, cost, length } = record;
    if (type === 'string') return;
    if (type === 'set' && cost.encoding !== 'intset' && length > LEAST_INTEGERS) {
      const saves = this.savingWithoutStray(record);
      if (saves > 0) {
        cells[at + NEAR_COLUMNS.length]++;
        cells[at + NEAR_COLUMNS.length + 1] += saves;
        return;
      }
    }
    if (isExpanded(cost.encoding)) this.watchExpanded(record, cells, at);
  };

  /** What the set would save as an intset, if exactly one of its members is no integer. */
  private savingWithoutStray(record: KeyRecord): number {
    const shape = record.length <= this.target.settings.setMaxIntsetEntries + 1 ? record.shape() : null;
    if (shape === null) return 0;
    const { count, lengths, integers } = shape.elements;
    const kept = this.integers;
    kept.begin('set', 'elements');
    for (let index = 0; index < count; index++) {
      if (!Number.isNaN(integers[index])) kept.elements.add(lengths[index], integers[index]);
      else if (kept.elements.count < index) return 0;
    }
    if (kept.elements.count !== count - 1) return 0;
    // The member is taken to get a number of its own.
    kept.elements.add(1, 0);
    kept.length = count;
    if (count > this.target.settings.setMaxIntsetEntries) return 0;
    meterShape(this.same, kept, record.keyEnd - record.keyStart, record.expiresAt !== null, 'loaded');
    return record.cost.allocated - this.same.allocated;
  }

  private familyOf({ type }: KeyRecord, shape: ValueShape): number {
    if (type !== 'set') return type === 'hash' ? HASH_FAMILY : ZSET_FAMILY;
    const onlyIntegers = shape.stored === 'intset' || shape.elements.firstText() === shape.length;
    return onlyIntegers ? INTSET_FAMILY : this.target.profile.packsSets ? SET_FAMILY : -1;
  }

  private watchExpanded(record: KeyRecord, cells: Float64Array, at: number): void {
    const { wide } = this;
    const { settings } = this.target;
    const shape = record.length <= this.mostEntries && record.type !== 'list' ? record.shape() : null;
    const index = shape === null ? -1 : this.familyOf(record, shape);
    if (shape === null || index < 0) return;
    const { entries, value } = NEAR_FAMILIES[index];
    const pastEntries = shape.length / settings[entries];
    const pastValue = value === null ? 0 : shape.largestElement / settings[value];
    const past = Math.max(pastEntries, pastValue);
    // A key that is past both limits gains nothing from either alone, and one past neither has merely shrunk.
    if (pastEntries > 1 === pastValue > 1 || !(past <= REACH)) return;
    meterShape(wide, shape, record.keyEnd - record.keyStart, record.expiresAt !== null, 'loaded');
    const saves = record.cost.allocated - wide.allocated;
    if (isExpanded(wide.encoding) || saves <= 0) return;
    const cause = pastEntries > 1 ? 0 : 1;
    let step = 0;
    while (past > STEPS[step]) step++;
    const column = at + 2 * ((index * CAUSES.length + cause) * STEPS.length + step);
    cells[column]++;
    cells[column + 1] += saves;
    if (this.examples.wants(record)) this.examples.offer(record, { largestField: shape.largestField() ?? undefined });
  }
}

function exampleOf(
  { nearMisses = [] }: Report,
  row: PatternRow,
  family: Family,
  cause: Cause,
  limit: number,
): string | undefined {
  const glob = new Glob(Buffer.from(row.pattern));
  const figureOf = (key: KeyRow): number => (cause === 'entries' ? key.length : (key.largestElement ?? 0));
  const key = nearMisses.find(
    (each) => each.type === family.type && figureOf(each) > limit && glob.matches(keyOf(each)),
  );
  if (key === undefined) return undefined;
  if (cause === 'entries') return `${quote(keyOf(key))} has ${formatCount(key.length)}.`;
  const element =
    key.largestField === undefined ? `one ${family.element}` : `the value of "${printable(key.largestField)}"`;
  return `In ${quote(keyOf(key))}, ${element} has ${formatCount(figureOf(key))} bytes.`;
}

function nearAdvice(report: Report, target: Target, row: PatternRow, family: Family, cause: Cause): Advice[] {
  const field = family[cause];
  const upTo = (last: number, sum: 'keys' | 'saves'): number =>
    STEPS.slice(0, last + 1).reduce(
      (total, _, step) => total + (row.extra[columnOf(family, cause, step, sum)] ?? 0),
      0,
    );
  const most = upTo(STEPS.length - 1, 'saves');
  if (field === null || most === 0) return [];
  const step = STEPS.findIndex((_, last) => upTo(last, 'saves') >= MOST_OF_THE_SAVING * most);
  const limit = target.settings[field];
  const keys = upTo(step, 'keys');
  const subject = `${plural(keys, family.noun, family.nouns)} ${keys === 1 ? 'has' : 'have'}`;
  const excess =
    cause === 'entries' ? `more than ${plural(limit, family.element)}` : `an element of more than ${limit} bytes`;
  const compact = family.name === 'intset' ? 'an intset' : `a ${target.profile.pack}`;
  return [
    {
      kind: 'past-threshold',
      pattern: row.pattern,
      keys,
      saves: upTo(step, 'saves'),
      finding: `${subject} ${excess}, just too much for ${compact}.`,
      example: exampleOf(report, row, family, cause, limit),
      action: `Set ${settingName(target.profile, field)} ${Math.floor(STEPS[step] * limit)}, and restart or rewrite the keys.`,
    },
  ];
}

function strayAdvice({ pattern, extra }: PatternRow): Advice[] {
  const keys = extra[STRAY_KEYS];
  if (!keys) return [];
  const finding = `${plural(keys, 'set')} would be ${keys === 1 ? 'an intset' : 'intsets'} but for one member that is no integer.`;
  const action = 'Give that member a number, or keep it in another key.';
  return [{ kind: 'stray-member', pattern, keys, saves: extra[STRAY_SAVES], finding, action }];
}

export const COLLECTION_ADVISER: Adviser = {
  columns: [...NEAR_COLUMNS, STRAY_KEYS, STRAY_SAVES],
  watch: (target, examples) => new CollectionWatcher(target, examples).watch,
  looksInto: ({ type, cost }) => isExpanded(cost.encoding) || (type === 'set' && cost.encoding !== 'intset'),
  advise(report) {
    const target = targetOf(report);
    return report.patterns.flatMap((row) => [
      ...NEAR_FAMILIES.flatMap((family) => CAUSES.flatMap((cause) => nearAdvice(report, target, row, family, cause))),
      ...strayAdvice(row),
    ]);
  },
};
