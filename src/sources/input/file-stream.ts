/** A file, a named pipe or standard input as a stream of bytes. */
import fs from 'node:fs';
import tty from 'node:tty';
import type { ByteStream } from '../../base/byte-stream.js';
import { AnatomyError } from '../../base/error.js';
import { reading } from '../../base/file-error.js';

export const STDIN_PATH = '-';
const STDIN_DESCRIPTOR = 0;
const EMPTY_PIPE_PAUSE_MS = 1;
const NEVER_NOTIFIED = new Int32Array(new SharedArrayBuffer(4));

export class FileStream implements ByteStream {
  /** As messages name it. */
  readonly name: string;
  /** Null for a pipe. */
  readonly size: number | null;
  bytesRead = 0;
  private descriptor: number | null;

  constructor(path: string) {
    this.name = path === STDIN_PATH ? 'stdin' : path;
    if (path === STDIN_PATH && tty.isatty(STDIN_DESCRIPTOR)) {
      throw new AnatomyError(
        '"-" reads a pipe, but none is attached. Try: redis-cli --rdb - | redis-anatomy analyze -',
      );
    }
    const descriptor = path === STDIN_PATH ? STDIN_DESCRIPTOR : reading(path, () => fs.openSync(path, 'r'));
    const stats = reading(this.name, () => fs.fstatSync(descriptor));
    this.descriptor = descriptor;
    this.size = stats.isFile() ? stats.size : null;
  }

  read(into: Uint8Array, offset: number, length: number): number {
    const { descriptor } = this;
    if (descriptor === null) return 0;
    const count = reading(this.name, () => readWaiting(descriptor, into.subarray(offset, offset + length)));
    this.bytesRead += count;
    return count;
  }

  /** The file's last bytes, without moving on. Null for a pipe. */
  tail(length: number): Buffer | null {
    const { descriptor, size } = this;
    if (descriptor === null || size === null) return null;
    const bytes = Buffer.alloc(Math.min(length, size));
    reading(this.name, () => fs.readSync(descriptor, bytes, 0, bytes.length, size - bytes.length));
    return bytes;
  }

  close(): void {
    if (this.descriptor !== null && this.descriptor !== STDIN_DESCRIPTOR) fs.closeSync(this.descriptor);
    this.descriptor = null;
  }
}

/** A pipe that its writer made non-blocking says EAGAIN when it is empty, and on Windows a closed one says EOF. */
function readWaiting(descriptor: number, into: Uint8Array): number {
  for (;;) {
    try {
      return fs.readSync(descriptor, into, 0, into.length, null);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(NEVER_NOTIFIED, 0, 0, EMPTY_PIPE_PAUSE_MS);
    }
  }
}
