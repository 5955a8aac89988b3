/** Writes the primitives of the dump format: lengths, strings, times and doubles. */
import { lzfCompress } from '../encodings/lzf.js';
import { writeLatin1 } from '../encodings/pack-storage.js';
import type { Profile } from '../target/profile.js';
import { Prefix } from './format.js';

/** Compression is tried on strings longer than this, and kept if it saves at least `LEAST_SAVING` bytes. */
const LONGEST_UNCOMPRESSED = 20;
const LEAST_SAVING = 4;
const LONGEST_INT_32_TEXT = 11;
const CHUNK_BYTES = 64 * 1024;

export class RdbWriter {
  /** The bytes written so far. */
  written = 0;
  private readonly chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  private filled = 0;

  /** `sink` must use the bytes at once: the buffer behind them is filled again. */
  constructor(
    readonly profile: Profile,
    readonly compress: boolean,
    private readonly sink: (bytes: Uint8Array) => void,
  ) {}

  byte(value: number): void {
    this.chunk[this.reserve(1)] = value;
  }

  /** Bytes as they are, with no length before them. */
  raw(bytes: Uint8Array): void {
    if (bytes.length <= CHUNK_BYTES) {
      this.chunk.set(bytes, this.reserve(bytes.length));
      return;
    }
    this.flush();
    this.written += bytes.length;
    this.sink(bytes);
  }

  /** An unsigned number in 1, 2, 5 or 9 bytes. */
  length(value: number | bigint): void {
    if (value < 2 ** 6) this.byte(Number(value));
    else if (value < 2 ** 14) this.chunk.writeUInt16BE((Prefix.BITS_14 << 8) | Number(value), this.reserve(2));
    else if (value < 2 ** 32) {
      this.byte(Prefix.BITS_32);
      this.chunk.writeUInt32BE(Number(value), this.reserve(4));
    } else {
      this.byte(Prefix.BITS_64);
      this.chunk.writeBigUInt64BE(BigInt(value), this.reserve(8));
    }
  }

  /** A string with one character for each byte, as an integer or compressed where the server would do that. */
  string(text: string): void {
    if (text.length <= LONGEST_INT_32_TEXT && this.asInteger(text)) return;
    if (text.length > (this.compress ? LONGEST_UNCOMPRESSED : CHUNK_BYTES)) {
      this.blob(Buffer.from(text, 'latin1'));
      return;
    }
    this.length(text.length);
    writeLatin1(this.chunk, this.reserve(text.length), text);
  }

  /** The same for bytes, such as a listpack. */
  blob(bytes: Uint8Array): void {
    if (bytes.length <= LONGEST_INT_32_TEXT && this.asInteger(String.fromCharCode(...bytes))) return;
    const worthTrying = this.compress && bytes.length > LONGEST_UNCOMPRESSED;
    const compressed = worthTrying
      ? lzfCompress(bytes, bytes.length - LEAST_SAVING, this.profile.lzfUnmatchedTail)
      : null;
    if (compressed !== null) this.compressed(compressed, bytes.length);
    else {
      this.length(bytes.length);
      this.raw(bytes);
    }
  }

  /** A string that is LZF-compressed already, such as an inner list node. */
  compressed(bytes: Uint8Array, originalLength: number): void {
    this.byte(Prefix.LZF);
    this.length(bytes.length);
    this.length(originalLength);
    this.raw(bytes);
  }

  /** Eight bytes, little-endian, as times in milliseconds are written. */
  int64(value: number | bigint): void {
    this.chunk.writeBigInt64LE(BigInt.asIntN(64, BigInt(value)), this.reserve(8));
  }

  binaryDouble(value: number): void {
    this.chunk.writeDoubleLE(value, this.reserve(8));
  }

  flush(): void {
    if (this.filled > 0) this.sink(this.chunk.subarray(0, this.filled));
    this.filled = 0;
  }

  private asInteger(text: string): boolean {
    const value = Number(text) | 0;
    if (String(value) !== text) return false;
    const width = value === (value << 24) >> 24 ? 1 : value === (value << 16) >> 16 ? 2 : 4;
    this.byte(width === 1 ? Prefix.INT_8 : width === 2 ? Prefix.INT_16 : Prefix.INT_32);
    this.chunk.writeIntLE(value, this.reserve(width), width);
    return true;
  }

  private reserve(count: number): number {
    if (this.filled + count > CHUNK_BYTES) this.flush();
    this.written += count;
    this.filled += count;
    return this.filled - count;
  }
}
