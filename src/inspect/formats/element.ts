/** The strings that a value points to: a `raw` string's SDS, and the elements of an expanded collection. */
import { HLL_HEADER, isHyperLogLog } from '../../encodings/hyperloglog.js';
import { parseInt64 } from '../../engine/arguments.js';
import type { Entry } from '../../engine/tables/table.js';
import { type FieldValue, textOf } from '../../engine/values/hash-table.js';
import { ListNode } from '../../engine/values/list/linked-list.js';
import { StringValue } from '../../engine/values/string.js';
import { SkipNode } from '../../engine/values/zset/skiplist.js';
import { OBJECT_BYTES } from '../../memory/string.js';
import type { FieldWriter } from '../field-writer.js';
import { label } from '../members.js';
import type { Format, Formats, Part } from './format.js';
import { writeHyperLogLog } from './hyperloglog.js';
import { stringPointer, writeEmbeddedString, writeObjectHeader } from './object.js';
import { TERMINATOR, writeNewSds, writeSds, writeSdsHeader } from './sds.js';

export type HashEntry = Entry<string | FieldValue>;

/** What may point to an element, nearest first. */
export const ELEMENT_HOLDERS: readonly string[] = ['listNode', 'node', 'dictEntry', 'buckets'];

/** The element itself, or for a hash its field. */
function nameOf(subject: unknown): string {
  if (subject instanceof ListNode) return subject.element;
  return subject instanceof SkipNode ? subject.list.member(subject.id) : (subject as Entry<unknown>).key;
}

export const ofElement = ({ subject }: Part): string => label(nameOf(subject));

/** The text in an element's object. A hash's entry lists the allocations of its field, and then those of its value. */
function textInObject({ subject, stored, profile, turn }: Part): string {
  if (stored.value.type !== 'hash') return nameOf(subject);
  const { key, value } = subject as HashEntry;
  const form = typeof value === 'string' ? 'text' : value.fieldForm;
  const fieldAllocations = form === 'shared' ? 0 : key.length > profile.embstrLimit ? 2 : 1;
  return turn < fieldAllocations ? key : textOf(value);
}

function writeElementObject(out: FieldWriter, part: Part): void {
  const text = textInObject(part);
  const embeds = out.requested > OBJECT_BYTES;
  const encoding = parseInt64(text) !== null ? 'int' : embeds ? 'embstr' : 'raw';
  writeObjectHeader(out, { type: 'string', encoding, ptr: stringPointer(encoding, () => text), isKey: false });
  if (embeds) writeEmbeddedString(out, part.profile, encoding, text);
}

export const isHyperLogLogValue = (value: StringValue): boolean =>
  isHyperLogLog(value.text(0, HLL_HEADER), value.length);

function writeRawString(out: FieldWriter, { runtime }: Part, value: StringValue): void {
  const sds = value.sds(runtime.target);
  if (isHyperLogLogValue(value)) {
    writeSdsHeader(out, sds);
    writeHyperLogLog(out, sds.view());
    out.put('terminator', 1, TERMINATOR);
  } else writeSds(out, 'value', sds.view(), sds);
  out.spare();
}

const elementSds = (name: string): Format => ({
  title: `${name} sds`,
  under: ['robj', ...ELEMENT_HOLDERS],
  write: (out, { profile, subject }) => writeNewSds(out, profile, name, nameOf(subject)),
});

export const ELEMENT_FORMATS: Formats = {
  robj: { title: 'element robj', under: ELEMENT_HOLDERS, of: ofElement, write: writeElementObject },
  embstr: { title: 'element robj with sds', under: ELEMENT_HOLDERS, of: ofElement, write: writeElementObject },
  member: elementSds('member'),
  element: elementSds('element'),
  value: {
    title: 'value sds',
    under: ['entry', 'robj', ...ELEMENT_HOLDERS],
    of: (part) => (part.subject instanceof StringValue ? undefined : ofElement(part)),
    write(out, part) {
      const { subject, profile } = part;
      if (subject instanceof StringValue) writeRawString(out, part, subject);
      else writeNewSds(out, profile, 'value', textOf((subject as HashEntry).value));
    },
  },
};
