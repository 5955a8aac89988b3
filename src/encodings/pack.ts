/**
 * What a ziplist and a listpack have in common: a run of entries in one allocation, each a string or an integer.
 *
 *     | header | entry | entry | … | 0xFF |
 *                ▲       ▲           ▲
 *                first() next(…)     end
 *
 * An entry is addressed by its byte offset, and NONE stands for no entry. An edit keeps the offsets up to and
 * including its own, and moves the later ones. Values are latin1 strings; one that spells a 64-bit integer is stored
 * as that integer.
 */
import { LONGEST_INTEGER } from './integer.js';
import { PackStorage } from './pack-storage.js';

export const NONE = -1;
export const PACK_END = 0xff;
/** The header's 16-bit count holds this when there are too many entries to say. */
export const PACK_COUNT_UNKNOWN = 0xffff;
/** A server moves to the general encoding rather than let a pack grow past this. */
export const PACK_SAFE_BYTES = 2 ** 30;

/** What frames a short entry in both formats: its encoding byte, and one byte of `prevlen` or `backlen`. */
const ENTRY_FRAME = 2;

/**
 * The bytes of a pack that count as data: all but its header, its end mark and two for each entry. The few more length
 * bytes of a long entry count too, so that the figure needs no walk.
 */
export const packPayload = (size: number, header: number, entries: number): number =>
  size - header - 1 - ENTRY_FRAME * entries;

/** How a release writes packs. A profile is one. */
export interface PackRules {
  /** Whether a 5-byte prevlen stays wide when an entry of under 4 bytes is put before it. */
  readonly ziplistKeepsWidePrevlen: boolean;
  /** Whether a ziplist entry is overwritten by a value of equal size, instead of deleted and inserted. */
  readonly ziplistReplacesInPlace: boolean;
  /** Whether a listpack entry of exactly 2^14 - 1, 2^21 - 1 or 2^28 - 1 bytes takes one more byte of backlen. */
  readonly listpackWidensBacklenEarly: boolean;
}

/** A string, or an integer that is already parsed. A number must be a safe integer. */
export type PackValue = string | number | bigint;

/** Where the parts of one entry lie. */
export class PackEntry {
  /** The offset of the encoding byte. */
  encodingAt = 0;
  /** The string's bytes, or those of the integer that follow the encoding byte. */
  dataAt = 0;
  dataLength = 0;
  /** The offset of the next entry or of the end mark. NaN after an unknown encoding byte. */
  end = 0;
  isInteger = false;
  /** The integer, rounded if it is not a safe one. */
  integer = 0;
}

/** Every read decodes into this one entry, so that walking a pack allocates nothing. */
const entry = new PackEntry();

const MINUS = 0x2d;
const ZERO = 0x30;
const SAFE_DIGITS = 15;

/** `value` as a pack stores it: a number if it is a safe integer, a bigint if it is a larger one, else the string. */
export function packedForm(value: PackValue): PackValue {
  if (typeof value === 'number') return value;
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  const length = value.length;
  if (length === 0 || length > LONGEST_INTEGER) return value;
  const start = value.charCodeAt(0) === MINUS ? 1 : 0;
  if (start === length || (value.charCodeAt(start) === ZERO && length > 1)) return value;
  let sum = 0;
  for (let i = start; i < length; i++) {
    const digit = value.charCodeAt(i) - ZERO;
    if (digit < 0 || digit > 9) return value;
    sum = sum * 10 + digit;
  }
  if (length - start <= SAFE_DIGITS) return start ? -sum : sum;
  const wide = BigInt(value);
  return BigInt.asIntN(64, wide) === wide ? packedForm(wide) : value;
}

/** Reads a signed little-endian integer of 1, 2, 3, 4 or 8 bytes. Rounds one that is not safe. */
export function readSigned(bytes: Uint8Array, at: number, width: number): number {
  if (width === 8) return readSigned(bytes, at + 4, 4) * 2 ** 32 + (readSigned(bytes, at, 4) >>> 0);
  let value = (bytes[at + width - 1] << 24) >> 24;
  for (let i = width - 2; i >= 0; i--) value = (value << 8) | bytes[at + i];
  return value;
}

/** Writes a little-endian integer of 1, 2, 3, 4 or 8 bytes. */
export function writeInteger(bytes: Buffer, at: number, width: number, value: number | bigint): void {
  if (typeof value === 'bigint') bytes.writeBigInt64LE(value, at);
  else if (width === 8) {
    writeInteger(bytes, at, 4, value | 0);
    writeInteger(bytes, at + 4, 4, Math.floor(value / 2 ** 32));
  } else for (let i = 0; i < width; i++) bytes[at + i] = value >> (8 * i);
}

export abstract class Pack extends PackStorage {
  count = 0;

  constructor(protected readonly rules: PackRules) {
    super();
  }

  abstract get kind(): 'ziplist' | 'listpack';
  abstract get headerSize(): number;
  /** The size that the server last asked its allocator for, or one of the same size class. */
  abstract get requested(): number;
  /** How many prevlen fields have been widened by a cascade so far. */
  abstract get cascaded(): number;

  abstract last(): number;
  abstract previous(at: number): number;
  /** Puts `value` before the entry at `at`, or last if `at` is `end`. The new entry is then at `at`. */
  abstract insert(at: number, value: PackValue): void;
  abstract replace(at: number, value: PackValue): void;
  /** Moves the entries of `other`, a pack of the same kind, behind this one's. */
  abstract concat(other: Pack): void;
  /** A copy without spare capacity. */
  abstract clone(): Pack;

