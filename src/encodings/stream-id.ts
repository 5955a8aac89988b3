/**
 * The id of a stream entry, held as one 128-bit number so that ids compare and step as numbers do.
 *
 *     | milliseconds, 64 bits | sequence number, 64 bits |        written `ms-seq`; big-endian as the key of a tree
 */
export type StreamId = bigint;

export const STREAM_ID_BYTES = 16;
export const UINT64_MAX = 2n ** 64n - 1n;
export const LAST_STREAM_ID: StreamId = 2n ** 128n - 1n;

export const streamId = (ms: bigint, sequence: bigint): StreamId => (ms << 64n) | sequence;
export const msOf = (id: StreamId): bigint => id >> 64n;
export const sequenceOf = (id: StreamId): bigint => BigInt.asUintN(64, id);
export const formatStreamId = (id: StreamId): string => `${msOf(id)}-${sequenceOf(id)}`;

const scratch = Buffer.alloc(STREAM_ID_BYTES);
const words = new DataView(scratch.buffer, scratch.byteOffset, STREAM_ID_BYTES);

/** The id's 16 bytes, valid until the next call. */
export function streamIdBytes(id: StreamId): Buffer {
  words.setBigUint64(0, msOf(id));
  words.setBigUint64(8, id);
  return scratch;
}

/** The same with one character for each byte. */
export const streamIdKey = (id: StreamId): string => streamIdBytes(id).toString('latin1');

export const streamIdIn = (bytes: Buffer): StreamId => streamId(bytes.readBigUInt64BE(0), bytes.readBigUInt64BE(8));
