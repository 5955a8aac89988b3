/** The encoding and the allocations that a hash, a set or a sorted set gets on a target. */
import { intsetBytes, intsetWidthFor } from '../../encodings/intset.js';
import { LISTPACK_EMPTY, listpackIntegerSize } from '../../encodings/listpack.js';
import type { Elements } from '../elements.js';
import type { Meter } from '../meter.js';
import { meterPack } from '../pack.js';
import type { History, ValueShape } from '../shape.js';
import { SMALLEST_DICT } from '../table.js';
import { meterSkiplistFrame } from '../zset.js';
import { meterMembers } from './members.js';
import { loadsBlob, meterPacked } from './pack-forecast.js';
import { table } from './table-forecast.js';

/** Where elements are objects, a load does not measure those that it holds as integers: 32 bits, or 64 for members. */
const HASH_INTEGERS = 2 ** 31;
const ZSET_INTEGERS = Number.POSITIVE_INFINITY;

/** Lists the table that has just been forecast, and all that it points to. `converted` elements were packed first. */
function meterExpanded(
  meter: Meter,
  shape: ValueShape,
  use: 'hash' | 'set' | 'zset',
  history: History,
  converted = 0,
): void {
  meter.encoding = use === 'zset' ? 'skiplist' : 'hashtable';
  if (use === 'zset') meterSkiplistFrame(meter);
  if (shape.overflow !== null) meter.absorb(shape.overflow.membersFor({ target: meter.target, history }));
  meterMembers(meter, use, shape.elements, history, shape.stored === 'elements' ? converted : Number.POSITIVE_INFINITY);
  table.measure(meter, use);
}

function meterSettled(meter: Meter, shape: ValueShape, use: 'hash' | 'set' | 'zset', history: History): void {
  table.begin(meter.profile).settled(shape.length);
  meterExpanded(meter, shape, use, history);
}

/** Starts the table that a pack of `count` entries is converted to. */
function convert(meter: Meter, count: number, presized: boolean): void {
  table.begin(meter.profile);
  if (presized) table.reserve(count);
  table.add(count);
}

/** How many fields or members a load puts into a pack before one is too long. */
function packedBeforeLong(meter: Meter, shape: ValueShape, limit: number, integers: number): number {
  if (shape.largestElement <= limit) return shape.length;
  const exempt = meter.profile.elementsAreObjects && shape.stored === 'elements' ? integers : 0;
  return Math.floor(shape.elements.firstLongerThan(limit, exempt) / (shape.type === 'hash' ? 2 : 1));
}

export function meterHash(meter: Meter, shape: ValueShape, history: History): void {
  const { profile, target } = meter;
  const { hashMaxEntries, hashMaxValue } = target.settings;
  const { length, stored } = shape;
  const few = length <= hashMaxEntries;
  if (history === 'loaded' && stored === 'elements') {
    const packed = few ? packedBeforeLong(meter, shape, hashMaxValue, HASH_INTEGERS) : 0;
    if (packed === length && meterPacked(meter, shape, history)) return;
    const converting = few ? Math.min(packed + 1, length) : 0;
    forecastLoadedHash(meter, length, converting);
    meterExpanded(meter, shape, 'hash', history, 2 * converting);
    return;
  }
  const asBlob = loadsBlob(profile, shape, history);
  if (few && (asBlob || shape.largestElement <= hashMaxValue) && meterPacked(meter, shape, history)) return;
  if (asBlob || (history === 'loaded' && stored === 'zipmap')) {
    convert(meter, length, profile.presizesConvertedHash);
    meterExpanded(meter, shape, 'hash', history);
  } else meterSettled(meter, shape, 'hash', history);
}

/** A load converts a hash at field number `converting`, or at 0 if it has too many, and then makes room. */
function forecastLoadedHash(meter: Meter, length: number, converting: number): void {
  const { loadPresizesHash, presizesConvertedHash } = meter.profile;
  convert(meter, Math.max(converting - 1, 0), presizesConvertedHash);
  table.add(Math.min(converting, 1));
  const room = loadPresizesHash === 'all' ? length : length - converting;
  if (loadPresizesHash !== 'never' && room > SMALLEST_DICT) table.reserve(room);
  table.add(length - converting);
}

