/** Builds lines of output as bytes. Millions of rows go through here, so the usual row makes no string. */
import type { Write } from '../../base/output.js';

const CAPACITY = 256 * 1024;
const NEWLINE = 0x0a;
const WORD_BYTES = 4;
/** Figures are written four digits at a time. */
const GROUP = 10_000;
/** For each group, its digits as one little-endian word, and how many of its bits are leading zeros. */
const GROUP_DIGITS = new Int32Array(GROUP);
const LEADING_BITS = new Uint8Array(GROUP);
const ZEROS = Buffer.from('0000').readInt32LE();
for (let group = 0; group < GROUP; group++) {
  let digits = ZEROS;
  let shift = 24;
  for (let rest = group; rest > 0; rest = (rest / 10) | 0, shift -= 8) digits |= (rest % 10) << shift;
  GROUP_DIGITS[group] = digits;
  LEADING_BITS[group] = Math.min(24, shift + 8);
}

/** A fixed piece of a format's syntax, ready to be copied a word at a time. */
export class Piece {
  readonly length: number;
  readonly words: Int32Array;

  constructor(ascii: string) {
    const bytes = Buffer.from(ascii.padEnd(ascii.length + WORD_BYTES - 1));
    this.length = ascii.length;
    this.words = Int32Array.from({ length: Math.ceil(ascii.length / WORD_BYTES) }, (_, at) =>
      bytes.readInt32LE(at * WORD_BYTES),
    );
  }
}

export const [TRUE, FALSE] = [new Piece('true'), new Piece('false')];

/** Marks the bytes that a format can take as they are: printable ASCII, less its `special` characters. */
export function plainBytes(special: string): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) =>
    Number(byte >= 0x20 && byte < 0x7f && !special.includes(String.fromCharCode(byte))),
  );
}

export class LineBuffer {
  private readonly bytes = Buffer.allocUnsafe(CAPACITY);
  private readonly view = new DataView(this.bytes.buffer, this.bytes.byteOffset, CAPACITY);
  private length = 0;

  constructor(
    private readonly write: Write,
    /** From `plainBytes`. */
    private readonly plain: Uint8Array,
  ) {}

  byte(byte: number): void {
    if (this.length === CAPACITY) this.flush();
    this.bytes[this.length++] = byte;
  }

  piece({ words, length }: Piece): void {
    this.reserve(length + WORD_BYTES);
    for (let at = 0; at < words.length; at++) this.view.setInt32(this.length + at * WORD_BYTES, words[at], true);
    this.length += length;
  }

  /** Any text, unescaped. */
  text(text: string): void {
    const size = Buffer.byteLength(text);
    if (this.reserve(size)) this.length += this.bytes.write(text, this.length);
    else this.write(text);
  }

  /** Appends the bytes if all of them are plain, and says whether it did. */
  tryBytes(source: Uint8Array, start: number, end: number): boolean {
    if (!this.reserve(end - start)) return false;
    const { bytes, plain } = this;
    let out = this.length;
    for (let at = start; at < end; at++) {
      const byte = source[at];
      if (plain[byte] === 0) return false;
      bytes[out++] = byte;
    }
    this.length = out;
    return true;
  }

  /** The same for text. */
  tryText(text: string): boolean {
    if (!this.reserve(text.length)) return false;
    const { bytes, plain } = this;
    let out = this.length;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= plain.length || plain[code] === 0) return false;
      bytes[out++] = code;
    }
    this.length = out;
    return true;
  }

  integer(value: number | bigint): void {
    if (typeof value === 'number' && value >= 0 && value < GROUP) this.group(value | 0, LEADING_BITS[value | 0]);
    else this.longInteger(value);
  }

  /** A separator and the figure after it, if there is one. The commonest cell, so it takes one step. */
  integerAfter(separator: number, value: number | bigint | null): void {
    const { length } = this;
    if (typeof value === 'number' && value >= 0 && value < GROUP && length < CAPACITY - 2 * WORD_BYTES) {
      const skippedBits = LEADING_BITS[value | 0];
      this.bytes[length] = separator;
      this.view.setInt32(length + 1, GROUP_DIGITS[value | 0] >> skippedBits, true);
      this.length = length + 1 + WORD_BYTES - (skippedBits >> 3);
      return;
    }
    this.byte(separator);
    if (value !== null) this.integer(value);
  }

  /** Once the buffer is half full it is written here, so that a reader mostly gets whole lines. */
  endLine(): void {
    this.byte(NEWLINE);
    if (this.length > CAPACITY / 2) this.flush();
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    this.write(this.bytes.subarray(0, length));
  }

  private longInteger(value: number | bigint): void {
    if (typeof value === 'bigint' || !(value > 0 && value <= Number.MAX_SAFE_INTEGER)) {
      this.tryText(String(value));
      return;
    }
    const high = Math.floor(value / GROUP);
    this.integer(high);
    this.group((value - high * GROUP) | 0, 0);
  }

  private group(group: number, skippedBits: number): void {
    this.reserve(WORD_BYTES);
    this.view.setInt32(this.length, GROUP_DIGITS[group] >> skippedBits, true);
    this.length += WORD_BYTES - (skippedBits >> 3);
  }

  /** False if `size` is more than even the emptied buffer holds. */
  private reserve(size: number): boolean {
    if (this.length + size <= CAPACITY) return true;
    this.flush();
    return size <= CAPACITY;
  }
}
