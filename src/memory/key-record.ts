import { KeyCost } from './meter.js';
import type { ValueShape } from './shape.js';

export const KEY_TYPES = ['string', 'list', 'hash', 'set', 'zset', 'stream', 'array', 'module'] as const;
export type KeyType = (typeof KEY_TYPES)[number];

/**
 * One key, as every source hands it to every analysis. A source fills the same record again for the next key, so
 * whoever keeps a part of it copies that part.
 */
export class KeyRecord {
  db = 0;
  /** Which of two threads would have this key, if its dump were read on two. */
  share = 0;
  /** The key's name is `keyBytes[keyStart … keyEnd)`. */
  keyBytes: Buffer = Buffer.alloc(0);
  /** The same bytes and three more, where the source has them so. Some tests are quicker on words. */
  keyWords: DataView | null = null;
  keyStart = 0;
  keyEnd = 0;
  type: KeyType = 'string';
  /** `hyperloglog` for a string that holds one, or the name of a module's type. */
  subtype: string | null = null;
  /** Bytes of a string or of a serialized module value; elements of anything else. */
  length = 0;
  /** Unix milliseconds. */
  expiresAt: number | null = null;
  /** The same, only where a number cannot hold it exactly. */
  expiresAtBeyondSafe: bigint | null = null;
  idleSeconds: number | null = null;
  /** The LFU counter. */
  frequency: number | null = null;
  cost: KeyCost = new KeyCost();
  /** How a live server's figures were obtained. */
  method: string | null = null;
  /** These two are filled only when a scan asks to serialize. */
  serializedLength: number | null = null;
  dumpSha1: string | null = null;
  /** What is needed to size the value on another target. Free for a dump; other sources work it out when asked. */
  shape: () => ValueShape | null = () => null;

  /** For a source in which that takes a walk. It sets `largestElement` to undefined, so that this is asked. */
  findLargestElement: () => number | null = () => null;
  private longest: number | null | undefined = null;

  /** Bytes of the longest field, value, member or element, where known. Asking may take a walk. */
  get largestElement(): number | null {
    return this.longest === undefined ? this.findLargestElement() : this.longest;
  }

  set largestElement(bytes: number | null | undefined) {
    this.longest = bytes;
  }

  /** A copy of the key's name. */
  key(): Buffer {
    return Buffer.from(this.keyBytes.subarray(this.keyStart, this.keyEnd));
  }
}
