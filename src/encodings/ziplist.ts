/**
 * The ziplist: entries that each begin with the length of the one before.
 *
 *     | zlbytes u32 | zltail u32 | zllen u16 | entry … | 0xFF |        entry = | prevlen | encoding | data |
 *
 *     prevlen    one byte below 254, else 0xFE and a u32
 *
 *     00xxxxxx              string of up to 63            11111110 + 1     8-bit integer
 *     01xxxxxx xxxxxxxx     string of up to 16,383        11000000 + 2     16-bit integer
 *     10000000 + 4 bytes    string of any length          11110000 + 3     24-bit integer
 *     1111xxxx              integer 0 … 12, plus one      11010000 + 4     32-bit integer
 *                                                         11100000 + 8     64-bit integer
 *
 * String lengths are big-endian and everything else is little-endian.
 *
 * An entry that reaches 254 bytes widens the next one's prevlen by 4 bytes, which may take that entry to 254 in turn:
 * the cascade. It never runs backwards, so a wide prevlen may hold a small number.
 */
import {
  NONE,
  PACK_COUNT_UNKNOWN,
  Pack,
  type PackEntry,
  type PackRules,
  type PackValue,
  packedForm,
  readSigned,
  writeInteger,
} from './pack.js';
import { writeLatin1 } from './pack-storage.js';

export const ZIPLIST_HEADER = 10;
/** The header and the end mark. */
export const ZIPLIST_EMPTY = ZIPLIST_HEADER + 1;

const TAIL_AT = 4;
const COUNT_AT = 8;
const WIDE_MARK = 0xfe;
const WIDE = 5;
const STRING_14 = 0x40;
const STRING_32 = 0x80;
const INTEGER_16 = 0xc0;
const IMMEDIATE_ZERO = 0xf1;
const LARGEST_IMMEDIATE = 12;
/** The encoding byte for each width of integer. */
const INTEGER_MARKS = [NONE, 0xfe, INTEGER_16, 0xf0, 0xd0, NONE, NONE, NONE, 0xe0];
const EMPTY = '\x0b\0\0\0\x0a\0\0\0\0\0\xff';

/** The bytes of prevlen behind an entry of `previous` bytes. */
export const prevlenSize = (previous: number): number => (previous < WIDE_MARK ? 1 : WIDE);

/** The bytes of encoding and data for a string of `length` bytes that is not an integer. */
export const ziplistStringSize = (length: number): number => length + (length < 64 ? 1 : length < 16384 ? 2 : 5);

/** The bytes of encoding and data for an integer. */
export function ziplistIntegerSize(integer: number | bigint): number {
  const value = Number(integer);
  if (value >= 0 && value <= LARGEST_IMMEDIATE) return 1;
  const magnitude = value < 0 ? -value - 1 : value;
  return magnitude < 2 ** 7 ? 2 : magnitude < 2 ** 15 ? 3 : magnitude < 2 ** 23 ? 4 : magnitude < 2 ** 31 ? 5 : 9;
}

const bodySize = (value: PackValue): number =>
  typeof value === 'string' ? ziplistStringSize(value.length) : ziplistIntegerSize(value);

const prevlenWidth = (bytes: Uint8Array, at: number): number => (bytes[at] === WIDE_MARK ? WIDE : 1);

const readPrevlen = (bytes: Buffer, at: number): number =>
  bytes[at] === WIDE_MARK ? readSigned(bytes, at + 1, 4) >>> 0 : bytes[at];

function writePrevlen(bytes: Buffer, at: number, width: number, previous: number): void {
  bytes[at] = width === 1 ? previous : WIDE_MARK;
  if (width === WIDE) writeInteger(bytes, at + 1, 4, previous);
}

/** Finds the parts of the entry at `at`. The caller checks `into.end`. */
export function decodeZiplistEntry(bytes: Uint8Array, entryAt: number, into: PackEntry): void {
  const at = entryAt + prevlenWidth(bytes, entryAt);
  const first = bytes[at];
  let header = 1;
  let length = 0;
  into.isInteger = first >= INTEGER_16;
  if (first < STRING_14) length = first;
  else if (first < STRING_32) {
    header = 2;
    length = ((first & 0x3f) << 8) | bytes[at + 1];
  } else if (first < INTEGER_16) {
    header = 5;
    length = ((bytes[at + 1] << 24) | (bytes[at + 2] << 16) | (bytes[at + 3] << 8) | bytes[at + 4]) >>> 0;
  } else if (first >= IMMEDIATE_ZERO && first <= IMMEDIATE_ZERO + LARGEST_IMMEDIATE) {
    into.integer = first - IMMEDIATE_ZERO;
  } else {
    length = INTEGER_MARKS.indexOf(first);
    if (length < 0) length = Number.NaN;
    into.integer = readSigned(bytes, at + 1, length);
  }
  into.encodingAt = at;
  into.dataAt = at + header;
  into.dataLength = length;
  into.end = at + header + length;
}

