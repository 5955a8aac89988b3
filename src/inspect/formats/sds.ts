/** The fields of an SDS, wherever it lies. encodings/sds.ts draws it. */
import { newSdsHeader, SdsHeader, sdsHeaderFor, sdsLargestCapacity } from '../../encodings/sds.js';
import type { Profile } from '../../target/profile.js';
import type { FieldWriter } from '../field-writer.js';
import { integer, size, tag, unknown } from '../members.js';

export interface SdsLayout {
  /** One of `SdsHeader`. */
  readonly header: number;
  readonly length: number;
  /** Null if it cannot be known. */
  readonly capacity: number | null;
  /** The bits of `flags` above the type. */
  readonly aux?: number;
}

const TYPE_BITS = 3;
const LEGACY_WIDTH = 4;
/** In the order of their numbers in `flags`. */
const TYPES: readonly number[] = [
  SdsHeader.TYPE_5,
  SdsHeader.TYPE_8,
  SdsHeader.TYPE_16,
  SdsHeader.TYPE_32,
  SdsHeader.TYPE_64,
];

export const TERMINATOR = integer('state', 0, 'ends the string, for C functions');

export function writeSdsHeader(out: FieldWriter, { header, length, capacity, aux = 0 }: SdsLayout): void {
  const len = size(length, 'bytes in use');
  if (header === SdsHeader.LEGACY) {
    out.put('len', LEGACY_WIDTH, len);
    out.put('free', LEGACY_WIDTH, size((capacity ?? length) - length, 'bytes left to grow into'));
  } else if (header === SdsHeader.TYPE_5) {
    out.put('flags', 1, tag(length << TYPE_BITS, `sdshdr5, len ${length}`, '3 bits of type and 5 of length'));
  } else {
    const width = (header - 1) / 2;
    const about = 'bytes it can hold without growing';
    out.put('len', width, len);
    out.put('alloc', width, capacity === null ? unknown('size', about) : size(capacity, about));
    const meaning = aux === 0 ? 'the width of len and alloc' : 'that width, and what lies in front';
    out.put('flags', 1, tag((aux << TYPE_BITS) | TYPES.indexOf(header), `sdshdr${8 * width}`, meaning));
  }
}

/** A whole SDS, whose fields make the group `name`. */
export function writeSds(
  out: FieldWriter,
  name: string,
  content: string | Buffer,
  layout: Omit<SdsLayout, 'length'>,
): void {
  out.grouped(name, () => {
    writeSdsHeader(out, { ...layout, length: content.length });
    out.bytes('buf', content, 'the string itself');
    out.put('terminator', 1, TERMINATOR);
  });
}

/** The capacity of an SDS that starts here and takes all that is left of the allocation. */
export const capacityToEnd = (out: FieldWriter, header: number): number =>
  Math.min(out.allocated - out.offset - header - 1, sdsLargestCapacity(header));

/** An SDS that is an allocation of its own, made at its full length. */
export function writeNewSds(out: FieldWriter, profile: Profile, name: string, content: string): void {
  const header = newSdsHeader(profile.sdsHeader, content.length);
  writeSds(out, name, content, {
    header,
    capacity: profile.sdsKeepsRounding ? capacityToEnd(out, header) : content.length,
  });
}

/** An SDS inside another allocation, with no room to grow. With `prefixed`, a byte before it gives its header's size. */
export function writeFittedSds(
  out: FieldWriter,
  profile: Profile,
  name: string,
  content: string,
  prefixed: boolean,
): void {
  const header = sdsHeaderFor(profile.sdsHeader, content.length);
  if (prefixed) writeHeaderSize(out, header);
  writeSds(out, name, content, { header, capacity: content.length });
}

export function writeHeaderSize(out: FieldWriter, header: number): void {
  out.put('hdr_size', 1, size(header, 'bytes of the SDS header that follows'));
}
