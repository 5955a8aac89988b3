/**
 * The field and the value of an expanded hash.
 *
 *     two-strings   field (SDS), value (SDS)
 *     mstr-field    field with a leaner header that has no capacity, value (SDS)
 *     entry         | field (SDS) | value (SDS) |   up to 128 bytes,   else   | pointer | field (SDS) | ─► value (SDS)
 */
import { SdsHeader, sdsHeaderFor } from '../encodings/sds.js';
import type { Profile } from '../target/profile.js';
import type { Meter } from './meter.js';
import { type ElementForm, embeddedSdsBytes, meterElement, meterNewSds, POINTER_BYTES } from './string.js';

const LARGEST_ENTRY_WITH_VALUE = 128;

/** The header of an `mstr`: one byte with the length inside, or a length of 2 or 8 bytes and one of flags. */
export const mstrHeaderBytes = (length: number): number => (length < 2 ** 5 ? 1 : length < 2 ** 16 ? 3 : 9);

/** The SDS of an entry's field. One with anything in front of it needs the spare flag bits that `sdshdr5` lacks. */
export function entryFieldBytes(profile: Profile, length: number, prefixed: boolean): number {
  const header = sdsHeaderFor(profile.sdsHeader, length);
  return (prefixed ? Math.max(header, SdsHeader.TYPE_8) : header) + length + 1;
}

export function entryEmbedsValue(profile: Profile, field: number, value: number, expiryBytes: number): boolean {
  const bytes = expiryBytes + entryFieldBytes(profile, field, expiryBytes > 0) + embeddedSdsBytes(profile, value);
  return bytes <= LARGEST_ENTRY_WITH_VALUE;
}

/** Lists entries of the `entry` layout, with `expiryBytes` in front for a field that has a TTL. */
export function meterEntry(meter: Meter, field: number, value: number, expiryBytes: number, count: number): void {
  const { profile } = meter;
  const embedded = entryEmbedsValue(profile, field, value, expiryBytes);
  const front = expiryBytes + entryFieldBytes(profile, field, expiryBytes > 0 || !embedded);
  const requested = front + (embedded ? embeddedSdsBytes(profile, value) : POINTER_BYTES);
  const allocated = meter.allocate('entry', requested, embedded ? field + value : field, 0, count);
  meter.sampled += (meter.usage.hashEntry === 'allocated' ? allocated : requested) * count;
  if (!embedded) meter.sampled += meterNewSds(meter, 'value', value, count);
}

/** Lists `count` fields without a TTL and their values, given by their lengths. */
export function meterField(
  meter: Meter,
  field: number,
  fieldForm: ElementForm,
  value: number,
  valueForm: ElementForm,
  count: number,
): void {
  const layout = meter.profile.hashEntry;
  if (layout === 'entry') {
    meterEntry(meter, field, value, 0, count);
    return;
  }
  if (layout === 'two-strings') meterElement(meter, 'field', field, fieldForm, count);
  else meter.sampled += meter.allocate('field', mstrHeaderBytes(field) + field + 1, field, 0, count) * count;
  meterElement(meter, 'value', value, valueForm, count);
}
