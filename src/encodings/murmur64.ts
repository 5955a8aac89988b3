/**
 * MurmurHash64A, by which a HyperLogLog places its elements. A 64-bit word is two 32-bit halves here, since bigints
 * would cost ten times as much.
 *
 *     | word | word | … | last 0–7 bytes |      little-endian 64-bit words, each mixed and folded in
 */
const MULTIPLIER_HIGH = 0xc6a4a793 | 0;
const MULTIPLIER_LOW = 0x5bd1e995;
/** A shift by 47 bits leaves the top 17 bits of the high half. */
const SHIFT_OF_HIGH = 47 - 32;

export class Word {
  high = 0;
  low = 0;

  set(high: number, low: number): this {
    this.high = high;
    this.low = low;
    return this;
  }

  /** Up to eight bytes of `text` from `at`. A position past the end reads as NaN, and so shifts to zero. */
  read(text: string, at: number): this {
    const half = (from: number): number =>
      text.charCodeAt(from) |
      (text.charCodeAt(from + 1) << 8) |
      (text.charCodeAt(from + 2) << 16) |
      (text.charCodeAt(from + 3) << 24);
    return this.set(half(at + 4), half(at));
  }

  xor({ high, low }: Word): this {
    return this.set(this.high ^ high, this.low ^ low);
  }

  multiply(): this {
    const { high, low } = this;
    // Both partial products are below 2^47, so a double holds their sum exactly.
    const upper = (low >>> 16) * MULTIPLIER_LOW + Math.floor(((low & 0xffff) * MULTIPLIER_LOW) / 2 ** 16);
    const carry = Math.floor(upper / 2 ** 16);
    return this.set(
      (carry + Math.imul(low, MULTIPLIER_HIGH) + Math.imul(high, MULTIPLIER_LOW)) | 0,
      Math.imul(low, MULTIPLIER_LOW),
    );
  }

  foldTop(): this {
    return this.set(this.high, this.low ^ (this.high >>> SHIFT_OF_HIGH));
  }
}

const hash = new Word();
const word = new Word();

/** The hash of `text` (one character a byte). It is overwritten by the next call. */
export function murmur64(text: string, seed: number): Readonly<Word> {
  hash
    .set(0, text.length)
    .multiply()
    .xor(word.set(0, seed | 0));
  for (let at = 0; at < text.length; at += 8) {
    word.read(text, at);
    if (at + 8 <= text.length) word.multiply().foldTop().multiply();
    hash.xor(word).multiply();
  }
  return hash.foldTop().multiply().foldTop();
}
