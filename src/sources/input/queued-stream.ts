/** The base of every stream that makes its bytes a chunk at a time: an inflater or a decoder. */
import type { ByteStream } from '../../base/byte-stream.js';

export abstract class QueuedStream implements ByteStream {
  protected readonly queue: Buffer[] = [];

  /** Adds any number of chunks to the queue. Returns false once nothing more can follow them. */
  protected abstract produce(): boolean;

  read(into: Uint8Array, offset: number, length: number): number {
    for (let more = true; ; ) {
      const chunk = this.queue.shift();
      if (chunk === undefined) {
        if (!more) return 0;
        more = this.produce();
      } else if (chunk.length > 0) {
        const count = chunk.copy(into, offset, 0, Math.min(length, chunk.length));
        if (count < chunk.length) this.queue.unshift(chunk.subarray(count));
        return count;
      }
    }
  }
}

/** One read's worth of bytes, at most `length`, in a buffer of their own. Empty at the end. */
export function readChunk(stream: ByteStream, length: number): Buffer {
  const chunk = Buffer.allocUnsafe(length);
  return chunk.subarray(0, stream.read(chunk, 0, length));
}

/** The next `length` bytes, or all that are left. */
export function readUpTo(stream: ByteStream, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  for (let count = -1; count !== 0 && filled < length; filled += count) {
    count = stream.read(bytes, filled, length - filled);
  }
  return bytes.subarray(0, filled);
}

/** `head`, and then what `rest` has: a stream with the bytes put back that were taken to look at it. */
export function prepend(head: Uint8Array, rest: ByteStream): ByteStream {
  let at = 0;
  return {
    read(into: Uint8Array, offset: number, length: number): number {
      if (at === head.length) return rest.read(into, offset, length);
      const count = Math.min(length, head.length - at);
      into.set(head.subarray(at, at + count), offset);
      at += count;
      return count;
    },
  };
}
