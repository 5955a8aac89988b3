/**
 * SDS, the server's string: a header, the bytes, spare capacity and a zero byte. The header grows with the string.
 *
 *     sdshdr    | len:4 | free:4  |           | bytes | spare | 0 |     Redis 3.0 only
 *     sdshdr5   |                 | flags:1   | bytes |       | 0 |     the length is in the flags; it cannot grow
 *     sdshdr8   | len:1 | alloc:1 | flags:1   | bytes | spare | 0 |
 *     sdshdr16  | len:2 | alloc:2 | flags:1   | …                       and so on for sdshdr32 and sdshdr64
 *
 * A header type is named here by its size in bytes, which tells the six apart.
 */
export const SdsHeader = { LEGACY: 8, TYPE_5: 1, TYPE_8: 3, TYPE_16: 5, TYPE_32: 9, TYPE_64: 17 } as const;

/**
 * How a release picks the header: always the same one; the smallest whose `len` holds the length; or the smallest
 * whose `alloc` holds the whole allocation.
 */
export type SdsHeaderRule = 'len-and-free' | 'by-length' | 'by-allocation';

const TYPE_5_LONGEST = 31;

/** The smallest header for `length` bytes. */
export function sdsHeaderFor(rule: SdsHeaderRule, length: number): number {
  if (rule === 'len-and-free') return SdsHeader.LEGACY;
  if (length <= TYPE_5_LONGEST) return SdsHeader.TYPE_5;
  const whole = rule === 'by-allocation' ? 1 : 0;
  if (length < 2 ** 8 - whole * SdsHeader.TYPE_8) return SdsHeader.TYPE_8;
  if (length < 2 ** 16 - whole * SdsHeader.TYPE_16) return SdsHeader.TYPE_16;
  return length < 2 ** 32 - whole * SdsHeader.TYPE_32 ? SdsHeader.TYPE_32 : SdsHeader.TYPE_64;
}

/** The header of a newly made string. An empty one is expected to grow, which `sdshdr5` cannot. */
export function newSdsHeader(rule: SdsHeaderRule, length: number): number {
  return sdsHeaderFor(rule, length === 0 ? TYPE_5_LONGEST + 1 : length);
}

/** The largest capacity that a header can record. */
export function sdsLargestCapacity(header: number): number {
  if (header === SdsHeader.TYPE_5) return TYPE_5_LONGEST;
  if (header === SdsHeader.TYPE_8) return 0xff;
  if (header === SdsHeader.TYPE_16) return 0xffff;
  return header === SdsHeader.TYPE_64 ? Number.MAX_SAFE_INTEGER : 0xffffffff;
}
