/** The primitives of the dump format, read through a window that slides over a stream. It knows no value types. */
import { type ByteStream, streamOf } from '../base/byte-stream.js';
import { AnatomyError } from '../base/error.js';
import { LARGEST_DUMP_STRING } from '../base/limits.js';
import type { Crc64 } from '../encodings/crc64.js';
import { decimalLength, integerIn, LONGEST_INTEGER } from '../encodings/integer.js';
import { LZF_BEST_RATIO, LZF_SLACK, lzfExpand, lzfExpandedLength, lzfRoom } from '../encodings/lzf.js';
import { Prefix, TextScore } from './format.js';

const WINDOW_BYTES = 256 * 1024;

/** Bytes that are not what the format allows. The message is the cause; whoever knows the file and key adds them. */
export class DumpFault extends AnatomyError {
  constructor(
    cause: string,
    readonly offset: number,
  ) {
    super(cause);
  }
}

/** One buffer under two views. Those of an `RdbInput` have a few spare bytes after every string, for copying by words. */
export class Block {
  readonly bytes: Buffer;
  readonly words: DataView;

  constructor(size: number) {
    this.bytes = Buffer.allocUnsafeSlow(size);
    this.words = new DataView(this.bytes.buffer);
  }
}

export class RdbInput {
  /** After `string()` or `load()`, the bytes are `block.bytes[start … end)`, until the next read. */
  block: Block;
  start = 0;
  end = 0;
  /** After `open()`: the string's length, the bytes that its body takes in the dump, and whether those are LZF. */
  stringLength = 0;
  storedLength = 0;
  compressed = false;
  /** After `open()`: the string as an integer, or NaN. Beyond 2^53 it is a number nearby. */
  integer = Number.NaN;

  private window: Block;
  private scratch = new Block(LONGEST_INTEGER + LZF_SLACK);
  private at = 0;
  private filled = 0;
  /** The stream's offset at the start of the window. */
  private base = 0;

  constructor(
    private readonly stream: ByteStream,
    private crc: Crc64 | null = null,
    windowBytes: number = WINDOW_BYTES,
  ) {
    this.window = this.block = new Block(windowBytes + LZF_SLACK);
  }

  static of(bytes: Uint8Array): RdbInput {
    return new RdbInput(streamOf(bytes), null, Math.min(bytes.length + 1, WINDOW_BYTES));
  }

  get offset(): number {
    return this.base + this.at;
  }

  fail(cause: string, offset: number = this.offset): never {
    throw new DumpFault(cause, offset);
  }

  /** What has been read ahead, for a caller that looks at it in place and then calls `skip`. */
  view(): { window: Block; position: number; filled: number } {
    return { window: this.window, position: this.at, filled: this.filled };
  }

  /** Whether `count` more bytes exist. */
  has(count: number): boolean {
    return this.filled - this.at >= count || this.refill(count);
  }

  /** Ends the checksum here and returns it, or null if none is being kept. */
  takeChecksum(): Buffer | null {
    const digest = this.crc?.update(this.window.bytes, 0, this.at).digest() ?? null;
    this.crc = null;
    return digest;
  }

  /** The bytes that have not been read, for what follows a dump in the same stream. */
  rest(): ByteStream {
    const buffered = streamOf(this.window.bytes.subarray(this.at, this.filled));
    return {
      read: (into, offset, length) => buffered.read(into, offset, length) || this.stream.read(into, offset, length),
    };
  }

  byte(): number {
    if (this.at === this.filled) this.need(1);
    return this.window.bytes[this.at++];
  }

  /** Points `block`, `start` and `end` at the next `count` bytes. */
  raw(count: number): void {
    this.start = this.take(count);
    this.end = this.at;
    this.block = this.window;
  }

  skip(count: number): void {
    let left = count;
    while (left > this.filled - this.at) {
      left -= this.filled - this.at;
      this.at = this.filled;
      this.need(1);
    }
    this.at += left;
  }

