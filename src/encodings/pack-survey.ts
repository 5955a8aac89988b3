/**
 * One walk over a stored ziplist or listpack, which checks its frame and keeps a few sums. It allocates nothing.
 *
 *     | total bytes | … count | entry | entry | … | 0xFF |     ─►   entries, longest
 */
import { decimalLength } from './integer.js';
import { decodeListpackEntry, LISTPACK_HEADER } from './listpack.js';
import { PACK_COUNT_UNKNOWN, PACK_END, PackEntry, packPayload, readSigned } from './pack.js';
import { decodeZiplistEntry, ZIPLIST_HEADER } from './ziplist.js';

export type PackKind = 'ziplist' | 'listpack';

/** In both formats the header ends with the 16-bit count. */
const COUNT_BYTES = 2;
const SHORT_STRING = 0x80;
const SHORT_STRING_MASK = 0xc0;
/** No integer has more characters than this for each byte of its entry. */
const DIGITS_PER_BYTE = 3;

const entry = new PackEntry();

export const packHeaderBytes = (kind: PackKind): number => (kind === 'listpack' ? LISTPACK_HEADER : ZIPLIST_HEADER);

/** Decodes the entry at `at`. The result is overwritten by the next call. */
export function packEntryAt(kind: PackKind, bytes: Uint8Array, at: number): Readonly<PackEntry> {
  if (kind === 'listpack') decodeListpackEntry(bytes, at, entry);
  else decodeZiplistEntry(bytes, at, entry);
  return entry;
}

/** The entries that the header at `start` claims for a pack of `size` bytes, or -1 if only a walk can tell. */
export function claimedEntries(kind: PackKind, words: DataView, start: number, size: number): number {
  const header = packHeaderBytes(kind);
  const entries = words.getUint16(start + header - COUNT_BYTES, true);
  const isSound = words.getUint32(start, true) === size && packPayload(size, header, entries) >= 0;
  return isSound && entries > 0 && entries !== PACK_COUNT_UNKNOWN ? entries : -1;
}

export class PackSurvey {
  entries = 0;
  /** The longest entry as a client sees it. */
  longest = 0;

  /**
   * Walks `bytes[start … end)` and returns why they are no pack, or null. With `scored`, every second entry is a score
   * and does not count for `longest`.
   */
  walk(kind: PackKind, bytes: Uint8Array, start: number, end: number, scored: boolean): string | null {
    const first = start + packHeaderBytes(kind);
    const last = end - 1;
    if (last < first) return `a ${kind} of ${end - start} bytes is shorter than its header`;
    const size = readSigned(bytes, start, 4) >>> 0;
    if (size !== end - start) return `a ${kind} of ${end - start} bytes claims to have ${size}`;
    const isListpack = kind === 'listpack';
    const scoreBit = scored ? 1 : 0;
    let entries = 0;
    let longest = 0;
    let at = first;
    for (; at < last; entries++) {
      let length = bytes[at];
      if (isListpack && (length & SHORT_STRING_MASK) === SHORT_STRING) {
        // By far the commonest entry: one byte of encoding, the string, one byte of backlen.
        length -= SHORT_STRING;
        at += length + 2;
      } else {
        if (length === PACK_END) return `a ${kind} has an end mark at entry ${entries}, before its end`;
        const { end: next, dataLength, isInteger } = packEntryAt(kind, bytes, at);
        if (!(next <= last)) return `entry ${entries} of a ${kind} is damaged`;
        at = next;
        length = dataLength;
        const mayBeLongest = (entries & scoreBit) === 0 && (length + 1) * DIGITS_PER_BYTE > longest;
        if (isInteger && mayBeLongest) length = decimalLength(entry.integer);
      }
      if (length > longest && (entries & scoreBit) === 0) longest = length;
    }
    if (at !== last || bytes[last] !== PACK_END) return `a ${kind} does not end where it says`;
    const claimed = bytes[first - COUNT_BYTES] | (bytes[first - 1] << 8);
    if (claimed !== entries && claimed !== PACK_COUNT_UNKNOWN) {
      return `a ${kind} claims ${claimed} entries and holds ${entries}`;
    }
    this.entries = entries;
    this.longest = longest;
    return null;
  }
}