  protected abstract decode(bytes: Buffer, at: number, into: PackEntry): void;
  /** Cuts out the `count` entries in `[at, end)`. */
  protected abstract cut(at: number, end: number, count: number): void;

  /** The offset of the end mark. */
  get end(): number {
    return this.size - 1;
  }

  first(): number {
    return this.count === 0 ? NONE : this.headerSize;
  }

  next(at: number): number {
    const { end } = this.entryAt(at);
    return end === this.size - 1 ? NONE : end;
  }

  /** The offset just behind the entry at `at`: where to insert in order to follow it. */
  after(at: number): number {
    return this.entryAt(at).end;
  }

  /** The entry with this index. A negative one counts from the last. */
  seek(index: number): number {
    const forward = index < 0 ? index + this.count : index;
    if (forward < 0 || forward >= this.count) return NONE;
    let at = this.headerSize;
    if (forward <= this.count / 2) for (let i = 0; i < forward; i++) at = this.after(at);
    else {
      at = this.last();
      for (let i = this.count - 1; i > forward; i--) at = this.previous(at);
    }
    return at;
  }

  /** Where the parts of the entry at `at` lie. The result is overwritten by the next read of any pack. */
  entryAt(at: number): Readonly<PackEntry> {
    this.decode(this.open(), at, entry);
    return entry;
  }

  /** The entry as it is stored: see `packedForm`. */
  value(at: number): PackValue {
    const bytes = this.open();
    this.decode(bytes, at, entry);
    if (!entry.isInteger) return bytes.toString('latin1', entry.dataAt, entry.dataAt + entry.dataLength);
    return Number.isSafeInteger(entry.integer) ? entry.integer : bytes.readBigInt64LE(entry.dataAt);
  }

  /** The entry as a client sees it. */
  get(at: number): string {
    const value = this.value(at);
    return typeof value === 'string' ? value : String(value);
  }

  /** The length of `get(at)`. */
  lengthAt(at: number): number {
    return this.entryAt(at).isInteger ? this.get(at).length : entry.dataLength;
  }

  /** Every entry, in order. */
  values(): string[] {
    const values: string[] = [];
    for (let at = this.first(); at !== NONE; at = this.next(at)) values.push(this.get(at));
    return values;
  }

  /** The greatest `lengthAt` among the first entry and every `skip + 1`th after it. */
  longest(skip = 0): number {
    let longest = 0;
    for (let at = this.headerSize, index = 0; index < this.count; index++, at = entry.end) {
      this.entryAt(at);
      if (index % (skip + 1) !== 0) continue;
      if (!entry.isInteger) longest = Math.max(longest, entry.dataLength);
      else if (longest < LONGEST_INTEGER) longest = Math.max(longest, this.get(at).length);
    }
    return longest;
  }

  payload(): number {
    return packPayload(this.size, this.headerSize, this.count);
  }

  equals(at: number, value: string): boolean {
    const bytes = this.open();
    this.decode(bytes, at, entry);
    return entry.isInteger ? this.get(at) === value : holds(bytes, value);
  }

  /** The first entry from `from` on that equals `value`, passing over `skip` entries after each one compared. */
  find(value: string, skip = 0, from = this.headerSize): number {
    const bytes = this.open();
    const packed = packedForm(value);
    const integer = typeof packed === 'string' ? Number.NaN : Number(packed);
    const end = this.size - 1;
    for (let at = from, wait = 0; at < end; at = entry.end) {
      this.decode(bytes, at, entry);
      if (wait-- > 0) continue;
      if (entry.isInteger ? entry.integer === integer && this.value(at) === packed : holds(bytes, value)) return at;
      wait = skip;
    }
    return NONE;
  }

  append(value: PackValue): void {
    this.insert(this.size - 1, value);
  }

  /** Appends `values` from index `from` on. */
  appendAll(values: readonly PackValue[], from = 0): void {
    for (let i = from; i < values.length; i++) this.append(values[i]);
  }

  prepend(value: PackValue): void {
    this.insert(this.headerSize, value);
  }

  /** Deletes up to `count` entries from `at` on, in one step. Returns the entry that followed them. */
  remove(at: number, count = 1): number {
    let end = at;
    let found = 0;
    for (; found < count && end < this.size - 1; found++) end = this.after(end);
    if (found > 0) this.cut(at, end, found);
    return at < this.size - 1 ? at : NONE;
  }

  /** Takes `bytes` as the contents and counts the entries. False if they do not tile the pack as it says. */
  protected load(bytes: Buffer, countAt: number, linked: (at: number, entry: PackEntry) => boolean): boolean {
    const end = bytes.length - 1;
    if (end < this.headerSize || bytes.readUInt32LE(0) !== bytes.length || bytes[end] !== PACK_END) return false;
    for (let at = this.headerSize; at < end; at = entry.end) {
      this.decode(bytes, at, entry);
      if (bytes[at] === PACK_END || !(entry.end <= end) || !linked(at, entry)) return false;
      this.count++;
    }
    this.adopt(bytes.toString('latin1'));
    const claimed = bytes.readUInt16LE(countAt);
    return claimed === this.count || claimed === PACK_COUNT_UNKNOWN;
  }
}

/** Whether the string entry that was last decoded is `value`. Compares from the end, where names tend to differ. */
function holds(bytes: Buffer, value: string): boolean {
  if (entry.dataLength !== value.length) return false;
  const start = entry.dataAt;
  for (let i = value.length - 1; i >= 0; i--) if (bytes[start + i] !== value.charCodeAt(i)) return false;
  return true;
}
