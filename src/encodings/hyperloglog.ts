/**
 * A HyperLogLog: a string with 16,384 registers, each the highest rank among the elements that hash to it.
 *
 *     | "HYLL" | encoding:1 | unused:3 | cached count:8 | registers |       the count's top bit says that it is stale
 *
 *     dense    6 bits a register, lowest bits first: always 12,288 bytes
 *     sparse   runs of equal registers, in order
 *                00xxxxxx              1 … 64 zeros
 *                01xxxxxx xxxxxxxx     1 … 16,384 zeros
 *                1vvvvvxx              1 … 4 registers of rank 1 … 32
 */
export const HLL_MAGIC = 'HYLL';
export const HLL_HEADER = 16;
export const HLL_INDEX_BITS = 14;
export const HLL_REGISTERS = 2 ** HLL_INDEX_BITS;
const REGISTER_BITS = 6;
const REGISTER_MASK = 2 ** REGISTER_BITS - 1;
export const HLL_DENSE_BYTES = HLL_HEADER + (HLL_REGISTERS * REGISTER_BITS) / 8;
export const HIGHEST_SPARSE_RANK = 32;
/** Raising a register can turn one run into three. */
export const MOST_SPARSE_GROWTH = 3;

const ENCODING_AT = 4;
const COUNT_AT = 8;
const STALE = 0x80;
const Encoding = { DENSE: 0, SPARSE: 1 } as const;
const LONG_ZEROS = 0x40;
const RANKS = 0x80;
const LONGEST_SHORT_ZEROS = 64;
const LONGEST_RANKS = 4;
/** After an edit, this many runs from the one before it are tried for a merge with the next. */
const MERGE_ATTEMPTS = 5;

export const isDense = (bytes: Uint8Array): boolean => bytes[ENCODING_AT] === Encoding.DENSE;

/** Whether the header and the length fit. The runs of a sparse one may still be damaged. */
export function isHyperLogLog(header: string, length: number): boolean {
  const encoding = header.charCodeAt(ENCODING_AT);
  const fits = encoding === Encoding.DENSE ? length === HLL_DENSE_BYTES : encoding === Encoding.SPARSE;
  return fits && length >= HLL_HEADER && header.startsWith(HLL_MAGIC);
}

export function emptyHyperLogLog(): Buffer {
  const header = Buffer.alloc(HLL_HEADER);
  header.write(HLL_MAGIC);
  header[ENCODING_AT] = Encoding.SPARSE;
  return Buffer.from([...header, ...runBytes(0, HLL_REGISTERS)]);
}

export const cachedCount = (bytes: Buffer): bigint | null =>
  bytes[HLL_HEADER - 1] & STALE ? null : bytes.readBigUInt64LE(COUNT_AT);

export function cacheCount(bytes: Buffer, count: bigint): void {
  bytes.writeBigUInt64LE(count, COUNT_AT);
}

export function markStale(bytes: Uint8Array): void {
  bytes[HLL_HEADER - 1] |= STALE;
}

function denseRank(bytes: Uint8Array, index: number): number {
  const bit = index * REGISTER_BITS;
  const at = HLL_HEADER + (bit >> 3);
  const pair = at + 1 < HLL_DENSE_BYTES ? bytes[at] | (bytes[at + 1] << 8) : bytes[at];
  return (pair >> (bit & 7)) & REGISTER_MASK;
}

/** Raises a register to `rank`. False if it was that high already. */
export function raiseDense(bytes: Uint8Array, index: number, rank: number): boolean {
  const before = denseRank(bytes, index);
  if (rank <= before) return false;
  const bit = index * REGISTER_BITS;
  const flips = (before ^ rank) << (bit & 7);
  bytes[HLL_HEADER + (bit >> 3)] ^= flips;
  if (flips > 0xff) bytes[HLL_HEADER + (bit >> 3) + 1] ^= flips >> 8;
  return true;
}

/** Each of these takes the first byte of a run. */
export const runSize = (first: number): number => (first >= LONG_ZEROS && first < RANKS ? 2 : 1);
export const runRank = (first: number): number => (first < RANKS ? 0 : ((first - RANKS) >> 2) + 1);