function writeBody(bytes: Buffer, at: number, value: PackValue, body: number): void {
  if (typeof value === 'string') {
    const header = body - value.length;
    if (header === 1) bytes[at] = value.length;
    else if (header === 2) bytes.writeUInt16BE((STRING_14 << 8) | value.length, at);
    else {
      bytes[at] = STRING_32;
      bytes.writeUInt32BE(value.length, at + 1);
    }
    writeLatin1(bytes, at + header, value);
  } else if (body === 1) bytes[at] = IMMEDIATE_ZERO + (value as number);
  else {
    bytes[at] = INTEGER_MARKS[body - 1];
    writeInteger(bytes, at + 1, body - 1, value);
  }
}

export class Ziplist extends Pack {
  /** The offset of the last entry, or of the end mark while there is none. */
  private tail = ZIPLIST_HEADER;
  private widened = 0;

  constructor(rules: PackRules) {
    super(rules);
    this.adopt(EMPTY);
  }

  /** A copy of `bytes` as a ziplist, or null if they are not a well-formed one. */
  static from(bytes: Buffer, rules: PackRules): Ziplist | null {
    const pack = new Ziplist(rules);
    const linked = (at: number): boolean => {
      const previous = at - pack.tail;
      pack.tail = at;
      return readPrevlen(bytes, at) === previous;
    };
    return pack.load(bytes, COUNT_AT, linked) && bytes.readUInt32LE(TAIL_AT) === pack.tail ? pack : null;
  }

  get kind(): 'ziplist' {
    return 'ziplist';
  }

  get headerSize(): number {
    return ZIPLIST_HEADER;
  }

  get requested(): number {
    return this.size;
  }

  get cascaded(): number {
    return this.widened;
  }

  last(): number {
    return this.count === 0 ? NONE : this.tail;
  }

  previous(at: number): number {
    if (at === this.size - 1) return this.last();
    return at === ZIPLIST_HEADER ? NONE : at - readPrevlen(this.open(), at);
  }

  insert(at: number, given: PackValue): void {
    const value = packedForm(given);
    const isLast = at === this.size - 1;
    const previous = isLast ? at - this.tail : readPrevlen(this.open(), at);
    const width = prevlenSize(previous);
    const body = bodySize(value);
    const length = width + body;
    const bytes = this.splice(at, 0, length);
    writePrevlen(bytes, at, width, previous);
    writeBody(bytes, at + width, value, body);
    this.count++;
    this.tail = isLast ? at : this.tail + length;
    if (!isLast) this.relink(at + length, length, length >= WIDE - 1 || !this.rules.ziplistKeepsWidePrevlen);
    this.writeHeader();
  }

  replace(at: number, given: PackValue): void {
    const value = packedForm(given);
    const { encodingAt, end } = this.entryAt(at);
    const body = bodySize(value);
    if (this.rules.ziplistReplacesInPlace && body === end - encodingAt) {
      writeBody(this.splice(encodingAt, body, body), encodingAt, value, body);
    } else {
      this.remove(at);
      this.insert(at, value);
    }
  }

  concat(other: Pack): void {
    if (other.count === 0) return;
    const entries = other.text().slice(ZIPLIST_HEADER, -1);
    const at = this.size - 1;
    const previous = at - this.tail;
    this.tail = at + other.last() - ZIPLIST_HEADER;
    this.count += other.count;
    writeLatin1(this.splice(at, 0, entries.length), at, entries);
    this.relink(at, previous, false);
    this.writeHeader();
  }

  clone(): Ziplist {
    const copy = new Ziplist(this.rules);
    copy.adopt(this.text());
    copy.count = this.count;
    copy.tail = this.tail;
    return copy;
  }

  protected decode(bytes: Buffer, at: number, into: PackEntry): void {
    decodeZiplistEntry(bytes, at, into);
  }

  protected cut(at: number, end: number, count: number): void {
    const previous = readPrevlen(this.open(), at);
    const wasLast = end === this.size - 1;
    this.splice(at, end - at, 0);
    this.count -= count;
    this.tail = wasLast ? at - previous : this.tail - (end - at);
    if (!wasLast) this.relink(at, previous, true);
    this.writeHeader();
  }

  /**
   * Tells the entry at `start` that the one before it has `length` bytes, and passes any change of its own size on.
   * Only that first prevlen may become narrower.
   */
  private relink(start: number, length: number, mayNarrow: boolean): void {
    for (let at = start, previous = length; at < this.size - 1; at += previous) {
      const old = prevlenWidth(this.open(), at);
      const width = at === start && mayNarrow ? prevlenSize(previous) : Math.max(old, prevlenSize(previous));
      writePrevlen(this.splice(at, old, width), at, width, previous);
      if (width === old) return;
      if (at < this.tail) this.tail += width - old;
      if (at !== start) this.widened++;
      previous = this.after(at) - at;
    }
  }

  private writeHeader(): void {
    const bytes = this.open();
    writeInteger(bytes, 0, 4, this.size);
    writeInteger(bytes, TAIL_AT, 4, this.tail);
    writeInteger(bytes, COUNT_AT, 2, Math.min(this.count, PACK_COUNT_UNKNOWN));
  }
}
