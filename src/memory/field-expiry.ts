/**
 * What TTLs on its fields add to a hash.
 *
 *     Redis, packed     | listpackEx | ─► | field | value | TTL | field | value | TTL | … |     a TTL of 0 is none
 *     Redis, expanded   | dict | ExpireMeta | ebuckets |,   and  | ExpireMeta | field … |  for each field with a TTL
 *     Valkey            | hashtable | vset |,               and  | expiry | field … |      never packed
 */
import type { Profile } from '../target/profile.js';
import { ExpiryBuckets } from './field-expiry-buckets.js';
import { VolatileSet } from './field-expiry-vset.js';
import { meterEntry, mstrHeaderBytes } from './hash.js';
import type { Meter } from './meter.js';
import { meterPack } from './pack.js';
import { meterElement } from './string.js';

/** The time of a field without a TTL. */
export const NEVER = Number.POSITIVE_INFINITY;
/** How a `listpackex` says the same. */
export const NO_PACKED_TTL = 0;
/** Redis keeps a field's time in 48 bits. */
export const LATEST_BUCKET_TIME = 2 ** 48 - 1;
/** Valkey takes 63 bits. A time beyond this one, some 280,000 years away, is held as this one. */
export const LATEST_FIELD_TIME = 2 ** 53 - 2 ** 14;

/** A time, flags, and the link to the next field. */
const EXPIRE_META_BYTES = 16;
const TIME_BYTES = 8;
/** The flags that say which metadata an `mstr` has. */
export const MSTR_FLAG_BYTES = 2;

/** The structure that orders the TTLs of an expanded hash. What it allocates depends on the times alone. */
export interface ExpiryIndex {
  /** Returns a ticket that tells this field from others with the same time. */
  add(time: number): number;
  remove(time: number, ticket: number): void;
  /** Changes a field's time, and returns its new ticket. */
  move(from: number, to: number, ticket: number): number;
  measure(meter: Meter): void;
}

export function newExpiryIndex(profile: Profile): ExpiryIndex {
  return profile.fieldExpiry === 'vset' ? new VolatileSet(profile) : new ExpiryBuckets();
}

/** The room in front of a field for its TTL. */
export const expirySlotBytes = (profile: Profile): number =>
  profile.fieldExpiry === 'vset' ? TIME_BYTES : EXPIRE_META_BYTES;

/** Lists `count` fields that have room for a TTL and their values, given by their lengths. */
export function meterExpiringField(meter: Meter, field: number, value: number, count: number): void {
  const slot = expirySlotBytes(meter.profile);
  if (meter.profile.hashEntry === 'entry') {
    meterEntry(meter, field, value, slot, count);
    return;
  }
  const requested = slot + MSTR_FLAG_BYTES + mstrHeaderBytes(field) + field + 1;
  meter.sampled += meter.allocate('field', requested, field, 0, count) * count;
  meterElement(meter, 'value', value, 'text', count);
}

/** Lists the struct that stands between the object and the listpack of a `listpackex`. */
export function meterExpiringPackHeader(meter: Meter): void {
  meterPack(meter, 'listpackEx', meter.profile.fieldExpiryHeaderBytes, 0);
}
