/**
 * Sizes a value the way the server holds it, which is not always the way a load would leave it. An encoding never goes
 * back, a string keeps the capacity it grew to, and a table may be in mid-rehash. OBJECT ENCODING tells the first, and
 * the difference between our MEMORY USAGE and the server's tells the others.
 */
import { Holds, meterKey } from '../../memory/key.js';
import { Meter } from '../../memory/meter.js';
import { meterShape } from '../../memory/predict/key.js';
import type { ValueShape } from '../../memory/shape.js';
import { meterNewSds } from '../../memory/string.js';
import { bucketBytes, bucketsFor } from '../../memory/table.js';
import type { Settings } from '../../target/settings.js';
import type { Target } from '../../target/target.js';
import { type Finding, isCompact, isMadeOfPacks, wasReadWhole } from './finding.js';
import { MOST_ELEMENTS } from './work-limits.js';

/** The `list-max-listpack-size` that stands for 64 KiB, the most there is. */
const LARGEST_NODES = -5;
/** Every size class is a multiple of this. */
const CLASS_STEP = 8;
/** A sampled MEMORY USAGE shows a larger table only if it comes this close to one, as a share of half a table. */
const TABLE_TOLERANCE = 1 / 8;
/** A table shrinks before it is this many half tables too large. */
const MOST_HALF_TABLES = 32;

const packLimits = (limit: number): Partial<Settings> => ({
  hashMaxEntries: limit,
  hashMaxValue: limit,
  setMaxEntries: limit,
  setMaxValue: limit,
  zsetMaxEntries: limit,
  zsetMaxValue: limit,
  listMaxEntries: limit,
  listMaxValue: limit,
  setMaxIntsetEntries: 0,
});

/** The target with such limits that every collection which can have the encoding gets it. */
function forcing(target: Target, encoding: string): Target {
  const changed = (settings: Partial<Settings>): Target => ({
    ...target,
    settings: { ...target.settings, ...settings },
  });
  if (encoding === 'quicklist') return { ...target, profile: { ...target.profile, list: 'quicklist' } };
  if (encoding === 'intset') return changed({ setMaxIntsetEntries: Number.MAX_SAFE_INTEGER });
  if (!isCompact(encoding)) return changed(packLimits(0));
  return changed({ ...packLimits(Number.MAX_SAFE_INTEGER), listMaxSize: LARGEST_NODES });
}

/** OBJECT's word, or else what the form of the DUMP shows. */
function encodingOf({ encoding, value }: Finding, shape: ValueShape, predicted: string): string | null {
  if (encoding !== null || typeof value !== 'string' || shape.type === 'string') return encoding;
  if (isMadeOfPacks(shape.type) || shape.type === 'array') return predicted;
  if (shape.stored === 'elements') return shape.type === 'zset' ? 'skiplist' : 'hashtable';
  return isCompact(predicted) ? predicted : shape.stored;
}

function grow(meter: Meter, bytes: number): void {
  const spare = meter.encoding === 'skiplist' ? 0 : Math.max(bytes, -meter.spare);
  meter.allocated += bytes;
  meter.spare += spare;
  meter.headers += bytes - spare;
}

export class StoredSizer {
  private readonly meter: Meter;
  private readonly objectMeter: Meter;
  private readonly forced = new Map<string, Meter>();

  constructor(private readonly target: Target) {
    this.meter = new Meter(target);
    this.objectMeter = new Meter(target);
  }

