/** The fields of an expanded hash, and what TTLs put in front of them. memory/hash.ts draws the three layouts. */
import { SdsHeader } from '../../encodings/sds.js';
import { FieldValue, textOf } from '../../engine/values/hash-table.js';
import { expirySlotBytes, MSTR_FLAG_BYTES, NEVER } from '../../memory/field-expiry.js';
import { entryEmbedsValue, entryFieldBytes, mstrHeaderBytes } from '../../memory/hash.js';
import { POINTER_BYTES } from '../../memory/string.js';
import type { Profile } from '../../target/profile.js';
import type { FieldWriter, Members } from '../field-writer.js';
import { integer, type Member, pointer, size, tag, unknown } from '../members.js';
import { ELEMENT_HOLDERS, type HashEntry, ofElement } from './element.js';
import type { Formats, Part } from './format.js';
import { capacityToEnd, TERMINATOR, writeNewSds, writeSds } from './sds.js';

const MSTR_TYPE_BITS = 2;
/** The widths of `len` in an `mstr`, by the number of its type. The first has it inside `info`. */
const MSTR_WIDTHS = [0, 1, 2, 8];

const detailsOf = ({ value }: HashEntry): FieldValue => (typeof value === 'string' ? new FieldValue(value) : value);

function expireMeta(expireTime: Member): Members {
  return {
    expireTime,
    flags: unknown('tag', 'its place in a segment of the index'),
    next: unknown('pointer', 'what expires next'),
  };
}

function writeExpirySlot(out: FieldWriter, profile: Profile, { expiresAt, hasSlot }: FieldValue): void {
  if (!hasSlot) return;
  const time =
    expiresAt === NEVER
      ? unknown('unused', 'left from a TTL that is gone')
      : integer('state', expiresAt, 'Unix milliseconds');
  if (profile.fieldExpiry === 'vset') out.put('expiry', expirySlotBytes(profile), time);
  else out.struct('ExpireMeta', expireMeta(time));
}

function writeMstr(out: FieldWriter, field: string, hasMetadata: boolean): void {
  const { length } = field;
  const header = mstrHeaderBytes(length);
  const type = header === 1 ? 0 : MSTR_WIDTHS.findIndex((width) => length < 2 ** (8 * width));
  const width = MSTR_WIDTHS[type];
  const info = ((((type === 0 ? length : 0) << 1) | Number(hasMetadata)) << MSTR_TYPE_BITS) | type;
  if (hasMetadata) out.put('mFlags', MSTR_FLAG_BYTES, tag(1, 'expiry', 'which metadata lies in front'));
  out.grouped('field', () => {
    out.put('unused', header - width - 1, unknown('unused', 'keeps the header odd in size'));
    out.put('len', width, size(length, 'bytes in use'));
    const name = type === 0 ? `mstrhdr5, len ${length}` : `mstrhdr${8 * width}`;
    out.put('info', 1, tag(info, name, 'the type, and a bit for metadata'));
    out.bytes('buf', field, 'the string itself');
    out.put('terminator', 1, TERMINATOR);
  });
}

function writeField(out: FieldWriter, { subject: entry, profile }: Part<HashEntry>): void {
  const details = detailsOf(entry);
  writeExpirySlot(out, profile, details);
  if (profile.hashEntry === 'mstr-field') writeMstr(out, entry.key, details.hasSlot);
  else writeNewSds(out, profile, 'field', entry.key);
}

function writeEntry(out: FieldWriter, { subject: entry, profile }: Part<HashEntry>): void {
  const details = detailsOf(entry);
  const { hasSlot, capacity } = details;
  const { length } = entry.key;
  const embeds = entryEmbedsValue(profile, length, capacity, hasSlot ? expirySlotBytes(profile) : 0);
  writeExpirySlot(out, profile, details);
  if (!embeds) out.put('value', POINTER_BYTES, pointer('value sds', 'too long to lie in here'));
  // A release with field TTLs has the bit for an expiry first, and then the one for a pointer.
  const aux = Number(hasSlot) | (Number(!embeds) << Number(profile.fieldExpiry !== 'none'));
  const header = entryFieldBytes(profile, length, aux > 0) - length - 1;
  writeSds(out, 'field', entry.key, { header, capacity: length, aux });
  if (!embeds) return;
  const takesRounding = profile.usage?.hashEntry === 'allocated';
  const room = takesRounding ? capacityToEnd(out, SdsHeader.TYPE_8) : capacity;
  writeSds(out, 'value', textOf(entry.value), { header: SdsHeader.TYPE_8, capacity: room });
  out.spare('left from a longer value');
}

export const HASH_FORMATS: Formats = {
  field: {
    title: ({ hashEntry }) => (hashEntry === 'mstr-field' ? 'field mstr' : 'field sds'),
    under: ['robj', ...ELEMENT_HOLDERS],
    write: writeField,
  },
  entry: { under: ELEMENT_HOLDERS, of: ofElement, write: writeEntry },
  listpackEx: {
    write: (out) =>
      out.struct('listpackEx', {
        ...expireMeta(unknown('state', 'about when the first field expires')),
        key: pointer('key sds', "the key's name"),
        lp: pointer('listpack', 'fields, values and TTLs'),
      }),
  },
};
