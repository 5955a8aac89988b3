/**
 * LZF, which compresses long strings in a dump and the inner nodes of a quicklist. A run of tokens:
 *
 *     000LLLLL <bytes>              L + 1 literal bytes
 *     LLLddddd dddddddd             a copy of L + 2 bytes, from d + 1 bytes back in the output    (L is 1 to 6)
 *     111ddddd LLLLLLLL dddddddd    a copy of L + 9 bytes, from d + 1 bytes back
 *
 * A copy may overlap its own output, which is how a repeated byte is stored.
 */
const LONGEST_LITERAL = 32;
const LONG_COPY = 7;
const LONGEST_COPY = 264;
const FARTHEST = 8192;
/** No token stands for more bytes than this many times its own size. */
export const LZF_BEST_RATIO = LONGEST_COPY / 3;
/** `lzfExpand` moves whole words and checks bounds once a token, so it may touch this many bytes past the end. */
export const LZF_SLACK = 40;

/**
 * Expands `input[start … end)` to the front of `output`, and stops once `wanted` bytes are there. Returns how many
 * bytes the tokens that it read stand for, or -1 if one is damaged. `input` needs `LZF_SLACK` bytes after `end`, and
 * `output` needs `lzfRoom(wanted)` bytes.
 */
export function lzfExpand(input: DataView, start: number, end: number, output: DataView, wanted: number): number {
  let from = start;
  let to = 0;
  while (from < end && to < wanted) {
    const token = input.getUint8(from++);
    if (token < LONGEST_LITERAL) {
      output.setInt32(to, input.getInt32(from, true), true);
      output.setInt32(to + 4, input.getInt32(from + 4, true), true);
      for (let i = 8; i <= token; i += 4) output.setInt32(to + i, input.getInt32(from + i, true), true);
      from += token + 1;
      to += token + 1;
      continue;
    }
    let length = token >> 5;
    if (length === LONG_COPY) length += input.getUint8(from++);
    length += 2;
    const distance = (((token & 0x1f) << 8) | input.getUint8(from++)) + 1;
    const source = to - distance;
    if (source < 0) return -1;
    if (distance >= 4) {
      output.setInt32(to, output.getInt32(source, true), true);
      output.setInt32(to + 4, output.getInt32(source + 4, true), true);
      for (let i = 8; i < length; i += 4) output.setInt32(to + i, output.getInt32(source + i, true), true);
    } else {
      for (let i = 0; i < length; i++) output.setUint8(to + i, output.getUint8(source + i));
    }
    to += length;
  }
  return from > end ? -1 : to;
}

/** The size of output that `lzfExpand` needs for `wanted` bytes. */
export const lzfRoom = (wanted: number): number => wanted + LONGEST_COPY + LZF_SLACK;

/** How many bytes the tokens stand for, found without producing them. */
export function lzfExpandedLength(input: Uint8Array, start: number, end: number): number {
  let length = 0;
  for (let at = start; at < end; ) {
    const token = input[at];
    const isLong = token >> 5 === LONG_COPY;
    length += token < LONGEST_LITERAL ? token + 1 : (token >> 5) + 2 + (isLong ? input[at + 1] : 0);
    at += token < LONGEST_LITERAL ? token + 2 : isLong ? 3 : 2;
  }
  return length;
}

/** Expands what `lzfCompress` made of `length` bytes. */
export function lzfDecompress(compressed: Uint8Array, length: number): Buffer {
  const input = new Uint8Array(compressed.length + LZF_SLACK);
  input.set(compressed);
  const output = new DataView(new ArrayBuffer(lzfRoom(length + 1)));
  const produced = lzfExpand(new DataView(input.buffer), 0, compressed.length, output, length + 1);
  if (produced !== length) throw new Error(`LZF data stands for ${produced} bytes, not ${length}`);
  return Buffer.from(output.buffer, 0, length);
}

/** Where each hashed triple of bytes was last seen, counted from `epoch` so that no call needs to clear it. */
const lastSeen = new Int32Array(1 << 16);
let epoch = 0;
/** The last bytes begin no triple. */
const UNHASHED_TAIL = 2;

const tripleAt = (input: Uint8Array, at: number): number => (input[at] << 16) | (input[at + 1] << 8) | input[at + 2];
const slotOf = (triple: number): number => ((triple >>> 8) - triple * 5) & 0xffff;

/** How many bytes from `at` repeat those from `earlier`, given that the first three do. */
function matchLength(input: Uint8Array, earlier: number, at: number): number {
  const room = Math.min(input.length - at - 2, LONGEST_COPY);
  // The server compares sixteen bytes at a stretch before it looks at the limit again.
  const limit = room > 16 ? Math.max(room, 19) : room;
  let length = 3;
  while (length < limit && input[earlier + length] === input[at + length]) length++;
  return length;
}

/**
 * Compresses as the server does, or returns null if the result would not fit in `limit` bytes. The server's table
 * starts with whatever its stack held, so now and then it finds a match that this does not. No match starts in
 * the last `unmatchedTail` bytes.
 */
export function lzfCompress(input: Uint8Array, limit: number, unmatchedTail = UNHASHED_TAIL): Buffer | null {
  if (input.length === 0 || limit <= 0) return null;
  if (epoch > 2 ** 31 - 1 - input.length) {
    lastSeen.fill(0);
    epoch = 0;
  }
  const base = epoch;
  epoch += input.length;
  const output = Buffer.allocUnsafe(limit + LZF_SLACK);
  let literals = 0;
  let to = 1;
  let at = 0;
  const closeLiterals = (): void => {
    if (literals > 0) output[to - literals - 1] = literals - 1;
    else to--;
    literals = 0;
  };
  const addLiteral = (): void => {
    output[to++] = input[at++];
    if (++literals < LONGEST_LITERAL) return;
    closeLiterals();
    to++;
  };
  while (at < input.length - 2) {
    const triple = tripleAt(input, at);
    const earlier = lastSeen[slotOf(triple)] - base;
    lastSeen[slotOf(triple)] = base + at;
    const back = at - earlier - 1;
    if (earlier <= 0 || back >= FARTHEST || tripleAt(input, earlier) !== triple || at >= input.length - unmatchedTail) {
      if (to >= limit) return null;
      addLiteral();
      continue;
    }
    closeLiterals();
    if (to + 4 >= limit) return null;
    const length = matchLength(input, earlier, at);
    output[to++] = (Math.min(length - 2, LONG_COPY) << 5) | (back >> 8);
    if (length - 2 >= LONG_COPY) output[to++] = length - 2 - LONG_COPY;
    output[to] = back;
    to += 2;
    at += length;
    if (at >= input.length - 2) break;
    lastSeen[slotOf(tripleAt(input, at - 2))] = base + at - 2;
    lastSeen[slotOf(tripleAt(input, at - 1))] = base + at - 1;
  }
  if (to + 3 > limit) return null;
  while (at < input.length) addLiteral();
  closeLiterals();
  return output.subarray(0, to);
}