  /** The result is good until the next call. */
  size(finding: Finding, shape: ValueShape, expires: boolean): Meter {
    const nameLength = finding.glance.key.length;
    // Elements that were read one by one show nothing of the layout, so no load is replayed on them.
    const afresh = shape.type === 'string' || (typeof finding.value !== 'string' && shape.type !== 'stream');
    const history = afresh ? 'afresh' : 'loaded';
    let meter = this.meter;
    meterShape(meter, shape, nameLength, expires, history);
    const encoding = encodingOf(finding, shape, meter.encoding);
    if (encoding !== null && encoding !== meter.encoding) {
      if (shape.type === 'string') this.meterString(encoding, shape.length, nameLength, expires);
      else if (shape.overflow === null) {
        meter = this.meterFor(encoding);
        meterShape(meter, shape, nameLength, expires, history);
      }
    }
    meter.exact &&= encoding === meter.encoding && wasReadWhole(finding);
    // There, whether an integer was written or loaded decides its allocation, and nothing shows which it was.
    meter.exact &&= !(encoding === 'int' && this.target.profile.integersKeepEmbstr);
    meter.encoding = encoding ?? meter.encoding;
    meter.exact &&= expires || !this.mayHideExpirySlot(meter, finding, shape);
    if (finding.usage !== null && meter.memoryUsage !== null) this.reconcile(meter, finding, shape);
    else meter.exact &&= isCompact(encoding) || encoding === 'int' || encoding === 'embstr';
    return meter;
  }

  /** An object that holds its own expiry keeps the room after a PERSIST, and not every MEMORY USAGE counts that room. */
  private mayHideExpirySlot(sized: Meter, { glance, usage }: Finding, { length }: ValueShape): boolean {
    if (this.target.profile.keyspaceEntry !== 'kvobj') return false;
    const holds = sized.encoding === 'embstr' ? length : Holds.POINTER;
    const [without, within] = [false, true].map((hasSlot) => {
      const { objectMeter: meter } = this;
      meter.reset();
      meterKey(meter, glance.key.length, holds, false, hasSlot);
      return { allocated: meter.allocated, reported: meter.reported };
    });
    const shown = usage === null ? 0 : within.reported - without.reported;
    const isRuledOut = shown > 0 && usage === sized.memoryUsage;
    return !isRuledOut && shown !== within.allocated - without.allocated;
  }

  private meterFor(encoding: string): Meter {
    const meter = this.forced.get(encoding) ?? new Meter(forcing(this.target, encoding));
    this.forced.set(encoding, meter);
    return meter;
  }

  private meterString(encoding: string, length: number, nameLength: number, expires: boolean): void {
    const { meter } = this;
    meter.reset();
    meter.encoding = encoding;
    if (encoding === 'raw') meter.reported += meterNewSds(meter, 'value', length, 1);
    meterKey(meter, nameLength, encoding === 'raw' ? Holds.POINTER : length, expires, false);
    meter.finish();
  }

  private reconcile(meter: Meter, finding: Finding, { type, length }: ValueShape): void {
    const { allocator, profile } = this.target;
    const { usage: rules, encoding } = meter;
    const excess = (finding.usage as number) - (meter.memoryUsage as number);
    const dumped = typeof finding.value === 'string';
    const inTable = encoding === 'hashtable' || encoding === 'skiplist';
    if (inTable && length > MOST_ELEMENTS) {
      // The server has sampled fewer elements than we have read. Only it knows the table, though.
      const half = (bucketsFor(profile, length) * bucketBytes(profile)) / 2;
      const halves = Math.round(excess / half);
      const shown = halves > 0 && halves <= MOST_HALF_TABLES && Math.abs(excess / half - halves) < TABLE_TOLERANCE;
      grow(meter, shown ? halves * half : 0);
      meter.memoryUsage = (meter.memoryUsage as number) + (shown ? halves * half : 0);
      meter.exact = false;
      return;
    }
    meter.memoryUsage = finding.usage;
    // A stream's last node may have room that the oldest rules do not count, and its trees are counted far too high.
    if (type === 'stream') meter.exact &&= dumped && rules.pack === 'allocated';
    if (excess === 0 || (type === 'stream' && !dumped)) return;
    if (encoding === 'raw' && rules.sds === 'capacity') {
      const counted = meterNewSds(new Meter(this.target), 'value', length, 1);
      grow(meter, allocator.usable(counted + excess) - allocator.usable(counted));
      return;
    }
    const bytes = Math.round(excess / CLASS_STEP) * CLASS_STEP;
    grow(meter, bytes);
    const countsAllocations = isCompact(encoding) ? rules.pack === 'allocated' : rules.sds === 'allocated';
    meter.exact &&= bytes === 0 || (countsAllocations && !isMadeOfPacks(type));
  }
}
