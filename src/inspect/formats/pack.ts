/** The compact formats: ziplist, listpack and intset. Their files in encodings/ draw them. */
import { INTSET_HEADER, type Intset } from '../../encodings/intset.js';
import { PACK_COUNT_UNKNOWN, PACK_END, type Pack } from '../../encodings/pack.js';
import { EntryFlag } from '../../encodings/stream-node.js';
import type { PackedList } from '../../engine/values/list/packed-list.js';
import { QuicklistNode } from '../../engine/values/list/quicklist-node.js';
import type { FieldWriter } from '../field-writer.js';
import { integer, size, tag } from '../members.js';
import type { Format, Formats, Part } from './format.js';
import { ofQuicklistNode } from './list.js';

const U16 = 2;
const U32 = 4;
/** The encoding bytes of a listpack's 13-bit integers lie below this one, and those of the wider ones above. */
const FIRST_WIDE_INTEGER = 0xf1;

/** Yields what each entry is. It is given the value of the entry that it has just named. */
type Labels = Generator<string, void, number>;

function* repeating(...names: string[]): Labels {
  for (let index = 0; ; index++) for (const name of names) yield `${name}[${index}]`;
}

function* streamLabels(): Labels {
  yield 'count';
  yield 'deleted';
  const masterFields = yield 'num-fields';
  for (let at = 0; at < masterFields; at++) yield `field[${at}]`;
  yield 'master end';
  for (;;) {
    const sameFields = ((yield 'flags') & EntryFlag.SAME_FIELDS) !== 0;
    yield 'ms-diff';
    yield 'seq-diff';
    const fields = sameFields ? masterFields : yield 'num-fields';
    for (let at = 0; at < fields; at++) {
      if (!sameFields) yield `field[${at}]`;
      yield `value[${at}]`;
    }
    yield 'lp-count';
  }
}

function labelsFor({ stored: { value } }: Part): Labels {
  if (value.type === 'stream') return streamLabels();
  if (value.encoding === 'listpackex') return repeating('field', 'value', 'ttl');
  if (value.type === 'hash') return repeating('field', 'value');
  return value.type === 'zset' ? repeating('member', 'score') : repeating(value.type === 'set' ? 'member' : 'element');
}

function writeEntry(out: FieldWriter, pack: Pack, bytes: Buffer): void {
  const at = out.offset;
  const { encodingAt, dataAt, dataLength, end, isInteger } = pack.entryAt(at);
  if (encodingAt > at) {
    const wide = encodingAt > at + 1;
    const about = wide ? '0xfe, then the previous size' : 'size of the entry before, to walk back';
    out.copy('prevlen', encodingAt - at, bytes, size(wide ? bytes.readUInt32LE(at + 1) : bytes[at], about));
  }
  if (!isInteger) {
    out.copy('encoding', dataAt - encodingAt, bytes, tag(0, `str(${dataLength})`, 'a string follows, and its length'));
    out.bytes('data', bytes.subarray(dataAt, dataAt + dataLength), 'the bytes as they were written');
  } else if (dataLength === 0 || (pack.kind === 'listpack' && bytes[encodingAt] < FIRST_WIDE_INTEGER)) {
    const number = integer('data', BigInt(pack.value(at)), 'a small integer, inside the encoding');
    out.copy('encoding', 1 + dataLength, bytes, number);
  } else {
    out.copy('encoding', 1, bytes, tag(0, `int${8 * dataLength}`, 'an integer follows, and its width'));
    out.copy('data', dataLength, bytes, integer('data', BigInt(pack.value(at)), 'the integer, lowest byte first'));
  }
  if (out.offset < end)
    out.copy('backlen', end - out.offset, bytes, size(out.offset - at, 'size of this entry, to walk back'));
}

function writePack(out: FieldWriter, part: Part): void {
  const { subject } = part;
  const pack = subject instanceof QuicklistNode ? (subject.contents as PackedList).pack : (subject as Pack);
  const bytes = pack.bytes();
  const count = size(Math.min(pack.count, PACK_COUNT_UNKNOWN), 'entries; 65535 if there are more');
  const isZiplist = pack.kind === 'ziplist';
  out.put(isZiplist ? 'zlbytes' : 'total-bytes', U32, size(pack.size, `size of the whole ${pack.kind}`));
  if (isZiplist) out.put('zltail', U32, size(bytes.readUInt32LE(out.offset), 'offset of the last entry'));
  out.put(isZiplist ? 'zllen' : 'num-elements', U16, count);
  const labels = labelsFor(part);
  let previous = 0;
  out.items('entries', pack.count, pack.end, () => {
    const group = labels.next(previous).value as string;
    previous = pack.entryAt(out.offset).integer;
    out.grouped(group, () => writeEntry(out, pack, bytes));
  });
  out.put(isZiplist ? 'zlend' : 'eof', 1, tag(PACK_END, '0xff', 'no entry starts with this byte'));
  out.spare('reserved for entries to come');
}

function writeIntset(out: FieldWriter, { subject: intset }: Part<Intset>): void {
  out.put('encoding', INTSET_HEADER / 2, integer('tag', intset.width, 'bytes a member; the widest decides'));
  out.put('length', INTSET_HEADER / 2, size(intset.length, 'members'));
  out.items('members', intset.length, intset.byteLength, (index) => {
    out.put(`contents[${index}]`, intset.width, integer('data', intset.at(index), 'sorted, for a binary search'));
  });
}

const PACK: Format = {
  under: ['quicklistNode', 'raxNode of nodes', 'listpackEx'],
  of: (part) => (part.subject instanceof QuicklistNode ? ofQuicklistNode(part as Part<QuicklistNode>) : undefined),
  write: writePack,
};

export const PACK_FORMATS: Formats = { ziplist: PACK, listpack: PACK, intset: { write: writeIntset } };