export function meterZset(meter: Meter, shape: ValueShape, history: History): void {
  const { profile, target } = meter;
  const { zsetMaxEntries, zsetMaxValue } = target.settings;
  const { length } = shape;
  const asBlob = loadsBlob(profile, shape, history);
  const exempt = history === 'loaded' ? ZSET_INTEGERS : 0;
  const fits = length <= zsetMaxEntries && (asBlob || packedBeforeLong(meter, shape, zsetMaxValue, exempt) === length);
  if (fits && meterPacked(meter, shape, history)) return;
  if (asBlob || (history === 'loaded' && shape.stored === 'elements')) {
    convert(meter, length, asBlob ? profile.presizesConvertedZset : profile.loadPresizesZset);
    meterExpanded(meter, shape, 'zset', history);
  } else meterSettled(meter, shape, 'zset', history);
}

function meterIntset(meter: Meter, size: number, payload: number): void {
  meter.encoding = 'intset';
  meterPack(meter, 'intset', size, payload);
}

/** The greatest `sizeOf` among the first `count` elements, which are integers. */
function widest({ integers }: Elements, count: number, sizeOf: (integer: number) => number): number {
  let width = 0;
  for (let index = 0; index < count; index++) width = Math.max(width, sizeOf(integers[index]));
  return width;
}

function meterNewIntset(meter: Meter, elements: Elements): void {
  const width = widest(elements, elements.count, intsetWidthFor);
  meterIntset(meter, intsetBytes(elements.count, width), elements.count * width);
}

function fitsSetPack({ profile, target }: Meter, shape: ValueShape): boolean {
  const { setMaxEntries, setMaxValue } = target.settings;
  return profile.packsSets && shape.length <= setMaxEntries && shape.largestElement <= setMaxValue;
}

function meterSetFromElements(meter: Meter, shape: ValueShape): void {
  const { length, elements } = shape;
  const leadingIntegers = length <= meter.target.settings.setMaxIntsetEntries ? elements.firstText() : -1;
  if (leadingIntegers === length) {
    meterNewIntset(meter, elements);
    return;
  }
  if (leadingIntegers >= 0 && fitsSetPack(meter, shape)) {
    // The listpack starts with room for the integers so far, as if each were the widest.
    const reserved = LISTPACK_EMPTY + leadingIntegers * widest(elements, leadingIntegers, listpackIntegerSize);
    if (meterPacked(meter, shape, 'loaded', reserved)) return;
  }
  const converted = meter.profile.presizesSpoiledSet ? 0 : Math.max(leadingIntegers, 0);
  convert(meter, converted, true);
  table.reserve(length).add(length - converted);
  meterExpanded(meter, shape, 'set', 'loaded', converted);
}

function meterSetAfresh(meter: Meter, shape: ValueShape, history: History): void {
  const onlyIntegers = shape.overflow === null && shape.elements.firstText() === shape.length;
  if (onlyIntegers && shape.length <= meter.target.settings.setMaxIntsetEntries) meterNewIntset(meter, shape.elements);
  else if (onlyIntegers || !fitsSetPack(meter, shape) || !meterPacked(meter, shape, 'afresh')) {
    meterSettled(meter, shape, 'set', history);
  }
}

export function meterSet(meter: Meter, shape: ValueShape, history: History): void {
  const { length, stored } = shape;
  const { setMaxIntsetEntries, setMaxEntries } = meter.target.settings;
  if (history === 'afresh' || (stored === 'listpack' && !meter.profile.packsSets))
    meterSetAfresh(meter, shape, history);
  else if (stored === 'elements') meterSetFromElements(meter, shape);
  else if (stored === 'intset' && length <= setMaxIntsetEntries) meterIntset(meter, shape.blobBytes, shape.blobPayload);
  else if (stored === 'intset' || length > setMaxEntries || !meterPacked(meter, shape, history)) {
    convert(meter, length, true);
    meterExpanded(meter, shape, 'set', history);
  }
}
