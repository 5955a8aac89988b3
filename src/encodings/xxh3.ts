/**
 * XXH3 without a seed: 64 bits for `DIGEST`, 128 for `XADD … IDMPAUTO`. The input is mixed with a fixed 192-byte
 * secret, in a way that depends on its length.
 *
 *     0 … 16 bytes     its first and last word
 *     17 … 240         16 bytes at a time, each folded by one 128-bit product
 *     longer           64-byte stripes into eight accumulators, which are scrambled after every 16 stripes
 */
const SECRET = Buffer.from(
  'b8fe6c3923a44bbe7c01812cf721ad1cded46de9839097db7240a4a4b7b3671fcb79e64eccc0e578825ad07dccff7221' +
    'b8084674f743248ee03590e6813a264c3c2852bb91c300cb88d0658b1b532ea371644897a20df94e3819ef46a9deacd8' +
    'a8fa763fe39c343ff9dcbbc7c70b4f1d8a51e04bcdb45931c89f7ec9d9787364eac5ac8334d3ebc3c581a0fffa1363eb' +
    '170ddd51b7f0da49d316552629d4689e2b16be587d47a1fc8ff8b8d17ad031ce45cb3a8f95160428afd7fbcabb4b407e',
  'hex',
);
const PRIMES_32 = [0x9e3779b1n, 0x85ebca77n, 0xc2b2ae3dn];
const PRIMES_64 = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];
const AVALANCHE_PRIME = 0x165667919e3779f9n;
const ROTATION_PRIME = 0x9fb21c651e98df25n;
const STRIPE = 64;
const STRIPES_PER_BLOCK = 16;
/** Where in the secret each special step reads. */
const SECRET_AT = { middle: 3, middleEnd: 119, scramble: 128, lastStripe: 121, merge: 11, mergeHigh: 117 };

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const shiftIn = (value: bigint, bits: bigint): bigint => value ^ (value >> bits);
const rotate = (value: bigint, bits: bigint): bigint => wrap(value << bits) | (value >> (64n - bits));
const word = (bytes: Buffer, at: number): bigint => bytes.readBigUInt64LE(at);
const secretPair = (at: number): bigint => word(SECRET, at) ^ word(SECRET, at + 8);
const fold = (a: bigint, b: bigint): bigint => wrap(shiftIn(a * b, 64n));
const avalanche = (hash: bigint): bigint => shiftIn(wrap(shiftIn(wrap(hash), 37n) * AVALANCHE_PRIME), 32n);
const slowAvalanche = (hash: bigint): bigint =>
  shiftIn(wrap(shiftIn(wrap(shiftIn(hash, 33n) * PRIMES_64[1]), 29n) * PRIMES_64[2]), 32n);
const mix16 = (input: Buffer, at: number, secretAt: number): bigint =>
  fold(word(input, at) ^ word(SECRET, secretAt), word(input, at + 8) ^ word(SECRET, secretAt + 8));

function short(input: Buffer): bigint {
  const { length } = input;
  if (length === 0) return slowAvalanche(secretPair(56));
  if (length <= 3) {
    const packed = (input[0] << 16) | (input[length >> 1] << 24) | input[length - 1] | (length << 8);
    return slowAvalanche(BigInt((packed ^ SECRET.readInt32LE(0) ^ SECRET.readInt32LE(4)) >>> 0));
  }
  if (length <= 8) {
    const keyed = (BigInt(input.readUInt32LE(length - 4)) + (BigInt(input.readUInt32LE(0)) << 32n)) ^ secretPair(8);
    const mixed = wrap((keyed ^ rotate(keyed, 49n) ^ rotate(keyed, 24n)) * ROTATION_PRIME);
    return shiftIn(wrap((mixed ^ ((mixed >> 35n) + BigInt(length))) * ROTATION_PRIME), 28n);
  }
  const [low, high] = [word(input, 0) ^ secretPair(24), word(input, length - 8) ^ secretPair(40)];
  const swapped = input.readBigUInt64BE(0) ^ SECRET.readBigUInt64BE(24) ^ SECRET.readBigUInt64BE(32);
  return avalanche(BigInt(length) + swapped + high + fold(low, high));
}

function medium(input: Buffer): bigint {
  const { length } = input;
  let hash = BigInt(length) * PRIMES_64[0];
  if (length <= 128) {
    for (let at = 0; 2 * at < length; at += 16)
      hash += mix16(input, at, 2 * at) + mix16(input, length - at - 16, 2 * at + 16);
    return avalanche(hash);
  }
  for (let at = 0; at < 128; at += 16) hash += mix16(input, at, at);
  hash = avalanche(hash);
  for (let at = 128; at + 16 <= length; at += 16) hash += mix16(input, at, at - 128 + SECRET_AT.middle);
  return avalanche(hash + mix16(input, length - 16, SECRET_AT.middleEnd));
}

