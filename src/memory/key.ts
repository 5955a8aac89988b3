/**
 * What a key costs besides its value: its name, its entry in the keyspace, its expiry and the value's object header.
 *
 *     dictEntry       entry ─► name (SDS), robj            a second entry for an expiry
 *     embeddedEntry   entry with the name inside ─► robj   a second entry for an expiry
 *     kvobj           | robj | expiry | 1 | name (SDS) | value (SDS), if short |     the tables point straight at it
 */
import { newSdsHeader, SdsHeader, sdsHeaderFor } from '../encodings/sds.js';
import type { Profile } from '../target/profile.js';
import type { Target } from '../target/target.js';
import type { Meter } from './meter.js';
import { embeddedSdsBytes, meterNewSds, OBJECT_BYTES, POINTER_BYTES } from './string.js';
import { DICT_ENTRY_BYTES } from './table.js';

/** What a key's object holds, where that is not the length of an embedded string. */
export const Holds = { POINTER: -1, INTEGER: -2, SHARED_INTEGER: -3 } as const;

export const EXPIRY_BYTES = 8;
/** A name this long always gets a slot for an expiry, so that adding one never copies it. */
const NAME_WITH_EXPIRY_SLOT = 128;
/** The byte that says how long the name's SDS header is. */
const NAME_PREFIX = 1;
/** An embedded entry has a value and a next pointer, but none to its name. */
const EMBEDDED_ENTRY_BYTES = 2 * POINTER_BYTES;
/** The links to the previous and the next key of the slot. */
const SLOT_LINK_BYTES = 2 * POINTER_BYTES;
/** What the oldest `MEMORY USAGE` adds to the length of an `embstr`. */
const EMBSTR_GUESS = 2;

const embeddedNameBytes = (profile: Profile, length: number): number =>
  NAME_PREFIX + sdsHeaderFor(profile.sdsHeader, length) + length + 1;

/** The bytes that a `kvobj` asks for. `holds` is one of `Holds`, or the length of an embedded string. */
export function kvobjBytes(profile: Profile, nameLength: number, holds: number, expirySlot: boolean): number {
  const frame = OBJECT_BYTES + (expirySlot ? EXPIRY_BYTES : 0) + embeddedNameBytes(profile, nameLength);
  if (holds < 0) return frame;
  const value = embeddedSdsBytes(profile, holds);
  return frame + (profile.kvobjReusesPointer ? Math.max(0, value - POINTER_BYTES) : value);
}

/** Whether an `embstr` stays one when it is stored under a name. Otherwise it becomes `raw`. */
export function staysEmbedded(profile: Profile, nameLength: number, length: number, withExpiry: boolean): boolean {
  if (profile.keyspaceEntry !== 'kvobj') return true;
  const header = OBJECT_BYTES - (profile.kvobjReusesPointer ? POINTER_BYTES : 0);
  const name = profile.kvobjLimitRoundsName
    ? embeddedNameBytes(profile, 0) + nameLength
    : embeddedNameBytes(profile, nameLength);
  const expiry = withExpiry && profile.kvobjLimitCountsExpiry ? EXPIRY_BYTES : 0;
  return header + name + expiry + embeddedSdsBytes(profile, length) <= profile.kvobjEmbedLimit;
}

/** Whether a `kvobj` that is made without an expiry has a slot for one. If not, adding one makes it anew. */
export function startsWithExpirySlot({ profile, allocator }: Target, nameLength: number, holds: number): boolean {
  if (holds < 0 && nameLength >= NAME_WITH_EXPIRY_SLOT) return true;
  const requested = kvobjBytes(profile, nameLength, holds, false);
  return profile.kvobjClaimsRounding && allocator.usable(requested) >= requested + EXPIRY_BYTES;
}

const payloadOf = (holds: number): number => (holds === Holds.INTEGER ? POINTER_BYTES : Math.max(holds, 0));

function meterKvobj(meter: Meter, nameLength: number, holds: number, expires: boolean, madeWithSlot: boolean): void {
  const slot = madeWithSlot || startsWithExpirySlot(meter.target, nameLength, holds);
  const requested = kvobjBytes(meter.profile, nameLength, holds, slot);
  const spare = slot && !expires ? EXPIRY_BYTES : 0;
  const allocated = meter.allocate('kvobj', requested, nameLength + payloadOf(holds), spare, 1);
  const rule = holds < 0 ? meter.usage.kvobj : meter.usage.embstr;
  // An embedded value takes the rounding as its capacity, so even a count of requests has it all.
  meter.reported += rule === 'header' ? OBJECT_BYTES : rule === 'requested' && holds < 0 ? requested : allocated;
}

function meterObject(meter: Meter, holds: number): void {
  if (holds < 0) {
    if (holds !== Holds.SHARED_INTEGER) meter.allocate('robj', OBJECT_BYTES, payloadOf(holds), 0, 1);
    meter.reported += OBJECT_BYTES;
    return;
  }
  const allocated = meter.allocate('embstr', OBJECT_BYTES + embeddedSdsBytes(meter.profile, holds), holds, 0, 1);
  if (meter.encoding === 'int') meter.reported += OBJECT_BYTES;
  else meter.reported += meter.usage.embstr === 'length' ? OBJECT_BYTES + holds + EMBSTR_GUESS : allocated;
}

function meterEntryAndName(meter: Meter, nameLength: number, fromArgument: boolean): void {
  const { profile, usage } = meter;
  if (profile.keyspaceEntry === 'embeddedEntry') {
    const header = Math.max(newSdsHeader(profile.sdsHeader, nameLength), fromArgument ? SdsHeader.TYPE_8 : 0);
    const name = NAME_PREFIX + header + nameLength + 1;
    meter.reportedLast += meter.allocate('dictEntry', EMBEDDED_ENTRY_BYTES + name, nameLength, 0, 1);
    return;
  }
  const clustered = meter.target.settings.clusterEnabled;
  const links = clustered && profile.slotIndex === 'entry-links' ? SLOT_LINK_BYTES : 0;
  meter.allocate('dictEntry', DICT_ENTRY_BYTES + links, 0, 0, 1);
  const stored = meterNewSds(meter, 'key', nameLength, 1);
  const asArgument = usage.name === 'argument' && nameLength <= profile.embstrLimit;
  meter.reportedLast += DICT_ENTRY_BYTES + (asArgument ? embeddedSdsBytes(profile, nameLength) : stored);
  if (clustered) meter.reportedLast += usage.clusterBytes;
}

/**
 * Lists a key's own allocations. `holds` is one of `Holds`, or the length of an embedded string. `expirySlot` says
 * that the object was made for an expiry, which it keeps room for after a `PERSIST`. `meter.encoding` must be set: an
 * `int` that holds a length is one that kept its `embstr`. An entry that embeds a name copies an argument's header too.
 */
export function meterKey(
  meter: Meter,
  nameLength: number,
  holds: number,
  expires: boolean,
  expirySlot: boolean,
  nameFromArgument = false,
): void {
  if (meter.profile.keyspaceEntry === 'kvobj') {
    meterKvobj(meter, nameLength, holds, expires, expires || expirySlot);
    return;
  }
  meterEntryAndName(meter, nameLength, nameFromArgument);
  if (expires) meter.allocate('expires dictEntry', DICT_ENTRY_BYTES, 0, 0, 1);
  meterObject(meter, holds);
}
