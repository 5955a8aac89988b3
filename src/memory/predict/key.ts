/** What a key costs on a target, from the shape of its value. */
import type { Target } from '../../target/target.js';
import { meterArray } from '../array-shape.js';
import { Holds, meterKey, startsWithExpirySlot, staysEmbedded } from '../key.js';
import type { Meter } from '../meter.js';
import { meterPack } from '../pack.js';
import { unwrapsNode } from '../quicklist-rules.js';
import type { History, ValueShape } from '../shape.js';
import { meterStream } from '../stream-shape.js';
import { isSharable, loadsIntoEmbstr, meterNewSds, POINTER_BYTES, sharesIntegers } from '../string.js';
import { meterHash, meterSet, meterZset } from './collections.js';
import { meterHashWithTtl } from './hash-with-ttl.js';
import { ListForecast } from './list-forecast.js';
import { loadsBlob } from './pack-forecast.js';

/** A pointer to the module's type, and one to its value. */
const MODULE_VALUE_BYTES = 2 * POINTER_BYTES;

const list = new ListForecast();

/** Why the target cannot hold the value, or null if it can. */
export function whyLeftOut({ profile }: Target, { type }: Pick<ValueShape, 'type'>): string | null {
  const lacking =
    (type === 'stream' && profile.streamRdbType === null) ||
    (type === 'array' && !profile.arrays) ||
    (type === 'module' && !profile.modules);
  return lacking ? `${profile.name} has no ${type}s` : null;
}

function isEmbedded(target: Target, nameLength: number, length: number, expires: boolean): boolean {
  const { profile } = target;
  if (length > profile.embstrLimit) return false;
  if (!expires || !profile.loadAddsExpiryLater) return staysEmbedded(profile, nameLength, length, expires);
  if (!staysEmbedded(profile, nameLength, length, false)) return false;
  return staysEmbedded(profile, nameLength, length, true) || startsWithExpirySlot(target, nameLength, length);
}

/** Lists what a string's object points to, and returns what the object holds. */
function meterString(meter: Meter, shape: ValueShape, nameLength: number, expires: boolean, history: History): number {
  if (!Number.isNaN(shape.integer)) {
    meter.encoding = 'int';
    if (loadsIntoEmbstr(meter.profile, shape.integer)) return shape.length;
    const shared = isSharable(shape.integer) && sharesIntegers(meter.target, history === 'loaded');
    return shared ? Holds.SHARED_INTEGER : Holds.INTEGER;
  }
  if (isEmbedded(meter.target, nameLength, shape.length, expires)) {
    meter.encoding = 'embstr';
    return shape.length;
  }
  meter.encoding = 'raw';
  meter.reported += meterNewSds(meter, 'value', shape.length, 1);
  return Holds.POINTER;
}

/** The commonest list is one small listpack that the target keeps as it is, whichever way it gets there. */
function meterShortList(meter: Meter, { stored, nodes, overflow }: ValueShape): boolean {
  if (stored !== 'listpack-nodes' || nodes.count !== 1 || overflow !== null) return false;
  const { kind, size, entries, payload } = nodes.pieces[0];
  const isBare = kind === 'listpack' && meter.profile.list === 'listpack-then-quicklist';
  if (!isBare || !unwrapsNode(meter.target.settings.listMaxSize, size, entries, false)) return false;
  meter.encoding = 'listpack';
  meterPack(meter, 'listpack', size, payload);
  return true;
}

function meterList(meter: Meter, shape: ValueShape, history: History): void {
  if (meterShortList(meter, shape)) return;
  const { target } = meter;
  (shape.overflow?.listFor({ target, history }) ?? list.begin(target, shape, history)).measure(meter);
}

/** Only the module knows its value's layout, so its serialized size stands in. */
export function meterModule(meter: Meter, length: number): void {
  meter.encoding = 'raw';
  meter.reported += meter.allocate('moduleValue', MODULE_VALUE_BYTES, 0, 0, 1);
  meter.reported += meter.allocate('module data', length, length, 0, 1);
  meter.exact = false;
}

/** Whether writing the value afresh is sure to give what a load has just given on this meter. */
export function isSameAfresh({ encoding, profile, target }: Meter, shape: ValueShape): boolean {
  if (encoding === 'intset')
    return shape.stored !== 'intset' || shape.blobPayload === shape.length * shape.narrowestWidth;
  if (encoding !== profile.pack || shape.fieldExpiry.stored !== null) return false;
  const { hashMaxValue, zsetMaxValue } = target.settings;
  if (shape.type === 'hash') return shape.largestElement <= hashMaxValue;
  if (shape.type !== 'zset') return shape.type === 'list' && shape.stored === 'listpack-nodes';
  const writesScoresAlike =
    !loadsBlob(profile, shape, 'loaded') || (shape.stored === encoding && shape.scoreFormat === profile.scoreFormat);
  return writesScoresAlike && shape.largestElement <= zsetMaxValue;
}

/** Sizes a whole key, from `meter.reset()` to `meter.finish()`. The target must be able to hold it. */
export function meterShape(
  meter: Meter,
  shape: ValueShape,
  nameLength: number,
  expires: boolean,
  history: History,
): void {
  meter.reset();
  const { type } = shape;
  let holds: number = Holds.POINTER;
  if (type === 'string') holds = meterString(meter, shape, nameLength, expires, history);
  else if (shape.fieldExpiry.stored !== null) meterHashWithTtl(meter, shape, history);
  else if (type === 'hash') meterHash(meter, shape, history);
  else if (type === 'set') meterSet(meter, shape, history);
  else if (type === 'zset') meterZset(meter, shape, history);
  else if (type === 'list') meterList(meter, shape, history);
  else if (type === 'stream') meterStream(meter, shape.stream);
  else if (type === 'array') meterArray(meter, shape.array);
  else meterModule(meter, shape.length);
  meterKey(meter, nameLength, holds, expires, false);
  meter.finish();
}
