import type { ByteStream } from './byte-stream.js';

const FIRST_SIZE = 64 * 1024;

/** A stream of the bytes that have been written to it. Its reader must not get ahead of its writer. */
export class Pipe implements ByteStream {
  private bytes = Buffer.allocUnsafe(FIRST_SIZE);
  private start = 0;
  private end = 0;

  write(bytes: Uint8Array): void {
    if (this.end + bytes.length > this.bytes.length) {
      const unread = this.bytes.subarray(this.start, this.end);
      const needed = unread.length + bytes.length;
      if (2 * needed > this.bytes.length) this.bytes = Buffer.allocUnsafe(2 * needed);
      this.end = unread.copy(this.bytes);
      this.start = 0;
    }
    this.bytes.set(bytes, this.end);
    this.end += bytes.length;
  }

  read(into: Uint8Array, offset: number, length: number): number {
    const count = this.bytes.copy(into, offset, this.start, Math.min(this.end, this.start + length));
    this.start += count;
    return count;
  }
}
