/**
 * The checksum that ends a dump and a DUMP payload: CRC-64 with the Jones polynomial, reflected, starting from zero.
 *
 *     | … every byte before the checksum … | low 32 bits | high 32 bits |      both little-endian
 *
 * The register is two 32-bit halves, and eight bytes go through eight tables at a time. A long input is
 * folded to a short one first.
 */
import { Folder } from './crc64-fold.js';

const POLYNOMIAL_HIGH = 0x95ac9329 | 0;
const POLYNOMIAL_LOW = 0xac4bc9b5 | 0;
const SLICES = 8;
export const CRC64_BYTES = 8;

/** Entry `256 * slice + byte` is the register after `byte` and then `slice` zero bytes. */
const LOW = new Int32Array(256 * SLICES);
const HIGH = new Int32Array(256 * SLICES);

for (let byte = 0; byte < 256; byte++) {
  let low = byte;
  let high = 0;
  for (let slice = 0; slice < SLICES; slice++) {
    for (let bit = 0; bit < 8; bit++) {
      const carry = -(low & 1);
      low = ((low >>> 1) | (high << 31)) ^ (POLYNOMIAL_LOW & carry);
      high = (high >>> 1) ^ (POLYNOMIAL_HIGH & carry);
    }
    LOW[256 * slice + byte] = low;
    HIGH[256 * slice + byte] = high;
  }
}

/** Short calls get the loop compiled as a whole function, which runs twice as fast as one that is swapped in mid-run. */
const BYTES_PER_CALL = 2048;

function addWords(register: Int32Array, words: DataView, start: number, end: number): void {
  let low = register[0];
  let high = register[1];
  for (let at = start; at < end; at += SLICES) {
    const first = low ^ words.getInt32(at, true);
    const second = high ^ words.getInt32(at + 4, true);
    const a = 0x700 | (first & 0xff);
    const b = 0x600 | ((first >>> 8) & 0xff);
    const c = 0x500 | ((first >>> 16) & 0xff);
    const d = 0x400 | (first >>> 24);
    const e = 0x300 | (second & 0xff);
    const f = 0x200 | ((second >>> 8) & 0xff);
    const g = 0x100 | ((second >>> 16) & 0xff);
    const h = second >>> 24;
    low = LOW[a] ^ LOW[b] ^ (LOW[c] ^ LOW[d]) ^ (LOW[e] ^ LOW[f] ^ (LOW[g] ^ LOW[h]));
    high = HIGH[a] ^ HIGH[b] ^ (HIGH[c] ^ HIGH[d]) ^ (HIGH[e] ^ HIGH[f] ^ (HIGH[g] ^ HIGH[h]));
  }
  register[0] = low;
  register[1] = high;
}

/** Made at the first long input. */
let folder: Folder | null | undefined;

export class Crc64 {
  private readonly register = new Int32Array(2);

  update(bytes: Uint8Array, start = 0, end = bytes.length): this {
    let at = start;
    for (let count = Folder.takes(end - at); count > 0; count = Folder.takes(end - at)) {
      if (folder === undefined) folder = Folder.create();
      if (folder === null) break;
      const folded = folder.fold(bytes.subarray(at, at + count), this.register);
      this.register.fill(0);
      this.lookUp(folded, 0, folded.length);
      at += count;
    }
    this.lookUp(bytes, at, end);
    return this;
  }

  private lookUp(bytes: Uint8Array, start: number, end: number): void {
    const { register } = this;
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const wordsEnd = end - ((end - start) % SLICES);
    for (let at = start; at < wordsEnd; at += BYTES_PER_CALL) {
      addWords(register, words, at, Math.min(at + BYTES_PER_CALL, wordsEnd));
    }
    for (let at = wordsEnd; at < end; at++) {
      const index = (register[0] ^ bytes[at]) & 0xff;
      register[0] = ((register[0] >>> 8) | (register[1] << 24)) ^ LOW[index];
      register[1] = (register[1] >>> 8) ^ HIGH[index];
    }
  }

  /** The checksum so far, as the eight bytes that a dump stores. */
  digest(): Buffer {
    const bytes = Buffer.alloc(CRC64_BYTES);
    bytes.writeInt32LE(this.register[0], 0);
    bytes.writeInt32LE(this.register[1], 4);
    return bytes;
  }
}
