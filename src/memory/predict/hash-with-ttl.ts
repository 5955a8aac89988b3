/** What a hash with field TTLs costs on a target. One that has no field TTLs holds it as a plain hash. */
import { meterExpiringField, meterExpiringPackHeader, NEVER, newExpiryIndex } from '../field-expiry.js';
import { meterField } from '../hash.js';
import { Meter } from '../meter.js';
import { meterPack } from '../pack.js';
import type { History, ValueShape } from '../shape.js';
import { SMALLEST_DICT } from '../table.js';
import { meterHash } from './collections.js';
import { meterMembers } from './members.js';
import { PackForecast } from './pack-forecast.js';
import { table } from './table-forecast.js';

const pack = new PackForecast();

function meterExpiringPack(meter: Meter, { elements, fieldExpiry }: ValueShape): void {
  pack.begin(meter.profile);
  for (let at = 0; at < elements.count; at++) pack.add(elements.lengths[at], elements.integers[at]);
  meter.encoding = 'listpackex';
  meterExpiringPackHeader(meter);
  meterPack(meter, 'listpack', pack.size + fieldExpiry.packedBytes, pack.payload);
}

/** How many fields go into a `listpackex` before it is converted, if it is. Null if the hash starts as a table. */
function packedFields(meter: Meter, shape: ValueShape, history: History): number | null {
  const { hashMaxEntries, hashMaxValue } = meter.target.settings;
  if (meter.profile.fieldExpiry === 'vset') return null;
  if (history === 'loaded' && shape.fieldExpiry.stored === 'pack') return shape.length;
  return shape.length > hashMaxEntries ? null : shape.elements.firstLongerThan(hashMaxValue) >> 1;
}

function forecastTable({ profile }: Meter, length: number, packed: number | null, history: History): void {
  table.begin(profile);
  if (history === 'afresh') table.settled(length);
  else if (profile.fieldExpiry === 'vset') table.reserve(length).add(length);
  // Redis makes no room in advance for a large hash with TTLs.
  else if (packed === null) table.reserve(0).add(length);
  else {
    table.reserve(packed).add(packed);
    const room = profile.loadPresizesHash === 'all' ? length : length - packed - 1;
    if (room > SMALLEST_DICT) table.reserve(room);
    table.add(length - packed);
  }
}

/** The first `packed` fields reach the index from a pack, which has sorted them. */
function meterIndex(meter: Meter, { fieldExpiry }: ValueShape, packed: number): void {
  const { times, expiring } = fieldExpiry;
  const ordered = [...times.slice(0, packed).sort((a, b) => a - b || 0), ...times.slice(packed)];
  const kept = ordered.filter((time) => time !== NEVER);
  const index = newExpiryIndex(meter.profile);
  for (const time of kept) index.add(time);
  if (kept.length === expiring) {
    index.measure(meter);
    return;
  }
  const sample = new Meter(meter.target);
  index.measure(sample);
  const scale = expiring / Math.max(kept.length, 1);
  meter.allocated += sample.allocated * scale;
  meter.rounding += sample.rounding * scale;
  meter.reported += sample.reported * scale;
  meter.exact = false;
}

export function meterHashWithTtl(meter: Meter, shape: ValueShape, history: History): void {
  const { profile, target } = meter;
  const { fieldExpiry, length } = shape;
  // What expired fields leave behind depends on when the server gets round to them.
  if (fieldExpiry.expired > 0) meter.exact = false;
  const keepsEncoding = profile.fieldExpiry === 'ebuckets' && history === 'loaded';
  if (profile.fieldExpiry === 'none' || (fieldExpiry.expiring === 0 && !keepsEncoding)) {
    meterHash(meter, shape, history);
    return;
  }
  const packed = packedFields(meter, shape, history);
  if (packed === length && length <= target.settings.hashMaxEntries) {
    meterExpiringPack(meter, shape);
    return;
  }
  meter.encoding = 'hashtable';
  if (shape.overflow !== null) meter.absorb(shape.overflow.membersFor({ target, history }));
  meterMembers(meter, 'hash', shape.elements, history, 0);
  // Every field has been listed as a plain one, so those with a TTL are exchanged.
  fieldExpiry.visitLengths((field, value, count) => {
    meterField(meter, field, 'text', value, 'text', -count);
    meterExpiringField(meter, field, value, count);
  });
  forecastTable(meter, length, packed, history);
  table.measure(meter, 'hash', profile.fieldExpiryHeaderBytes);
  meterIndex(meter, shape, packed ?? 0);
}
