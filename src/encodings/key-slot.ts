/**
 * The hash slot that a cluster keeps a key in: CRC-16 (XMODEM) of the name, modulo 16,384. A name with a hash tag is
 * hashed by the tag alone, so that related keys share a slot. A name is given as a latin1 string or as bytes.
 *
 *     cart:{1042}:events
 *           |--|  the tag: from the first { to the next }, unless that leaves nothing
 */
export const SLOT_COUNT = 16384;
const POLYNOMIAL = 0x1021;
const OPEN = '{'.charCodeAt(0);
const CLOSE = '}'.charCodeAt(0);

const CRC_OF_BYTE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? (crc << 1) ^ POLYNOMIAL : crc << 1;
  return crc;
});

const extended = (crc: number, byte: number): number => ((crc << 8) & 0xffff) ^ CRC_OF_BYTE[(crc >> 8) ^ byte];

export function hashTagOf(key: string): string | null {
  const open = key.indexOf('{');
  const close = open < 0 ? -1 : key.indexOf('}', open);
  return close > open + 1 ? key.slice(open + 1, close) : null;
}

export function keySlot(key: string): number {
  const hashed = hashTagOf(key) ?? key;
  let crc = 0;
  for (let at = 0; at < hashed.length; at++) crc = extended(crc, hashed.charCodeAt(at));
  return crc % SLOT_COUNT;
}

/** The slot of the name that lies in `bytes` from `start` up to `end`. */
export function slotOfBytes(bytes: Uint8Array, start: number, end: number): number {
  let open = start;
  while (open < end && bytes[open] !== OPEN) open++;
  let close = open + 1;
  while (close < end && bytes[close] !== CLOSE) close++;
  const tagged = close < end && close > open + 1;
  const stop = tagged ? close : end;
  let crc = 0;
  for (let at = tagged ? open + 1 : start; at < stop; at++) crc = extended(crc, bytes[at]);
  return crc % SLOT_COUNT;
}
