/** Hashes as a load builds them. A type that the target cannot read is loaded as if it had dumped the same fields. */
import { NONE, PACK_SAFE_BYTES } from '../../encodings/pack.js';
import { walkZipmap } from '../../encodings/zipmap.js';
import { LATEST_BUCKET_TIME, NEVER } from '../../memory/field-expiry.js';
import { SMALLEST_DICT } from '../../memory/table.js';
import { RdbType } from '../../rdb/format.js';
import type { RdbInput } from '../../rdb/input.js';
import { checkedTime, FieldTimes } from '../../rdb/values/field-times.js';
import type { Loader, LoaderSet } from '../loader.js';
import type { Runtime } from '../runtime.js';
import { HashValue } from '../values/hash.js';
import { ExpiringPackedFields, PackedFields } from '../values/hash-pack.js';
import { TableFields } from '../values/hash-table.js';
import { readPack, reserveTable } from './keyed.js';

type Field = readonly [field: string, value: string, expiresAt: number];

const TWICE = 'a hash has the same field twice';

/** The entries that a table is sized for once `remaining` of `count` fields are still to be read. Zero for no room. */
function roomFor({ profile }: Runtime, count: number, remaining: number): number {
  const room = profile.loadPresizesHash === 'never' ? 0 : profile.loadPresizesHash === 'all' ? count : remaining;
  return profile.table === 'dict' && room <= SMALLEST_DICT ? 0 : room;
}

/** Fills the pack until a field is too long for it. Returns how many fields that has taken. */
function fillPack(input: RdbInput, runtime: Runtime, hash: HashValue, count: number, next: () => Field): number {
  const packed = hash.fields as PackedFields;
  const seen = new Set<string>();
  while (seen.size < count) {
    const [field, value, expiresAt] = next();
    if (seen.has(field)) input.fail(TWICE);
    seen.add(field);
    const longest = Math.max(field.length, value.length);
    const fits = longest <= runtime.settings.hashMaxValue && packed.pack.size + 2 * longest <= PACK_SAFE_BYTES;
    if (fits || runtime.profile.loadPacksLongPair) packed.append(field, value, expiresAt);
    if (fits) continue;
    const expanded = hash.expand(runtime, null);
    const room = roomFor(runtime, count, count - seen.size);
    const roomFirst = packed instanceof ExpiringPackedFields;
    if (roomFirst && room > 0) expanded.table.expand(room);
    if (!runtime.profile.loadPacksLongPair) expanded.append(field, value, expiresAt, 'load');
    if (!roomFirst && room > 0) expanded.table.expand(room);
    break;
  }
  return seen.size;
}

function build(
  input: RdbInput,
  runtime: Runtime,
  count: number,
  withTtls: boolean,
  source: () => Field,
): HashValue | null {
  if (count === 0) return null;
  const { fieldExpiry } = runtime.profile;
  const expiring = withTtls && fieldExpiry !== 'none';
  const latest = fieldExpiry === 'ebuckets' ? LATEST_BUCKET_TIME : NEVER;
  let next = (): Field => {
    const [field, value, time] = source();
    return [field, value, expiring && time !== NEVER ? Math.min(time, latest) : NEVER];
  };
  const hash = HashValue.empty(runtime);
  if (count > runtime.settings.hashMaxEntries) hash.expand(runtime, null);
  if (expiring) hash.allowTtls(runtime, null);
  let done = 0;
  if (hash.fields instanceof PackedFields) done = fillPack(input, runtime, hash, count, next);
  // Redis makes no room in advance for a large hash with TTLs.
  else if (!expiring || fieldExpiry === 'vset')
    next = reserveTable(hash.fields.table, roomFor(runtime, count, count), next);
  const { fields } = hash;
  if (fields instanceof ExpiringPackedFields) fields.filedAt = fields.earliest;
  if (fields instanceof TableFields)
    for (; done < count; done++) if (!fields.append(...next(), 'load')) input.fail(TWICE);
  return hash;
}

const loadExpanded: Loader = (input, runtime, rdbType) => {
  const times = new FieldTimes(input, rdbType);
  return build(input, runtime, times.count, rdbType !== RdbType.HASH, () => {
    times.open();
    return [input.latin1(), input.latin1(), times.close()];
  });
};

/** A stored pack is converted for its number of fields alone, never for their lengths. */
function limited(runtime: Runtime, fields: PackedFields, tooLong = false): HashValue | null {
  const hash = new HashValue(fields);
  if (tooLong || fields.length > runtime.settings.hashMaxEntries) hash.expand(runtime, null);
  return fields.length === 0 ? null : hash;
}

const loadZipmap: Loader = (input, runtime) => {
  const bytes = input.stringCopy();
  const strings: string[] = [];
  const fault = walkZipmap(bytes, 0, bytes.length, (from, to) => strings.push(bytes.toString('latin1', from, to)));
  if (fault !== null) input.fail(fault);
  if (new Set(strings.filter((_, index) => index % 2 === 0)).size < strings.length / 2) input.fail(TWICE);
  const packed = HashValue.empty(runtime).fields as PackedFields;
  for (const text of strings) packed.pack.append(text);
  return limited(runtime, packed, packed.longest() > runtime.settings.hashMaxValue);
};

const loadExpiringPack: Loader = (input, runtime, rdbType) => {
  if (rdbType === RdbType.HASH_LISTPACK_TTL) input.int64();
  const pack = readPack(input, runtime, 'listpack', 3);
  for (let at = pack.first(), index = 1; at !== NONE; at = pack.next(at), index++) {
    const { isInteger, integer } = pack.entryAt(at);
    if (index % 3 === 0) checkedTime(input, isInteger ? integer : Number.NaN, LATEST_BUCKET_TIME);
  }
  const packed = new ExpiringPackedFields(pack);
  packed.filedAt = packed.earliest;
  if (runtime.profile.fieldExpiry === 'ebuckets') return limited(runtime, packed);
  const fields: Field[] = [];
  packed.visit((...field) => fields.push(field));
  let index = 0;
  return build(input, runtime, fields.length, packed.earliest !== NEVER, () => fields[index++]);
};

export const HASH_LOADERS: LoaderSet = {
  [RdbType.HASH]: loadExpanded,
  [RdbType.HASH_TTL_PRE_GA]: loadExpanded,
  [RdbType.HASH_TTL]: loadExpanded,
  [RdbType.VALKEY_HASH_TTL]: loadExpanded,
  [RdbType.HASH_ZIPMAP]: loadZipmap,
  [RdbType.HASH_ZIPLIST]: (input, runtime) =>
    limited(runtime, new PackedFields(readPack(input, runtime, 'ziplist', 2))),
  [RdbType.HASH_LISTPACK]: (input, runtime) =>
    limited(runtime, new PackedFields(readPack(input, runtime, 'listpack', 2))),
  [RdbType.HASH_LISTPACK_TTL_PRE_GA]: loadExpiringPack,
  [RdbType.HASH_LISTPACK_TTL]: loadExpiringPack,
};