/** The lower or the upper half of the hash, which differ only in how the accumulators are merged. */
function long(
  input: Buffer,
  mergeAt: number = SECRET_AT.merge,
  start: bigint = BigInt(input.length) * PRIMES_64[0],
): bigint {
  const sums = BigUint64Array.of(PRIMES_32[2], ...PRIMES_64.slice(0, 4), PRIMES_32[1], PRIMES_64[4], PRIMES_32[0]);
  const keyedSum = (lane: number, secretAt: number): bigint => sums[lane] ^ word(SECRET, secretAt + 8 * lane);
  const absorb = (at: number, secretAt: number): void => {
    for (let lane = 0; lane < sums.length; lane++) {
      const data = word(input, at + 8 * lane);
      const keyed = data ^ word(SECRET, secretAt + 8 * lane);
      sums[lane ^ 1] += data;
      sums[lane] += BigInt.asUintN(32, keyed) * (keyed >> 32n);
    }
  };
  for (let stripe = 0; (stripe + 1) * STRIPE < input.length; stripe++) {
    absorb(stripe * STRIPE, 8 * (stripe % STRIPES_PER_BLOCK));
    if ((stripe + 1) % STRIPES_PER_BLOCK !== 0) continue;
    sums.set(sums.map((sum, lane) => (keyedSum(lane, SECRET_AT.scramble) ^ (sum >> 47n)) * PRIMES_32[0]));
  }
  absorb(input.length - STRIPE, SECRET_AT.lastStripe);
  let hash = start;
  for (let lane = 0; lane < sums.length; lane += 2) hash += fold(keyedSum(lane, mergeAt), keyedSum(lane + 1, mergeAt));
  return avalanche(hash);
}

export function xxh3(input: Buffer): bigint {
  if (input.length <= 16) return short(input);
  return input.length <= 240 ? medium(input) : long(input);
}

export interface WideHash {
  readonly low: bigint;
  readonly high: bigint;
}

function shortWide(input: Buffer): WideHash {
  const length = BigInt(input.length);
  if (input.length === 8) {
    const product = (word(input, 0) ^ secretPair(16)) * (PRIMES_64[0] + 4n * length);
    const high = wrap((product >> 64n) + (product << 1n));
    return {
      low: shiftIn(wrap(shiftIn(wrap(product) ^ (high >> 3n), 35n) * ROTATION_PRIME), 28n),
      high: avalanche(high),
    };
  }
  const last = word(input, input.length - 8);
  const product = (word(input, 0) ^ last ^ secretPair(32)) * PRIMES_64[0];
  const keyed = last ^ secretPair(48);
  const high = wrap((product >> 64n) + keyed + BigInt.asUintN(32, keyed) * (PRIMES_32[1] - 1n));
  const swapped = Buffer.from(high.toString(16).padStart(16, '0'), 'hex').readBigUInt64LE();
  const mixed = ((high << 64n) | (wrap(product + ((length - 1n) << 54n)) ^ swapped)) * PRIMES_64[1];
  return { low: avalanche(mixed), high: avalanche(mixed >> 64n) };
}

function mediumWide(input: Buffer): WideHash {
  const { length } = input;
  let [low, high] = [BigInt(length) * PRIMES_64[0], 0n];
  const sum = (at: number): bigint => word(input, at) + word(input, at + 8);
  const mix32 = (first: number, second: number, secretAt: number): void => {
    low = (low + mix16(input, first, secretAt)) ^ sum(second);
    high = (high + mix16(input, second, secretAt + 16)) ^ sum(first);
  };
  if (length <= 128) for (let at = 16 * ((length - 1) >> 5); at >= 0; at -= 16) mix32(at, length - at - 16, 2 * at);
  else {
    for (let at = 0; at < 128; at += 32) mix32(at, at + 16, at);
    [low, high] = [avalanche(low), avalanche(high)];
    for (let at = 128; at + 32 <= length; at += 32) mix32(at, at + 16, at - 128 + SECRET_AT.middle);
    mix32(length - 16, length - 32, SECRET_AT.middleEnd - 16);
  }
  const spread = low * PRIMES_64[0] + high * PRIMES_64[3] + BigInt(length) * PRIMES_64[1];
  return { low: avalanche(low + high), high: wrap(-avalanche(spread)) };
}

/** The 128-bit hash of 8 bytes or more. */
export function xxh3Wide(input: Buffer): WideHash {
  if (input.length <= 16) return shortWide(input);
  if (input.length <= 240) return mediumWide(input);
  return { low: long(input), high: long(input, SECRET_AT.mergeHigh, ~(BigInt(input.length) * PRIMES_64[1])) };
}
