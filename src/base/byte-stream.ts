/** Bytes read once, front to back. Reading is synchronous, so that a parser needs no promise per element. */
export interface ByteStream {
  /** Copies up to `length` bytes to `into` at `offset` and returns how many. Returns 0 only at the end. */
  read(into: Uint8Array, offset: number, length: number): number;
}

export function streamOf(bytes: Uint8Array): ByteStream {
  let at = 0;
  return {
    read(into: Uint8Array, offset: number, length: number): number {
      const count = Math.min(length, bytes.length - at);
      into.set(bytes.subarray(at, at + count), offset);
      at += count;
      return count;
    },
  };
}
