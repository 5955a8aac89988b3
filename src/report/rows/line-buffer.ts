/** Builds lines of output as bytes. Millions of rows go through here, so the usual row makes no string. */
import type { Write } from '../../base/output.js';

const CAPACITY = 256 * 1024;
const NEWLINE = 0x0a;
const ZERO = 0x30;
const LARGEST_INT32 = 2 ** 31 - 1;
const INT32_DIGITS = 10;

/** Marks the bytes that a format can take as they are: printable ASCII, less its `special` characters. */
export function plainBytes(special: string): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) =>
    Number(byte >= 0x20 && byte < 0x7f && !special.includes(String.fromCharCode(byte))),
  );
}

export class LineBuffer {
  private readonly bytes = Buffer.allocUnsafe(CAPACITY);
  private length = 0;

  constructor(
    private readonly write: Write,
    /** From `plainBytes`. */
    private readonly plain: Uint8Array,
  ) {}

  byte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  /** A short piece of the format's own syntax. */
  syntax(piece: Uint8Array): void {
    this.reserve(piece.length);
    const { bytes, length } = this;
    for (let at = 0; at < piece.length; at++) bytes[length + at] = piece[at];
    this.length += piece.length;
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

  /** A figure, `true`, `false` or `null`. */
  literal(value: number | bigint | boolean | null): void {
    if (typeof value === 'number' && value >= 0 && value <= LARGEST_INT32) this.digits(value | 0);
    else this.tryText(`${value}`);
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

  private digits(value: number): void {
    this.reserve(INT32_DIGITS);
    const { bytes } = this;
    let end = this.length + 1;
    for (let limit = 10; limit <= value; limit *= 10) end++;
    this.length = end;
    let rest = value;
    do {
      const tens = (rest / 10) | 0;
      bytes[--end] = ZERO + rest - 10 * tens;
      rest = tens;
    } while (rest > 0);
  }

  /** False if `size` is more than even the emptied buffer holds. */
  private reserve(size: number): boolean {
    if (this.length + size <= CAPACITY) return true;
    this.flush();
    return size <= CAPACITY;
  }
}
