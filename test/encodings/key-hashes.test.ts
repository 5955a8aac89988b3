import { expect, it } from 'vitest';
import { murmur2 } from '../../src/encodings/murmur2.js';
import { sipHash12 } from '../../src/encodings/siphash.js';

const TEXTS = ['', 'a', 'abcd', 'abcdefg', 'abcdefgh', 'user:1000:profile', '\xff\x80\xfe\x90\xa0'];

/** What the C functions of Redis 7.2 and 3.0 answer, cut to 32 bits. */
it('hashes as SipHash-1-2 with the seed 0, 1, … 15', () => {
  const seed = new Int32Array(Uint8Array.from({ length: 16 }, (_, at) => at).buffer);
  expect(TEXTS.map((text) => sipHash12(text, seed))).toEqual([
    1448874722, -911691480, -984307589, -460363106, -1792581060, -1069815297, -1651502711,
  ]);
});

it('hashes as MurmurHash2 with the seed 5381', () => {
  expect(TEXTS.map((text) => murmur2(text, 5381))).toEqual([
    54709868, 1129337475, -1041891450, -318841939, -140970549, 1837267574, 1622259388,
  ]);
});
