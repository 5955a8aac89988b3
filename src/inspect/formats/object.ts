/** The header that every value starts with, and every element of an expanded collection in Redis 3. */
import { SdsHeader } from '../../encodings/sds.js';
import type { KeyType } from '../../memory/key-record.js';
import type { Profile } from '../../target/profile.js';
import type { FieldWriter } from '../field-writer.js';
import { flag, integer, type Member, pointer, state, tag, unknown } from '../members.js';
import { writeSds } from './sds.js';

/** In the order of the server's numbers for them. */
const TYPES: readonly KeyType[] = ['string', 'list', 'set', 'zset', 'hash', 'module', 'stream', 'array'];
const ENCODINGS =
  'raw int hashtable zipmap linkedlist ziplist intset skiplist embstr quicklist stream listpack listpackex sliced-array'.split(
    ' ',
  );

export interface ObjectHeader {
  readonly type: KeyType;
  readonly encoding: string;
  /** Null where an embedded string starts in the pointer's place. */
  readonly ptr: Member | null;
  /** False for an element, which other structures may refer to as well. */
  readonly isKey: boolean;
  readonly expirySlot?: boolean;
}

export function writeObjectHeader(
  out: FieldWriter,
  { type, encoding, ptr, isKey, expirySlot = false }: ObjectHeader,
): void {
  const holdsName = flag(true, "the key's name is in here");
  const hasSlot = flag(expirySlot, 'whether an expiry has room in here');
  const references = 'how many things refer to it';
  // The first release with streams has no name for their encoding.
  const known = type === 'stream' ? type : encoding;
  out.struct('robj', {
    type: tag(TYPES.indexOf(type), type, 'as TYPE answers'),
    encoding: tag(ENCODINGS.indexOf(known), known, 'as OBJECT ENCODING answers'),
    lru: unknown('state', 'the last access, or an LFU counter'),
    refcount: isKey ? state(1, references) : unknown('state', references),
    iskvobj: holdsName,
    hasembkey: holdsName,
    expirable: hasSlot,
    hasexpire: hasSlot,
    metabits: flag(expirySlot, 'the slots in front: 1 is an expiry'),
    hasembval: flag(ptr === null, 'whether the value is in here'),
    ptr,
    val_ptr: ptr,
  });
}

/** What the pointer of a string's object holds. */
export function stringPointer(encoding: string, text: () => string): Member {
  if (encoding === 'int') return integer('data', BigInt(text()), "the number, in the pointer's place");
  return pointer(encoding === 'raw' ? 'sds' : 'buf below', 'where the value is');
}

/** What follows the header of an `embstr`. */
export function writeEmbeddedString(out: FieldWriter, profile: Profile, encoding: string, text: string): void {
  const header = profile.sdsHeader === 'len-and-free' ? SdsHeader.LEGACY : SdsHeader.TYPE_8;
  if (encoding === 'int') out.spare('held the digits; never given back');
  else writeSds(out, 'value', text, { header, capacity: text.length });
}
