/**
 * Where the bytes of a ziplist or listpack live in this process. A Buffer for each of a million small packs would cost
 * more than their contents, so a pack rests as a latin1 string and borrows a bench while it is read or edited.
 *
 *     resting ── open ──► on a bench ── grows past it ──► in a Buffer of its own
 *        ▲                    │ the bench is needed              │ rest()
 *        └────────────────────┴──────────────────────────────────┘
 */
const BENCH_BYTES = 2048;
const BENCH_COUNT = 256;
const GROWTH = 1.5;
/** Below this many bytes a loop is faster than a call into the runtime. */
const SHORT_COPY = 40;

const benches: Buffer[] = [];
const borrowers: (PackStorage | null)[] = new Array(BENCH_COUNT).fill(null);
let nextBench = 0;

/** Writes the latin1 string `text` into `bytes` at `at`. */
export function writeLatin1(bytes: Buffer, at: number, text: string): void {
  if (text.length > SHORT_COPY) bytes.write(text, at, 'latin1');
  else for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
}

export abstract class PackStorage {
  /** The bytes in use, header and end mark included. */
  size = 0;
  private buffer: Buffer | null = null;
  /** The bytes as a string, or null while only `buffer` has the latest edit. */
  private resting: string | null = '';

  /** The pack's bytes as a latin1 string. */
  text(): string {
    return this.resting ?? this.open().toString('latin1', 0, this.size);
  }

  /** The pack's bytes, valid until any pack is used again. */
  bytes(): Buffer {
    return this.open().subarray(0, this.size);
  }

  /** Gives up the room to grow. For a pack that is not expected to be edited soon. */
  rest(): void {
    this.resting = this.text();
    this.buffer = null;
  }

  protected adopt(text: string): void {
    this.resting = text;
    this.buffer = null;
    this.size = text.length;
  }

  /** The bytes, to read. Opening another pack may take them away. */
  protected open(): Buffer {
    return this.buffer ?? this.wake();
  }

  /** Replaces `removed` bytes at `at` with a gap of `added` bytes, and returns the bytes to write to. */
  protected splice(at: number, removed: number, added: number): Buffer {
    let bytes = this.open();
    const size = this.size + added - removed;
    if (size > bytes.length) {
      const larger = Buffer.allocUnsafeSlow(Math.ceil(size * GROWTH));
      bytes.copy(larger, 0, 0, this.size);
      this.buffer = bytes = larger;
    }
    const rest = at + removed;
    if (rest === this.size - 1) bytes[size - 1] = bytes[rest];
    else if (added !== removed) bytes.copyWithin(at + added, rest, this.size);
    this.size = size;
    this.resting = null;
    return bytes;
  }

  private wake(): Buffer {
    const bytes = this.size > BENCH_BYTES ? Buffer.allocUnsafeSlow(this.size) : this.borrowBench();
    writeLatin1(bytes, 0, this.resting as string);
    this.buffer = bytes;
    return bytes;
  }

  private borrowBench(): Buffer {
    const slot = nextBench;
    nextBench = (slot + 1) % BENCH_COUNT;
    benches[slot] ??= Buffer.allocUnsafeSlow(BENCH_BYTES);
    const borrower = borrowers[slot];
    if (borrower !== null && borrower.buffer === benches[slot]) borrower.rest();
    borrowers[slot] = this;
    return benches[slot];
  }
}