export function runLength(bytes: Uint8Array, at: number): number {
  const first = bytes[at];
  return 1 + (first < LONG_ZEROS ? first : first < RANKS ? ((first - LONG_ZEROS) << 8) | bytes[at + 1] : first & 3);
}

/** By first byte; zero for a run of two bytes. A table spares the search for a register its unpredictable branches. */
const SHORT_RUN_LENGTHS = Uint8Array.from({ length: 256 }, (_, first) =>
  runSize(first) === 1 ? runLength(Uint8Array.of(first), 0) : 0,
);

function runBytes(rank: number, length: number): number[] {
  if (length === 0) return [];
  if (rank > 0) return [RANKS | ((rank - 1) << 2) | (length - 1)];
  return length <= LONGEST_SHORT_ZEROS ? [length - 1] : [LONG_ZEROS | ((length - 1) >> 8), (length - 1) & 0xff];
}

/**
 * Raises a register of the sparse `bytes[0 … length)`, which has room for `MOST_SPARSE_GROWTH` more. Returns the new
 * length, or why nothing was written: `full` means that it would have grown past `limit`.
 */
export function raiseSparse(
  bytes: Uint8Array,
  length: number,
  index: number,
  rank: number,
  limit: number,
): number | 'unchanged' | 'full' | 'damaged' {
  let at = HLL_HEADER;
  let previous = at;
  let before = index;
  while (at < length) {
    const first = bytes[at];
    const short = SHORT_RUN_LENGTHS[first];
    const registers = short || runLength(bytes, at);
    if (before < registers) break;
    before -= registers;
    previous = at;
    at += short ? 1 : 2;
  }
  if (at >= length) return 'damaged';
  const old = runRank(bytes[at]);
  if (old >= rank) return 'unchanged';
  const runs = [...runBytes(old, before), ...runBytes(rank, 1), ...runBytes(old, runLength(bytes, at) - before - 1)];
  const growth = runs.length - runSize(bytes[at]);
  if (growth > 0 && length + growth > limit) return 'full';
  bytes.copyWithin(at + runs.length, at + runSize(bytes[at]), length);
  bytes.set(runs, at);
  return mergeRuns(bytes, previous, length + growth);
}

function mergeRuns(bytes: Uint8Array, from: number, length: number): number {
  let end = length;
  for (let at = from, attempt = 0; at + 1 < end && attempt < MERGE_ATTEMPTS; attempt++) {
    const rank = runRank(bytes[at]);
    const joined = rank > 0 && rank === runRank(bytes[at + 1]) ? runLength(bytes, at) + runLength(bytes, at + 1) : 0;
    if (joined === 0 || joined > LONGEST_RANKS) at += runSize(bytes[at]);
    else {
      bytes.copyWithin(at, at + 1, end--);
      bytes.set(runBytes(rank, joined), at);
    }
  }
  return end;
}

/** Raises each of `ranks` to its register in the whole string `bytes`. False if the runs do not add up. */
export function mergeRegisters(ranks: Uint8Array, bytes: Uint8Array): boolean {
  let index = 0;
  if (isDense(bytes))
    for (; index < HLL_REGISTERS; index++) ranks[index] = Math.max(ranks[index], denseRank(bytes, index));
  else {
    for (let at = HLL_HEADER; at < bytes.length && index <= HLL_REGISTERS; at += runSize(bytes[at])) {
      const [rank, end] = [runRank(bytes[at]), index + runLength(bytes, at)];
      for (; rank > 0 && index < end; index++) ranks[index] = Math.max(ranks[index], rank);
      index = end;
    }
  }
  return index === HLL_REGISTERS;
}

/** The dense form of a whole sparse string, or null if it is damaged. */
export function densified(sparse: Buffer): Buffer | null {
  const ranks = new Uint8Array(HLL_REGISTERS);
  if (!mergeRegisters(ranks, sparse)) return null;
  const dense = Buffer.alloc(HLL_DENSE_BYTES);
  sparse.copy(dense, 0, 0, HLL_HEADER);
  dense[ENCODING_AT] = Encoding.DENSE;
  for (let index = 0; index < HLL_REGISTERS; index++) raiseDense(dense, index, ranks[index]);
  return dense;
}
