/**
 * How a list is cut into nodes, as functions of plain numbers. `fill` is list-max-listpack-size: the entries that a
 * node may hold, or -1 to -5 for 4 to 64 KiB.
 */
import { LISTPACK_EMPTY } from '../encodings/listpack.js';
import { prevlenSize, ZIPLIST_EMPTY, ziplistStringSize } from '../encodings/ziplist.js';
import type { Profile } from '../target/profile.js';

const SMALLEST_NODE_LIMIT = 4096;
const LOWEST_FILL = -5;
const HIGHEST_FILL = 2 ** 15 - 1;
/** A node that is limited by its entries still ends here. */
const COUNTED_NODE_LIMIT = 8192;
/** What a listpack entry is assumed to need besides its bytes. */
const LISTPACK_ENTRY_GUESS = 8;
const HUGE_ELEMENT = 2 ** 30;
const SMALLEST_COMPRESSED_NODE = 48;
const SMALLEST_SAVING = 8;

/** The bytes that a node may hold. */
export function nodeByteLimit(fill: number): number {
  return fill >= 0 ? COUNTED_NODE_LIMIT : SMALLEST_NODE_LIMIT << (-Math.max(fill, LOWEST_FILL) - 1);
}

/** The entries that a node may hold. */
export function nodeEntryLimit(fill: number): number {
  return fill < 0 ? Number.POSITIVE_INFINITY : Math.min(Math.max(fill, 1), HIGHEST_FILL);
}

/** Also tells when a list that is one bare listpack becomes a quicklist. */
export function exceedsNode(fill: number, size: number, entries: number): boolean {
  return size > nodeByteLimit(fill) || entries > nodeEntryLimit(fill);
}

/** Whether an element of `length` bytes gets a node of its own, with no pack around it. */
export function isPlainElement(profile: Profile, fill: number, length: number): boolean {
  const rule = profile.plainListNodes;
  return rule === 'over-node-limit' ? length > nodeByteLimit(fill) : rule === 'huge' && length >= HUGE_ELEMENT;
}

/** Whether a packed node takes one more element. The server goes by the length of its text, also for an integer. */
export function fitsNode(profile: Profile, fill: number, size: number, entries: number, length: number): boolean {
  const guess =
    profile.pack === 'ziplist' ? prevlenSize(length) + ziplistStringSize(length) : length + LISTPACK_ENTRY_GUESS;
  return !exceedsNode(fill, size + guess, entries + 1);
}

/** Whether two packed nodes, of `size` bytes and `entries` together, may become one. */
export function mayMerge(profile: Profile, fill: number, size: number, entries: number): boolean {
  return !exceedsNode(fill, size - (profile.mergeCountsListpackHeader ? LISTPACK_EMPTY : ZIPLIST_EMPTY), entries);
}

/**
 * Whether a quicklist of one packed node goes back to being a bare listpack. After a removal it must be down to half
 * the limit, so that a list at the limit does not convert on every push and pop. A load goes by the whole limit.
 */
export function unwrapsNode(fill: number, size: number, entries: number, shrinking: boolean): boolean {
  const share = shrinking ? 2 : 1;
  return fill < 0 ? size * share <= nodeByteLimit(fill) : entries * share <= Math.max(fill, 1);
}

/** Whether the server tries to compress an inner node. It gives LZF `size` bytes of room. */
export const triesCompression = (size: number): boolean => size >= SMALLEST_COMPRESSED_NODE;

/** Whether it keeps the result. */
export const keepsCompression = (size: number, compressed: number): boolean => compressed + SMALLEST_SAVING < size;