  int32(): number {
    const at = this.take(4);
    return this.window.words.getInt32(at, true);
  }

  /** A little-endian time in milliseconds. Beyond 2^53 it is the nearest number, and `lastInt64()` has it exactly. */
  int64(): number {
    const at = this.take(8);
    return this.window.words.getInt32(at + 4, true) * 2 ** 32 + this.window.words.getUint32(at, true);
  }

  lastInt64(): bigint {
    return this.window.words.getBigInt64(this.at - 8, true);
  }

  double(): number {
    const at = this.take(8);
    return this.window.words.getFloat64(at, true);
  }

  /** A score as the oldest sorted sets store it. */
  textDouble(): number {
    const length = this.byte();
    if (length === TextScore.NAN) return Number.NaN;
    if (length > TextScore.NAN) return length === TextScore.INFINITY ? Infinity : -Infinity;
    const at = this.take(length);
    return Number.parseFloat(this.window.bytes.toString('latin1', at, this.at));
  }

  /** A length or count. It is a claim: loop by it, never allocate by it. */
  length(): number {
    const first = this.byte();
    return first < Prefix.BITS_14 ? first : this.longLength(first);
  }

  /** A length field that holds an id or another number that may pass 2^53. */
  bigLength(): bigint {
    const first = this.byte();
    if (first !== Prefix.BITS_64) return BigInt(first < Prefix.BITS_14 ? first : this.longLength(first));
    const at = this.take(8);
    return this.window.words.getBigUint64(at);
  }

  /** Reads the front of a string and returns its length. `load()` or `drop()` must follow; `peek()` may come first. */
  open(): number {
    const first = this.byte();
    if (first >= Prefix.INT_8) return this.openSpecial(first);
    const length = first < Prefix.BITS_14 ? first : this.longLength(first);
    this.compressed = false;
    this.stringLength = this.storedLength = length;
    this.integer = Number.NaN;
    if (length <= LONGEST_INTEGER) {
      if (this.filled - this.at < length) this.need(length);
      this.integer = integerIn(this.window.bytes, this.at, this.at + length);
    }
    return length;
  }

  /** Passes over the body of the opened string. */
  drop(): void {
    this.skip(this.storedLength);
  }

  /** Points `block`, `start` and `end` at the opened string, and passes over it. */
  load(): void {
    const length = this.stringLength;
    this.checkLength();
    if (this.compressed) {
      const from = this.take(this.storedLength);
      const fits = length <= WINDOW_BYTES || lzfExpandedLength(this.window.bytes, from, this.at) === length;
      if (!fits || this.expand(from, this.at, length + 1) !== length) {
        this.fail(`compressed data does not expand to the ${length} bytes that it claims`, this.base + from);
      }
    } else if (this.storedLength < length) {
      this.block = this.scratch;
      this.start = 0;
      this.end = this.scratch.bytes.write(String(this.integer), 'latin1');
    } else this.raw(length);
  }

  /** Passes over the opened string, and keeps it for `loadHeld()`, which may follow before the next read. */
  hold(): void {
    this.checkLength();
    this.take(this.storedLength);
  }

  loadHeld(): void {
    this.at -= this.storedLength;
    this.load();
  }

  /** The first byte of an opened string that is not empty, and no integer. LZF begins with a run of literals. */
  firstByte(): number {
    const token = this.compressed ? 1 : 0;
    if (this.filled - this.at <= token) this.need(token + 1);
    return this.window.bytes[this.at + token];
  }

  /** Points `block` and `start` at the first `count` bytes of an opened string that is no shorter, and no integer. */
  peek(count: number): void {
    // Each expanded byte comes from at most two stored ones, and a token is never longer than the slack.
    const stored = Math.min(this.storedLength, 2 * count + LZF_SLACK);
    const from = this.take(stored);
    this.at = from;
    if (!this.compressed) {
      this.block = this.window;
      this.start = from;
    } else if (this.expand(from, from + stored, count) < count) this.fail('compressed data is damaged');
  }

