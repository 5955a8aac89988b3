/**
 * A stream node: a listpack of consecutive entries, filed in a radix tree under the id of its first one.
 *
 *     | count | deleted | num-fields | field … | 0 |  entry …                  the master entry comes first
 *
 *     entry = | flags | ms-diff | seq-diff |              value …          | lp-count |    with the master's fields
 *             | flags | ms-diff | seq-diff | num-fields | field, value …   | lp-count |    with fields of its own
 *
 * The two differences are from the node's id and wrap at 64 bits, so `seq-diff` is often negative. `lp-count` is the
 * number of items before it in the entry, for walking backwards. A deleted entry keeps its bytes and gains a flag.
 */
import { decimalLength, LONGEST_INTEGER } from './integer.js';
import { decodeListpackEntry, LISTPACK_EMPTY, LISTPACK_HEADER } from './listpack.js';
import { PACK_END, PackEntry, readSigned } from './pack.js';

export const EntryFlag = { DELETED: 1, SAME_FIELDS: 2 } as const;

/** The items of an entry before its `lp-count`. */
export function entryItems(fields: number, sameFields: boolean): number {
  const flagsAndId = 3;
  return flagsAndId + (sameFields ? fields : 1 + 2 * fields);
}

/** Checks a node and takes its measurements. One survey serves any number of nodes, so none allocates. */
export class NodeSurvey {
  /** The entries that are not deleted, as the master entry says. */
  live = 0;
  /** The bytes of the master's fields, and of the fields and values of entries that are not deleted. */
  payload = 0;
  /** The bytes of the entries that are deleted. */
  deletedBytes = 0;
  /** The length of the longest field or value that a client can read. */
  longest = 0;
  private readonly entry = new PackEntry();
  private bytes: Buffer = Buffer.alloc(0);
  /** NaN once an item has turned out malformed or missing. */
  private at = 0;
  private end = 0;

  /** Surveys `bytes[start … end)`. False if that is not a well-formed node. */
  take(bytes: Buffer, start: number, end: number): boolean {
    const size = end - start;
    if (size <= LISTPACK_EMPTY || readSigned(bytes, start, 4) >>> 0 !== size || bytes[end - 1] !== PACK_END)
      return false;
    this.bytes = bytes;
    this.at = start + LISTPACK_HEADER;
    this.end = end - 1;
    this.payload = this.deletedBytes = this.longest = 0;
    this.live = this.integer();
    let left = this.live + this.integer();
    const masterFields = this.integer();
    this.texts(masterFields, true);
    if (this.integer() !== 0 || this.live < 0) return false;

    for (; this.at < this.end; left--) {
      const from = this.at;
      const flags = this.integer();
      const same = (flags & EntryFlag.SAME_FIELDS) !== 0;
      const deleted = (flags & EntryFlag.DELETED) !== 0;
      if (Number.isNaN(flags + this.integer() + this.integer())) return false;
      const fields = same ? masterFields : this.integer();
      this.texts(same ? fields : 2 * fields, !deleted);
      if (this.integer() !== entryItems(fields, same)) return false;
      if (deleted) this.deletedBytes += this.at - from;
    }
    return left === 0;
  }

  private advance(): boolean {
    if (this.at < this.end) decodeListpackEntry(this.bytes, this.at, this.entry);
    const found = this.at < this.end && this.entry.end <= this.end;
    this.at = found ? this.entry.end : Number.NaN;
    return found;
  }

  private integer(): number {
    return this.advance() && this.entry.isInteger ? this.entry.integer : Number.NaN;
  }

  private texts(count: number, readable: boolean): void {
    const { entry } = this;
    if (!(count >= 0)) this.at = Number.NaN;
    for (let i = 0; i < count && this.advance(); i++) {
      if (!readable) continue;
      this.payload += entry.isInteger ? entry.dataLength || 1 : entry.dataLength;
      if (!entry.isInteger) this.longest = Math.max(this.longest, entry.dataLength);
      else if (this.longest < LONGEST_INTEGER) this.longest = Math.max(this.longest, decimalLength(entry.integer));
    }
  }
}
