/** Dumps built byte by byte, and a scan of them in this process. */
import { rowOf } from '../../src/analysis/key-row.js';
import { streamOf } from '../../src/base/byte-stream.js';
import { Crc64 } from '../../src/encodings/crc64.js';
import { openDump } from '../../src/sources/dump-source.js';

/** Joins parts: a number is one byte, a string is its latin1 bytes, and lists are flattened. */
export const bytes = (...parts) =>
  Buffer.concat(
    parts.flat(Infinity).map((part) => (typeof part === 'number' ? Buffer.of(part) : Buffer.from(part, 'latin1'))),
  );

export function length(count) {
  if (count < 64) return bytes(count);
  const field = Buffer.alloc(8);
  field.writeBigUInt64BE(BigInt(count));
  return count < 2 ** 32 ? bytes(0x80, field.subarray(4)) : bytes(0x81, field);
}

export const string = (text) => bytes(length(text.length), text);

export function int64(value) {
  const field = Buffer.alloc(8);
  field.writeBigInt64LE(BigInt(value));
  return field;
}

export const aux = (name, value) => bytes(250, string(name), string(value));
export const stringKey = (name, value = 'value') => bytes(0, string(name), string(value));

/** A whole dump, with its end mark and a true checksum. */
export function dump(parts, header = 'REDIS0011') {
  const body = bytes(header, parts, 255);
  return bytes(body, new Crc64().update(body).digest());
}

/** A dump of strings without a checksum. Each key is `{ name, value?, expiresAt?, db? }`, and text is UTF-8. */
export function stringDump(keys) {
  const entries = keys.map(({ name, value = 'value', expiresAt, db = 0 }, at) =>
    bytes(
      at > 0 && db === (keys[at - 1].db ?? 0) ? [] : [254, length(db)],
      expiresAt === undefined ? [] : [252, int64(expiresAt)],
      stringKey(Buffer.from(name), Buffer.from(value)),
    ),
  );
  return bytes('REDIS0009', aux('redis-ver', '6.2.14'), aux('ctime', '1700000000'), entries, 255, int64(0));
}

/** `input` is bytes or a stream. Resolves to the summary, with the key rows in `rows`. */
export async function scanned(input, options = {}, scanOptions = {}) {
  const rows = [];
  const source = openDump(input.read ? input : streamOf(input), { name: 'test.rdb', ...options });
  return { ...(await source.scan((record) => rows.push(rowOf(record)), scanOptions)), rows };
}