  /** Reads a whole string into `block`, `start` and `end`. */
  string(): void {
    this.open();
    this.load();
  }

  /** Reads a whole string into a buffer of its own. */
  stringCopy(): Buffer {
    this.string();
    return Buffer.from(this.block.bytes.subarray(this.start, this.end));
  }

  /** Reads a whole string, one character for each byte. */
  latin1(): string {
    this.string();
    return this.block.bytes.toString('latin1', this.start, this.end);
  }

  /** Passes over a string and returns its length. */
  skipString(): number {
    const length = this.open();
    this.skip(this.storedLength);
    return length;
  }

  private checkLength(): void {
    if (this.stringLength > LARGEST_DUMP_STRING)
      this.fail(`a string claims ${this.stringLength} bytes, over the limit of 1 GiB`);
  }

  private longLength(first: number): number {
    if (first < Prefix.BITS_32) return ((first - Prefix.BITS_14) << 8) | this.byte();
    if (first > Prefix.BITS_64) this.fail(`0x${first.toString(16)} does not start a length`, this.offset - 1);
    const at = this.take(first === Prefix.BITS_32 ? 4 : 8);
    const high = this.window.words.getUint32(at);
    return first === Prefix.BITS_32 ? high : high * 2 ** 32 + this.window.words.getUint32(at + 4);
  }

  private openSpecial(first: number): number {
    this.compressed = first === Prefix.LZF;
    if (this.compressed) {
      this.integer = Number.NaN;
      this.storedLength = this.length();
      this.stringLength = this.length();
      if (this.stringLength > this.storedLength * LZF_BEST_RATIO || this.storedLength > 2 * this.stringLength) {
        this.fail(`${this.storedLength} compressed bytes cannot stand for ${this.stringLength}`);
      }
      return this.stringLength;
    }
    if (first === Prefix.INT_8) this.integer = (this.byte() << 24) >> 24;
    else if (first === Prefix.INT_16) this.integer = ((this.byte() << 16) | (this.byte() << 24)) >> 16;
    else if (first === Prefix.INT_32) this.integer = this.int32();
    else this.fail(`0x${first.toString(16)} does not start a string`, this.offset - 1);
    this.storedLength = 0;
    this.stringLength = decimalLength(this.integer);
    return this.stringLength;
  }

  private expand(from: number, to: number, wanted: number): number {
    if (this.scratch.bytes.length < lzfRoom(wanted)) this.scratch = new Block(lzfRoom(wanted + (wanted >>> 3)));
    this.block = this.scratch;
    this.start = 0;
    this.end = lzfExpand(this.window.words, from, to, this.scratch.words, wanted);
    return this.end;
  }

  /** Passes over `count` bytes, which stay in the window, and returns where they start. */
  private take(count: number): number {
    if (this.filled - this.at < count) this.need(count);
    this.at += count;
    return this.at - count;
  }

  private need(count: number): void {
    if (!this.refill(count))
      this.fail('it ends too early: it was cut off, or a length in it is damaged', this.base + this.filled);
  }

  /** Slides the window until it holds `count` unread bytes. It grows only as real bytes arrive. */
  private refill(count: number): boolean {
    this.crc?.update(this.window.bytes, 0, this.at);
    this.window.bytes.copyWithin(0, this.at, this.filled);
    this.base += this.at;
    this.filled -= this.at;
    this.at = 0;
    while (this.filled < count) {
      if (this.filled === this.window.bytes.length - LZF_SLACK) {
        const larger = new Block(Math.min(2 * this.filled, count) + LZF_SLACK);
        this.window.bytes.copy(larger.bytes);
        this.window = larger;
      }
      const read = this.stream.read(this.window.bytes, this.filled, this.window.bytes.length - LZF_SLACK - this.filled);
      if (read === 0) return false;
      this.filled += read;
    }
    return true;
  }
}
