/**
 * The listpack: entries that each end with their own length, so that no edit disturbs a neighbour.
 *
 *     | total-bytes u32 | num-elements u16 | entry … | 0xFF |          entry = | encoding | data | backlen |
 *
 *     0xxxxxxx                integer 0 … 127          11110000 + u32     string of any length
 *     10xxxxxx                string of up to 63       11110001 + 2       16-bit integer
 *     110xxxxx xxxxxxxx       13-bit signed integer    11110010 + 3       24-bit integer
 *     1110xxxx xxxxxxxx       string of up to 4,095    11110011 + 4       32-bit integer
 *                                                      11110100 + 8       64-bit integer
 *
 * `backlen` is the size of encoding and data, 7 bits a byte and read from right to left: a set top bit says that
 * another byte lies to the left. Whole-byte numbers are little-endian.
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

export const LISTPACK_HEADER = 6;
/** The header and the end mark. */
export const LISTPACK_EMPTY = LISTPACK_HEADER + 1;

const COUNT_AT = 4;
const STRING_6 = 0x80;
const INTEGER_13 = 0xc0;
const STRING_12 = 0xe0;
const STRING_32 = 0xf0;
const INTEGER_16 = 0xf1;
/** The data bytes of the encodings from INTEGER_16 on. */
const INTEGER_WIDTHS = [2, 3, 4, 8];
const MORE = 0x80;
const EMPTY = '\x07\0\0\0\0\0\xff';

function backlenSize(length: number, widensEarly: boolean): number {
  if (length < 2 ** 7) return 1;
  const reach = widensEarly ? length + 1 : length;
  return reach < 2 ** 14 ? 2 : reach < 2 ** 21 ? 3 : reach < 2 ** 28 ? 4 : 5;
}

const stringHeader = (length: number): number => (length < 64 ? 1 : length < 4096 ? 2 : 5);

/** The bytes of encoding and data for an integer. */
function integerSize(value: number | bigint): number {
  if (typeof value === 'bigint') return 9;
  if (value >= 0 && value < 128) return 1;
  const magnitude = value < 0 ? -value - 1 : value;
  return magnitude < 2 ** 12 ? 2 : magnitude < 2 ** 15 ? 3 : magnitude < 2 ** 23 ? 4 : magnitude < 2 ** 31 ? 5 : 9;
}

const bodySize = (value: PackValue): number =>
  typeof value === 'string' ? stringHeader(value.length) + value.length : integerSize(value);

/** The whole entry for a string of `length` bytes that is not an integer. */
export function listpackStringSize(length: number, rules: PackRules): number {
  const body = stringHeader(length) + length;
  return body + backlenSize(body, rules.listpackWidensBacklenEarly);
}

/** The whole entry for an integer. */
export function listpackIntegerSize(value: number | bigint): number {
  return integerSize(typeof value === 'bigint' ? Number(value) : value) + 1;
}

/** Finds the parts of the entry at `at`. Reads the backlen of any release. The caller checks `into.end`. */
export function decodeListpackEntry(bytes: Uint8Array, at: number, into: PackEntry): void {
  const first = bytes[at];
  let header = 1;
  let length = 0;
  into.isInteger = false;
  if (first < STRING_6) {
    into.isInteger = true;
    into.integer = first;
  } else if (first < INTEGER_13) length = first & 0x3f;
  else if (first < STRING_12) {
    length = 1;
    into.isInteger = true;
    into.integer = (((first << 8) | bytes[at + 1]) << 19) >> 19;
  } else if (first < STRING_32) {
    header = 2;
    length = ((first & 0x0f) << 8) | bytes[at + 1];
  } else if (first === STRING_32) {
    header = 5;
    length = readSigned(bytes, at + 1, 4) >>> 0;
  } else {
    length = INTEGER_WIDTHS[first - INTEGER_16] ?? Number.NaN;
    into.isInteger = true;
    into.integer = readSigned(bytes, at + 1, length);
  }
  const body = header + length;
  into.encodingAt = at;
  into.dataAt = at + header;
  into.dataLength = length;
  // A backlen that was widened early starts with a zero byte, which no other does.
  into.end = at + body + (body < MORE ? 1 : backlenSize(body, bytes[at + body] === 0));
}

/** The offset of the entry that ends just before `end`. */
function entryBefore(bytes: Buffer, end: number): number {
  let at = end - 1;
  let length = bytes[at] & 0x7f;
  for (let scale = MORE; bytes[at] & MORE; scale *= MORE) length += (bytes[--at] & 0x7f) * scale;
  return at - length;
}

