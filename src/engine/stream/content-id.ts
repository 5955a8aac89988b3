/** The idempotent id that `XADD … IDMPAUTO` derives from an entry. The order of the fields does not change it. */
import { xxh3Wide } from '../../encodings/xxh3.js';

const WORD_BYTES = 8;

function littleEndian(...words: bigint[]): string {
  const bytes = Buffer.alloc(words.length * WORD_BYTES);
  for (const [i, word] of words.entries()) bytes.writeBigUInt64LE(BigInt.asUintN(64, word), i * WORD_BYTES);
  return bytes.toString('latin1');
}

const rotated = (word: bigint): bigint => (word << 1n) | (word >> 63n);

export function contentId(pairs: readonly string[]): string {
  const sums = { low: 0n, high: 0n };
  const xors = { low: 0n, high: 0n };
  for (let i = 0; i < pairs.length; i += 2) {
    const hash = xxh3Wide(Buffer.from(pairs[i] + littleEndian(BigInt(pairs[i].length)) + pairs[i + 1], 'latin1'));
    for (const half of ['low', 'high'] as const) {
      sums[half] += hash[half];
      xors[half] ^= hash[half];
    }
  }
  return littleEndian(sums.low ^ rotated(xors.high), sums.high ^ rotated(xors.low));
}
