/**
 * An intset: a small set of integers, sorted, all stored at one width. Everything is little-endian.
 *
 *     +----------+--------+-------------+-------------+-----+
 *     | encoding | length | contents[0] | contents[1] | ... |
 *     +----------+--------+-------------+-------------+-----+
 *       4 bytes   4 bytes   `encoding` bytes each: 2, 4 or 8
 *
 * A member that does not fit widens every member. Removing it does not narrow them again.
 */
import { decimalLength } from './integer.js';

export const INTSET_HEADER = 8;
const LENGTH_AT = 4;

export type IntsetWidth = 2 | 4 | 8;

/** A 64-bit integer: a number where that is exact, so that equal members are `===`, and a bigint beyond. */
export type IntsetMember = number | bigint;

/** The narrowest width that holds `member`. */
export function intsetWidthFor(member: IntsetMember): IntsetWidth {
  if (member >= -0x8000 && member <= 0x7fff) return 2;
  return member >= -0x80000000 && member <= 0x7fffffff ? 4 : 8;
}

/** The characters of `member` as a client sees it. */
export const intsetMemberLength = (member: IntsetMember): number =>
  typeof member === 'number' ? decimalLength(member) : String(member).length;

export const intsetBytes = (length: number, width: number): number => INTSET_HEADER + length * width;

/** The width and the length of the serialized intset at `start`. */
const intsetWidthAt = (bytes: Buffer, start: number): number => bytes.readUInt32LE(start);
export const intsetLengthAt = (bytes: Buffer, start: number): number => bytes.readUInt32LE(start + LENGTH_AT);

/** Member `index` of the serialized intset at `start`. */
export function intsetMemberAt(bytes: Buffer, start: number, index: number): IntsetMember {
  const width = bytes[start];
  const at = start + INTSET_HEADER + index * width;
  if (width === 2) return bytes.readInt16LE(at);
  if (width === 4) return bytes.readInt32LE(at);
  const member = bytes.readInt32LE(at + 4) * 2 ** 32 + bytes.readUInt32LE(at);
  return Number.isSafeInteger(member) ? member : bytes.readBigInt64LE(at);
}

/** Why the header of `bytes[start … end)` does not describe those bytes, or null if it does. Takes constant time. */
export function intsetHeaderFault(bytes: Buffer, start: number, end: number): string | null {
  const size = end - start;
  if (size < INTSET_HEADER) return `an intset of ${size} bytes is shorter than its header`;
  const width = intsetWidthAt(bytes, start);
  if (width !== 2 && width !== 4 && width !== 8) return `an intset claims members of ${width} bytes, not 2, 4 or 8`;
  const length = intsetLengthAt(bytes, start);
  if (intsetBytes(length, width) === size) return null;
  return `an intset of ${size} bytes claims ${length} members of ${width} bytes`;
}

/** Why `bytes[start … end)` is not an intset, or null if it is one. Looks at every member. */
export function intsetFault(bytes: Buffer, start: number, end: number): string | null {
  const fault = intsetHeaderFault(bytes, start, end);
  if (fault !== null) return fault;
  let previous: IntsetMember = Number.NEGATIVE_INFINITY;
  for (let index = 0, length = intsetLengthAt(bytes, start); index < length; index++) {
    const member = intsetMemberAt(bytes, start, index);
    if (member <= previous) return `an intset is out of order at member ${index}`;
    previous = member;
  }
  return null;
}

export class Intset {
  constructor(
    public width: IntsetWidth = 2,
    private members: IntsetMember[] = [],
  ) {}

  /** From bytes in which `intsetFault` finds nothing. */
  static from(bytes: Buffer): Intset {
    const members = Array.from({ length: intsetLengthAt(bytes, 0) }, (_, index) => intsetMemberAt(bytes, 0, index));
    return new Intset(intsetWidthAt(bytes, 0) as IntsetWidth, members);
  }

  get length(): number {
    return this.members.length;
  }

  get byteLength(): number {
    return intsetBytes(this.members.length, this.width);
  }

  at(index: number): IntsetMember {
    return this.members[index];
  }

  has(member: IntsetMember): boolean {
    return this.members[this.position(member)] === member;
  }

  /** Returns false if `member` was there already. */
  add(member: IntsetMember): boolean {
    const { members } = this;
    const position = this.position(member);
    if (position < members.length && members[position] === member) return false;
    let index = members.length;
    for (; index > position; index--) members[index] = members[index - 1];
    members[index] = member;
    const width = intsetWidthFor(member);
    if (width > this.width) this.width = width;
    return true;
  }

  /** Returns false if `member` was not there. */
  delete(member: IntsetMember): boolean {
    const position = this.position(member);
    if (this.members[position] !== member) return false;
    this.members.splice(position, 1);
    return true;
  }

  /** Gives back the room that the array reserved while it grew. */
  trim(): void {
    this.members = this.members.slice();
  }

  copy(): Intset {
    return new Intset(this.width, this.members.slice());
  }

  /** The bytes that the server holds. */
  toBytes(): Buffer {
    const { members, width } = this;
    const bytes = Buffer.allocUnsafe(this.byteLength);
    bytes.writeUInt32LE(width, 0);
    bytes.writeUInt32LE(members.length, LENGTH_AT);
    for (let index = 0, at = INTSET_HEADER; index < members.length; index++, at += width) {
      if (width === 8) bytes.writeBigInt64LE(BigInt(members[index]), at);
      else bytes.writeIntLE(Number(members[index]), at, width);
    }
    return bytes;
  }

  /** Where `member` is, or would go. */
  private position(member: IntsetMember): number {
    const { members } = this;
    let low = 0;
    for (let high = members.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (members[middle] < member) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