function writeBody(bytes: Buffer, at: number, value: PackValue, body: number): void {
  if (typeof value === 'string') {
    const header = body - value.length;
    if (header === 1) bytes[at] = STRING_6 | value.length;
    else if (header === 2) {
      bytes[at] = STRING_12 | (value.length >> 8);
      bytes[at + 1] = value.length;
    } else {
      bytes[at] = STRING_32;
      writeInteger(bytes, at + 1, 4, value.length);
    }
    writeLatin1(bytes, at + header, value);
  } else if (body === 1) bytes[at] = value as number;
  else if (body === 2) {
    bytes[at] = INTEGER_13 | (((value as number) >> 8) & 0x1f);
    bytes[at + 1] = value as number;
  } else {
    bytes[at] = INTEGER_16 + INTEGER_WIDTHS.indexOf(body - 1);
    writeInteger(bytes, at + 1, body - 1, value);
  }
}

/** Returns the offset behind the entry. */
function writeEntry(bytes: Buffer, at: number, value: PackValue, widensEarly: boolean): number {
  const body = bodySize(value);
  const backlen = backlenSize(body, widensEarly);
  writeBody(bytes, at, value, body);
  for (let i = 0; i < backlen; i++) {
    bytes[at + body + i] = ((body >>> (7 * (backlen - 1 - i))) & 0x7f) | (i === 0 ? 0 : MORE);
  }
  return at + body + backlen;
}

export class Listpack extends Pack {
  /** What was asked for in advance. The server keeps it until an edit makes the pack smaller. */
  private reserved: number;

  constructor(rules: PackRules, capacity = 0) {
    super(rules);
    this.reserved = capacity;
    this.adopt(EMPTY);
  }

  /** A copy of `bytes` as a listpack, or null if they are not a well-formed one. */
  static from(bytes: Buffer, rules: PackRules): Listpack | null {
    const pack = new Listpack(rules);
    return pack.load(bytes, COUNT_AT, (at, entry) => entryBefore(bytes, entry.end) === at) ? pack : null;
  }

  get kind(): 'listpack' {
    return 'listpack';
  }

  get headerSize(): number {
    return LISTPACK_HEADER;
  }

  get requested(): number {
    return Math.max(this.size, this.reserved);
  }

  get cascaded(): number {
    return 0;
  }

  shrinkToFit(): void {
    this.reserved = 0;
  }

  last(): number {
    return this.previous(this.size - 1);
  }

  previous(at: number): number {
    return at === LISTPACK_HEADER ? NONE : entryBefore(this.open(), at);
  }

  insert(at: number, value: PackValue): void {
    this.count++;
    this.write(at, 0, packedForm(value));
  }

  /** Grows once for all the entries. */
  override appendAll(values: readonly PackValue[], from = 0): void {
    const widensEarly = this.rules.listpackWidensBacklenEarly;
    let added = 0;
    for (let i = from; i < values.length; i++) {
      const body = bodySize(packedForm(values[i]));
      added += body + backlenSize(body, widensEarly);
    }
    let at = this.size - 1;
    this.count += values.length - from;
    const bytes = this.resize(at, 0, added);
    for (let i = from; i < values.length; i++) at = writeEntry(bytes, at, packedForm(values[i]), widensEarly);
  }

  replace(at: number, value: PackValue): void {
    this.write(at, this.after(at) - at, packedForm(value));
  }

  concat(other: Pack): void {
    const entries = other.text().slice(LISTPACK_HEADER, -1);
    const at = this.size - 1;
    this.count += other.count;
    this.reserved = 0;
    writeLatin1(this.resize(at, 0, entries.length), at, entries);
  }

  clone(): Listpack {
    const copy = new Listpack(this.rules);
    copy.adopt(this.text());
    copy.count = this.count;
    return copy;
  }

  protected decode(bytes: Buffer, at: number, into: PackEntry): void {
    decodeListpackEntry(bytes, at, into);
  }

  protected cut(at: number, end: number, count: number): void {
    this.count -= count;
    this.resize(at, end - at, 0);
  }

  private write(at: number, replaced: number, value: PackValue): void {
    const widensEarly = this.rules.listpackWidensBacklenEarly;
    const body = bodySize(value);
    writeEntry(this.resize(at, replaced, body + backlenSize(body, widensEarly)), at, value, widensEarly);
  }

  private resize(at: number, removed: number, added: number): Buffer {
    const bytes = this.splice(at, removed, added);
    if (added < removed) this.reserved = 0;
    writeInteger(bytes, 0, 4, this.size);
    writeInteger(bytes, COUNT_AT, 2, Math.min(this.count, PACK_COUNT_UNKNOWN));
    return bytes;
  }
}
