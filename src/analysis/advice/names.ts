/** Long key names. A key's pattern is not known while it goes by, so its saving is summed for several cuts. */
import { Holds, meterKey } from '../../memory/key.js';
import { Meter } from '../../memory/meter.js';
import type { Target } from '../../target/target.js';
import type { Advice, PatternRow } from '../report.js';
import { type Adviser, fixedLengthOf, type KeyWatcher } from './adviser.js';

const CUTS = [8, 16, 24, 32, 48, 64, 96];
/** What is left of the fixed text: a short prefix and its separator. */
const KEPT_TEXT = 4;
/** The savings for names and embedded values below these lengths are remembered. */
const REMEMBERED_NAMES = 256;
const REMEMBERED_VALUES = 128;

const columnOf = (cut: number): string => `name.cut.${cut}`;

function savingsFor(meter: Meter, name: number, holds: number, expires: boolean): number[] {
  const bytesWith = (length: number): number => {
    meter.reset();
    meterKey(meter, length, holds, expires, false);
    return meter.allocated;
  };
  const whole = bytesWith(name);
  return CUTS.filter((cut) => cut + KEPT_TEXT < name).map((cut) => whole - bytesWith(name - cut));
}

function watch(target: Target): KeyWatcher {
  const meter = new Meter(target);
  const sharesAllocation = target.profile.keyspaceEntry === 'kvobj';
  const remembered: (number[] | undefined)[] = new Array(
    REMEMBERED_NAMES * (sharesAllocation ? 2 * REMEMBERED_VALUES : 1),
  );
  return (record, cells, at) => {
    const name = record.keyEnd - record.keyStart;
    if (name <= CUTS[0] + KEPT_TEXT) return;
    // The value and the expiry only matter where they lie in one allocation with the name.
    const holds = sharesAllocation && record.cost.encoding === 'embstr' ? record.length : Holds.POINTER;
    const expires = sharesAllocation && record.expiresAt !== null;
    const place = name + REMEMBERED_NAMES * (2 * (holds - Holds.POINTER) + Number(expires));
    const isCommon = name < REMEMBERED_NAMES && place < remembered.length;
    const savings = (isCommon && remembered[place]) || savingsFor(meter, name, holds, expires);
    if (isCommon) remembered[place] = savings;
    for (let cut = 0; cut < savings.length; cut++) cells[at + cut] += savings[cut];
  };
}

function adviceFor(row: PatternRow): Advice[] {
  const fixed = fixedLengthOf(row) ?? 0;
  const cut = CUTS.findLast((each) => each + KEPT_TEXT <= fixed);
  if (cut === undefined) return [];
  const { pattern, keys, extra } = row;
  const finding = `Each name repeats the same ${fixed} bytes.`;
  const action = `Shorten that text by ${cut} bytes.`;
  return [{ kind: 'long-names', pattern, keys, saves: extra[columnOf(cut)] ?? 0, finding, action }];
}

export const NAME_ADVISER: Adviser = {
  columns: CUTS.map(columnOf),
  watch,
  advise: ({ patterns }) => patterns.flatMap(adviceFor),
};
