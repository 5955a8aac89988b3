/**
 * 32-bit MurmurHash2, the hash of every table before Redis 4.0.
 *
 *     | word | word | … | last 0–3 bytes |      little-endian 32-bit words, each mixed and folded in
 */
const MULTIPLIER = 0x5bd1e995;

/** The hash of `text` (one character a byte) as a signed 32-bit integer. */
export function murmur2(text: string, seed: number): number {
  let hash = seed ^ text.length;
  for (let at = 0; at < text.length; at += 4) {
    let word = 0;
    for (let i = Math.min(text.length, at + 4) - 1; i >= at; i--) word = (word << 8) | text.charCodeAt(i);
    if (at + 4 > text.length) hash = Math.imul(hash ^ word, MULTIPLIER);
    else {
      word = Math.imul(word, MULTIPLIER);
      hash = Math.imul(hash, MULTIPLIER) ^ Math.imul(word ^ (word >>> 24), MULTIPLIER);
    }
  }
  hash = Math.imul(hash ^ (hash >>> 13), MULTIPLIER);
  return hash ^ (hash >>> 15);
}
