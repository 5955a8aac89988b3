/** A key's own allocations: its entry in the keyspace, its name, its expiry and its object. memory/key.ts draws them. */
import { SdsHeader } from '../../encodings/sds.js';
import { holdsOf } from '../../engine/stored-key.js';
import { StringValue } from '../../engine/values/string.js';
import { EXPIRY_BYTES, Holds, kvobjBytes } from '../../memory/key.js';
import { POINTER_BYTES } from '../../memory/string.js';
import type { FieldWriter } from '../field-writer.js';
import { integer, type Member, pointer, unknown } from '../members.js';
import type { Formats, Part } from './format.js';
import { stringPointer, writeEmbeddedString, writeObjectHeader } from './object.js';
import { capacityToEnd, writeFittedSds, writeHeaderSize, writeNewSds, writeSds } from './sds.js';

const NEXT = unknown('pointer', 'the next key in its bucket, if any');
const NAME = pointer('key sds', "the key's name");

/** What an object points to, by its type or its encoding, where that is not named after the encoding. */
const STRUCTS: Readonly<Record<string, string>> = {
  module: 'moduleValue',
  stream: 'stream',
  array: 'redisArray',
  skiplist: 'zset',
  linkedlist: 'list',
  listpackex: 'listpackEx',
};

function expiry({ stored }: Part): Member {
  return integer('state', stored.expiresAt ?? -1, 'Unix milliseconds; -1 is never');
}

function valuePointer({ profile, stored: { value } }: Part): Member {
  if (value instanceof StringValue) return stringPointer(value.encoding, () => value.text());
  const table = profile.table === 'dict' ? 'dict' : 'hashtable';
  const struct = value.encoding === 'hashtable' ? table : (STRUCTS[value.type] ?? STRUCTS[value.encoding]);
  return pointer(struct ?? value.encoding, 'where the value is');
}

function writeEntry(out: FieldWriter, { profile, key, stored }: Part): void {
  const val =
    holdsOf(stored.value) === Holds.SHARED_INTEGER
      ? pointer(`shared ${(stored.value as StringValue).text()}`, 'an object that all keys share')
      : pointer('robj', "the value's object");
  if (profile.keyspaceEntry === 'dictEntry') {
    out.struct('dictEntry', { key: NAME, val, next: NEXT });
    out.rest('metadata', unknown('pointer', 'the previous and next key of its slot'));
    return;
  }
  out.put('val', POINTER_BYTES, val);
  out.put('next', POINTER_BYTES, NEXT);
  const header = out.requested - out.offset - 1 - key.length - 1;
  writeHeaderSize(out, header);
  // The header is a copy of that of whichever string brought the name.
  writeSds(out, 'key', key, { header, capacity: null });
}

function writeObject(out: FieldWriter, part: Part): void {
  const { value } = part.stored;
  writeObjectHeader(out, { type: value.type, encoding: value.encoding, ptr: valuePointer(part), isKey: true });
  if (holdsOf(value) >= 0) writeEmbeddedString(out, part.profile, value.encoding, (value as StringValue).text());
}

function writeKvobj(out: FieldWriter, part: Part): void {
  const { profile, key } = part;
  const { value } = part.stored;
  const holds = holdsOf(value);
  const expirySlot = out.requested > kvobjBytes(profile, key.length, holds, false);
  const slotsInFront = out.declares('robj', 'metabits');
  const ptr = holds >= 0 && profile.kvobjReusesPointer ? null : valuePointer(part);
  if (expirySlot && slotsInFront) out.put('expire', EXPIRY_BYTES, expiry(part));
  writeObjectHeader(out, { type: value.type, encoding: value.encoding, ptr, isKey: true, expirySlot });
  if (expirySlot && !slotsInFront) out.put('expire', EXPIRY_BYTES, expiry(part));
  writeFittedSds(out, profile, 'key', key, true);
  if (holds < 0) return;
  const header = SdsHeader.TYPE_8;
  writeSds(out, 'value', (value as StringValue).text(), { header, capacity: capacityToEnd(out, header) });
  out.spare();
}

export const KEY_FORMATS: Formats = {
  dictEntry: { title: 'keyspace dictEntry', write: writeEntry },
  key: {
    title: 'key sds',
    under: ['dictEntry'],
    write: (out, { profile, key }) => writeNewSds(out, profile, 'key', key),
  },
  'expires dictEntry': { write: (out, part) => out.struct('dictEntry', { key: NAME, val: expiry(part), next: NEXT }) },
  robj: { under: ['dictEntry'], write: writeObject },
  embstr: { title: 'robj with sds', under: ['dictEntry'], write: writeObject },
  kvobj: { write: writeKvobj },
};
