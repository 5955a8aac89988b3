/** The allocations of strings: a bare SDS, and the object that wraps one. */
import { newSdsHeader, SdsHeader, sdsLargestCapacity } from '../encodings/sds.js';
import type { Profile } from '../target/profile.js';
import type { Target } from '../target/target.js';
import type { Meter } from './meter.js';

export const POINTER_BYTES = 8;
/** `robj`: type, encoding, clock and reference count in 8 bytes, and a pointer. */
export const OBJECT_BYTES = 16;
export const SHARED_INTEGERS = 10000;

/** Whether the target's eviction policy needs an object header for each key. */
function tracksAccess({ settings }: Target): boolean {
  return settings.maxmemory > 0 && /-l[rf][um]$/.test(settings.maxmemoryPolicy);
}

/** Whether small integers point to the shared objects, after a write or after a load. */
export function sharesIntegers(target: Target, loading: boolean): boolean {
  const rule = target.profile.sharedIntegers;
  return rule !== 'never' && ((loading && rule === 'unless-evicting-after-load') || !tracksAccess(target));
}

export const isSharable = (integer: number): boolean => integer >= 0 && integer < SHARED_INTEGERS;

/** The SDS inside an `embstr` or a hash entry, which has the same header at every length. */
export function embeddedSdsBytes(profile: Profile, length: number): number {
  return (profile.sdsHeader === 'len-and-free' ? SdsHeader.LEGACY : SdsHeader.TYPE_8) + length + 1;
}

/** Lists an SDS with the given header and `alloc`, and returns what `MEMORY USAGE` counts for it. */
export function meterSds(
  meter: Meter,
  name: string,
  header: number,
  length: number,
  capacity: number,
  count: number,
): number {
  const recorded = header + capacity + 1;
  const needed = header + length + 1;
  // Capacity that is only the allocator's rounding was never asked for.
  const grown =
    capacity > length && (!meter.profile.sdsKeepsRounding || recorded > meter.target.allocator.usable(needed));
  const allocated = meter.allocate(name, grown ? recorded : needed, length, grown ? capacity - length : 0, count);
  return (meter.usage.sds === 'allocated' ? allocated : recorded) * count;
}

/** Lists an SDS that was made at its full length, and returns what `MEMORY USAGE` counts for it. */
export function meterNewSds(meter: Meter, name: string, length: number, count: number): number {
  const { profile } = meter;
  const header = newSdsHeader(profile.sdsHeader, length);
  const allocated = meter.allocate(name, header + length + 1, length, 0, count);
  if (meter.usage.sds === 'allocated') return allocated * count;
  if (!profile.sdsKeepsRounding || header === SdsHeader.TYPE_5) return (header + length + 1) * count;
  const widens = profile.sdsHeader === 'by-allocation';
  return (widens ? allocated : Math.min(allocated, header + sdsLargestCapacity(header) + 1)) * count;
}

/** How an element is held where elements are objects. Elsewhere it makes no difference. */
export type ElementForm = 'text' | 'integer' | 'shared';

export function elementForm(integer: number, sharing: boolean): ElementForm {
  return Number.isNaN(integer) ? 'text' : sharing && isSharable(integer) ? 'shared' : 'integer';
}

/** Whether a load reads this integer as text, since a dump has no form for it, and then leaves it in that `embstr`. */
export const loadsIntoEmbstr = (profile: Profile, integer: number): boolean =>
  profile.integersKeepEmbstr && !Number.isNaN(integer) && (integer | 0) !== integer;

/** Lists a field, value, member or element of an expanded collection. */
export function meterElement(meter: Meter, name: string, length: number, form: ElementForm, count: number): void {
  const { profile } = meter;
  if (!profile.elementsAreObjects) meter.sampled += meterNewSds(meter, name, length, count);
  else if (form === 'integer') meter.allocate('robj', OBJECT_BYTES, POINTER_BYTES, 0, count);
  else if (form === 'shared') return;
  else if (length <= profile.embstrLimit)
    meter.allocate('embstr', OBJECT_BYTES + embeddedSdsBytes(profile, length), length, 0, count);
  else {
    meter.allocate('robj', OBJECT_BYTES, 0, 0, count);
    meterNewSds(meter, name, length, count);
  }
}
