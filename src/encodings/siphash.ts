/**
 * SipHash-1-2, the keyed hash of every table since Redis 4.0: one round for each 8-byte word, two at the end.
 *
 *     | word | word | … | last 0–7 bytes, zeros, length mod 256 |      little-endian 64-bit words
 *
 * The state is four 64-bit words, each held here as a high and a low 32-bit half.
 */
const FINAL_ROUNDS = 2;

/** The low 32 bits of the hash of `text` (one character a byte). `seed` is 16 bytes as four little-endian words. */
export function sipHash12(text: string, seed: Int32Array): number {
  let aHigh = seed[1] ^ 0x736f6d65;
  let aLow = seed[0] ^ 0x70736575;
  let bHigh = seed[3] ^ 0x646f7261;
  let bLow = seed[2] ^ 0x6e646f6d;
  let cHigh = seed[1] ^ 0x6c796765;
  let cLow = seed[0] ^ 0x6e657261;
  let dHigh = seed[3] ^ 0x74656462;
  let dLow = seed[2] ^ 0x79746573;
  const words = (text.length >> 3) + 1;
  for (let round = 0; round < words + FINAL_ROUNDS; round++) {
    let wordLow = 0;
    let wordHigh = 0;
    if (round < words) {
      wordLow = halfWordAt(text, round * 8);
      wordHigh = halfWordAt(text, round * 8 + 4);
      if (round === words - 1) wordHigh |= text.length << 24;
    } else if (round === words) cLow ^= 0xff;
    dHigh ^= wordHigh;
    dLow ^= wordLow;

    aHigh = (aHigh + bHigh + carry(aLow, bLow)) | 0;
    aLow = (aLow + bLow) | 0;
    let high = bHigh;
    bHigh = ((high << 13) | (bLow >>> 19)) ^ aHigh;
    bLow = ((bLow << 13) | (high >>> 19)) ^ aLow;
    high = aHigh;
    aHigh = aLow;
    aLow = high;

    cHigh = (cHigh + dHigh + carry(cLow, dLow)) | 0;
    cLow = (cLow + dLow) | 0;
    high = dHigh;
    dHigh = ((high << 16) | (dLow >>> 16)) ^ cHigh;
    dLow = ((dLow << 16) | (high >>> 16)) ^ cLow;

    aHigh = (aHigh + dHigh + carry(aLow, dLow)) | 0;
    aLow = (aLow + dLow) | 0;
    high = dHigh;
    dHigh = ((high << 21) | (dLow >>> 11)) ^ aHigh;
    dLow = ((dLow << 21) | (high >>> 11)) ^ aLow;

    cHigh = (cHigh + bHigh + carry(cLow, bLow)) | 0;
    cLow = (cLow + bLow) | 0;
    high = bHigh;
    bHigh = ((high << 17) | (bLow >>> 15)) ^ cHigh;
    bLow = ((bLow << 17) | (high >>> 15)) ^ cLow;
    high = cHigh;
    cHigh = cLow;
    cLow = high;

    aHigh ^= wordHigh;
    aLow ^= wordLow;
  }
  return aLow ^ bLow ^ cLow ^ dLow;
}

/** The carry out of adding two 32-bit halves. */
function carry(x: number, y: number): number {
  return ((x & y) | ((x | y) & ~((x + y) | 0))) >>> 31;
}

/** Four bytes as a little-endian number, with zeros past the end. */
function halfWordAt(text: string, at: number): number {
  if (at + 4 <= text.length) {
    const low = text.charCodeAt(at) | (text.charCodeAt(at + 1) << 8);
    return low | (text.charCodeAt(at + 2) << 16) | (text.charCodeAt(at + 3) << 24);
  }
  let half = 0;
  for (let i = text.length - 1; i >= at; i--) half = (half << 8) | text.charCodeAt(i);
  return half;
}
