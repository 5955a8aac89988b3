/** An array, its directory and its slices. memory/array.ts draws them, and encodings/array-element.ts a slot. */
import { ElementKind, elementHeaderBytes, elementKind, SLOT_BYTES, slotDouble } from '../../encodings/array-element.js';
import type { ArrayValue } from '../../engine/array/array-value.js';
import type { Directory } from '../../engine/array/directory.js';
import type { Slice } from '../../engine/array/slice.js';
import { POINTER_BYTES } from '../../memory/string.js';
import type { FieldWriter } from '../field-writer.js';
import { double, integer, label, type Member, pointer, RUNNING_TOTAL, size, state, tag, unknown } from '../members.js';
import type { Format, Formats, Part } from './format.js';

const TAG_BITS = 2n;
const OFFSET_BYTES = 2;
const SHORT_HEADER_MARK = 0x80;
const SliceEncoding = { DENSE: 0, SPARSE: 1 } as const;

function slotOf(element: string | null): Member {
  if (element === null) return integer('unused', 0, 'no element at this index', 'empty');
  const kind = elementKind(element);
  if (kind === ElementKind.STRING) return pointer(label(element), 'a string of 8 bytes or more');
  const tagged = (bits: bigint, about: string, shown = element): Member =>
    integer('data', bits | BigInt(kind), about, shown);
  if (kind === ElementKind.INTEGER) return tagged(BigInt(element) << TAG_BITS, 'an integer, above the tag 01');
  if (kind === ElementKind.DOUBLE)
    return tagged(double(slotDouble(Number(element)), '').raw ?? 0n, 'a float, with the tag 10');
  const slot = Buffer.alloc(SLOT_BYTES);
  slot.write(element, 1, 'latin1');
  const bits = slot.readBigUInt64LE() | (BigInt(element.length) << TAG_BITS);
  return tagged(bits, 'up to 7 bytes, after the tag 11', label(element));
}

function writeArray(out: FieldWriter, { subject: array }: Part<ArrayValue>): void {
  const { capacity, blocks } = array.directory;
  const flat = blocks === null;
  out.struct('redisArray', {
    count: size(array.length, 'elements'),
    insert_idx: state(array.cursor - 1n, 'the last index inserted at; -1 is none'),
    dir_alloc: flat ? size(capacity, 'pointers in the flat directory') : unknown('size', 'of the flat directory'),
    dir_highest_used: unknown('size', 'the highest slice in use'),
    num_slices: size(array.slices.keys, 'slices'),
    alloc_size: RUNNING_TOTAL,
    slice_size: size(array.sliceSize, 'indexes that a slice covers'),
    sdir_len: size(blocks?.size ?? 0, 'blocks in the superdir'),
    sdir_cap: size(flat ? 0 : capacity, 'blocks that it has room for'),
    dir: pointer(flat && capacity > 0 ? 'directory' : null, 'finds the slices while indexes are low'),
    superdir: pointer(flat ? null : 'superdir', 'finds them once one is high'),
  });
}

function writeDirectory(out: FieldWriter, { subject: { capacity }, stored }: Part<Directory>): void {
  const { slices, sliceSize } = stored.value as ArrayValue;
  const used = new Set(slices.values().map(({ start }) => Number(start) / sliceSize));
  out.items('pointers', capacity, out.requested, (index) => {
    out.put(
      `dir[${index}]`,
      POINTER_BYTES,
      pointer(used.has(index) ? 'slice' : null, 'one for each slice_size indexes'),
    );
  });
}

function writeSuperdir(out: FieldWriter, { subject: directory }: Part<Directory>): void {
  const blocks = [...(directory.blocks ?? [])].sort(([a], [b]) => Number(a - b));
  out.items('blocks', blocks.length, (out.requested / directory.capacity) * blocks.length, (index) => {
    const [id, slices] = blocks[index];
    const members = { block_id: state(id, 'which 2,048 slices'), count: size(slices, 'slices in use') };
    out.grouped(`block[${index}]`, () =>
      out.struct('arSDirEntry', { ...members, slots: pointer('block', 'a pointer for each') }),
    );
  });
  out.spare();
}

function writeDenseSlice(out: FieldWriter, { subject: slice }: Part<Slice>): void {
  const { offsets, windowStart, slots } = slice;
  out.struct('denseSlice', {
    encoding: tag(SliceEncoding.DENSE, 'dense', 'a slot for every index of a window'),
    count: size(offsets.length, 'elements'),
    offset: state(windowStart, 'where in the slice the window starts'),
    winsize: size(slots, 'slots'),
    max_idx: state(offsets[offsets.length - 1], 'the highest offset in use'),
    items: pointer('slots below', 'where the slots are'),
  });
  out.items('slots', slots, out.requested, (index) =>
    out.put(`items[${index}]`, SLOT_BYTES, slotOf(slice.get(windowStart + index))),
  );
}

function writeSparseSlice(out: FieldWriter, { subject: { offsets, elements, slots } }: Part<Slice>): void {
  out.struct('sparseSlice', {
    encoding: tag(SliceEncoding.SPARSE, 'sparse', 'only the elements, with their offsets'),
    count: size(offsets.length, 'elements'),
    cap: size(slots, 'elements that it has room for'),
    offsets: pointer('offsets below', 'where the offsets are'),
    values: pointer('values below', 'where the slots are'),
  });
  out.items('offsets', offsets.length, out.offset + offsets.length * OFFSET_BYTES, (index) => {
    out.put(`offsets[${index}]`, OFFSET_BYTES, state(offsets[index], "from the slice's first index"));
  });
  out.put('spare', out.requested - slots * SLOT_BYTES - out.offset, unknown('unused', 'room to grow into'));
  out.items('values', elements.length, out.offset + elements.length * SLOT_BYTES, (index) => {
    out.put(`values[${index}]`, SLOT_BYTES, slotOf(elements[index]));
  });
  out.spare();
}

function writeString(out: FieldWriter, { subject: element }: Part<string>): void {
  const header = Buffer.alloc(elementHeaderBytes(element.length));
  const width = Math.min(header.length, Uint32Array.BYTES_PER_ELEMENT);
  header.writeUIntBE(element.length, header.length - width, width);
  if (header.length === width) header[0] |= SHORT_HEADER_MARK;
  out.copy('len', header.length, header, size(element.length, 'big-endian; top bit: a short header'));
  out.bytes('data', element, 'the string itself');
}

const sliceFormat = (write: Format['write']): Format => ({
  under: ['directory', 'superdir block'],
  of: ({ subject }: Part<Slice>) => `from index ${subject.start}`,
  write,
});

export const ARRAY_FORMATS: Formats = {
  redisArray: { write: writeArray },
  directory: { under: ['redisArray'], write: writeDirectory },
  superdir: { under: ['redisArray'], write: writeSuperdir },
  'superdir block': {
    under: ['superdir'],
    write: (out) => out.rest('slots', unknown('pointer', 'one for each of 2,048 slices')),
  },
  'dense slice': sliceFormat(writeDenseSlice),
  'sparse slice': sliceFormat(writeSparseSlice),
  arString: { under: ['dense slice', 'sparse slice'], write: writeString },
};
