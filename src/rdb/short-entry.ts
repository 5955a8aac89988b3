/**
 * A quick look at the commonest entries of a dump: a string, or one small pack, under a short name. It reads straight
 * from the window and judges nothing. Whatever is unusual, in any way, it leaves to the reader.
 *
 *     [expiry] [idle or frequency] | type | name | [1 node, packed] | string or pack
 */
import { integerIn, LONGEST_INTEGER } from '../encodings/integer.js';
import { INTSET_HEADER, intsetBytes } from '../encodings/intset.js';
import { LZF_BEST_RATIO, lzfExpand, lzfRoom } from '../encodings/lzf.js';
import { claimedEntries, type PackKind, packHeaderBytes } from '../encodings/pack-survey.js';
import { ZIPLIST_HEADER } from '../encodings/ziplist.js';
import { Container, Opcode, Prefix, RdbType } from './format.js';
import { Block } from './input.js';
import { HYPERLOGLOG_FIRST_BYTE } from './values/string.js';

export const NOT_SHORT = -1;
/** More than an entry's opcodes and length fields take together, and than a header's LZF tokens do. */
const FRAME_BYTES = 128;
const LENGTH_BITS_14 = 0x3f;
const LONGEST_LITERAL_TOKEN = 31;

const header = new Block(lzfRoom(ZIPLIST_HEADER));

export class ShortEntry {
  rdbType = 0;
  /** Unix milliseconds, or NaN. */
  expiresAt = Number.NaN;
  idle = -1;
  frequency = -1;
  nameStart = 0;
  nameLength = 0;
  /** Of the string or pack, expanded. For a string that is stored as an integer, 0. */
  bytes = 0;
  /** The integer that a string spells, or NaN. */
  integer = Number.NaN;
  /** Of a pack or an intset. */
  entries = 0;
  /** Where the last length field ended. */
  private at = 0;

  /** Returns where the entry at `start` ends, which is before `limit`, or `NOT_SHORT`. */
  read(window: Block, start: number, limit: number): number {
    const { bytes, words } = window;
    if (start + FRAME_BYTES > limit) return NOT_SHORT;
    let at = start;
    let type = bytes[at++];
    this.expiresAt = Number.NaN;
    this.idle = this.frequency = -1;
    if (type === Opcode.EXPIRE_MS) {
      const high = words.getInt32(at + 4, true);
      if (high >>> 20 !== 0) return NOT_SHORT;
      this.expiresAt = high * 2 ** 32 + words.getUint32(at, true);
      type = bytes[at + 8];
      at += 9;
    }
    if (type === Opcode.IDLE) {
      this.idle = this.length(window, at);
      if (this.idle < 0) return NOT_SHORT;
      type = bytes[this.at];
      at = this.at + 1;
    } else if (type === Opcode.FREQUENCY) {
      this.frequency = bytes[at];
      type = bytes[at + 1];
      at += 2;
    }
    this.rdbType = type;
    this.nameLength = this.length(window, at);
    this.nameStart = this.at;
    at = this.at + this.nameLength;
    if (this.nameLength < 0 || at + FRAME_BYTES > limit) return NOT_SHORT;
    const end = type === RdbType.STRING ? this.readString(window, at) : this.readPacked(window, at, type);
    return end < limit ? end : NOT_SHORT;
  }

  /** A length below 2^30, or -1. */
  private length({ bytes, words }: Block, at: number): number {
    const first = bytes[at];
    if (first < Prefix.BITS_32) {
      // Without a branch, since short and long lengths come in no order.
      const isLong = first >> 6;
      this.at = at + 1 + isLong;
      return ((first & LENGTH_BITS_14) << (8 * isLong)) | (bytes[at + 1] & -isLong);
    }
    const length = words.getInt32(at + 1);
    this.at = at + 5;
    return first === Prefix.BITS_32 && length >>> 30 === 0 ? length : -1;
  }

  /** Reads the front of a string that is no integer, leaves `at` at its body, and returns the body's size or -1. */
  private front(window: Block, at: number): number {
    if (window.bytes[at] !== Prefix.LZF) {
      this.bytes = this.length(window, at);
      return this.bytes;
    }
    const stored = this.length(window, at + 1);
    this.bytes = this.length(window, this.at);
    return this.bytes > LONGEST_INTEGER && stored < this.bytes && this.bytes <= stored * LZF_BEST_RATIO ? stored : -1;
  }

  private readString(window: Block, at: number): number {
    const { bytes, words } = window;
    const first = bytes[at];
    this.entries = 0;
    if (first >= Prefix.INT_8 && first < Prefix.LZF) {
      const width = 1 << (first - Prefix.INT_8);
      const unused = 32 - 8 * width;
      this.integer = (words.getInt32(at + 1, true) << unused) >> unused;
      this.bytes = 0;
      return at + 1 + width;
    }
    const stored = this.front(window, at);
    const body = this.at;
    if (stored < 0 || bytes[stored < this.bytes ? body + 1 : body] === HYPERLOGLOG_FIRST_BYTE) return NOT_SHORT;
    this.integer = this.bytes <= LONGEST_INTEGER ? integerIn(bytes, body, body + stored) : Number.NaN;
    return body + stored;
  }

  private readPacked(window: Block, start: number, type: number): number {
    const { bytes } = window;
    let at = start;
    let kind: PackKind = 'listpack';
    if (type === RdbType.LIST_QUICKLIST_2) {
      if (bytes[at++] !== 1 || bytes[at++] !== Container.PACKED) return NOT_SHORT;
    } else if (type === RdbType.HASH_ZIPLIST || type === RdbType.ZSET_ZIPLIST || type === RdbType.LIST_QUICKLIST) {
      if (type === RdbType.LIST_QUICKLIST && bytes[at++] !== 1) return NOT_SHORT;
      kind = 'ziplist';
    } else if (type !== RdbType.HASH_LISTPACK && type !== RdbType.ZSET_LISTPACK && type !== RdbType.SET_INTSET) {
      return NOT_SHORT;
    }
    const stored = this.front(window, at);
    const body = this.at;
    const size = this.bytes;
    const headerBytes = type === RdbType.SET_INTSET ? INTSET_HEADER : packHeaderBytes(kind);
    if (stored < 0 || size <= headerBytes) return NOT_SHORT;
    let { words } = window;
    let from = body;
    if (stored < size) {
      // Mostly the whole header lies in the first run of literals.
      if (bytes[body] >= headerBytes - 1 && bytes[body] <= LONGEST_LITERAL_TOKEN) from++;
      else if (
        lzfExpand(words, body, body + Math.min(stored, FRAME_BYTES >> 1), header.words, headerBytes) < headerBytes
      )
        return NOT_SHORT;
      else [words, from] = [header.words, 0];
    }
    this.integer = Number.NaN;
    this.entries =
      type === RdbType.SET_INTSET ? intsetEntries(words, from, size) : claimedEntries(kind, words, from, size);
    return this.entries > 0 ? body + stored : NOT_SHORT;
  }
}

function intsetEntries(words: DataView, start: number, size: number): number {
  const width = words.getInt32(start, true);
  const entries = words.getInt32(start + 4, true);
  return (width === 2 || width === 4 || width === 8) && intsetBytes(entries, width) === size ? entries : -1;
}
