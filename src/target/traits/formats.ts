/** The formats in which a release keeps, saves and answers things, and the types that it has. */
import type { JemallocClasses } from '../allocator.js';

export interface FormatTraits {
  /** The version that the release writes into a dump and a DUMP payload. */
  readonly rdbVersion: number;
  /** The last bytes of an input, in which LZF starts no match. */
  readonly lzfUnmatchedTail: number;
  readonly jemalloc: JemallocClasses;
  readonly modules: boolean;
  readonly arrays: boolean;

  /** The compact format of small hashes, sorted sets and list nodes. */
  readonly pack: 'ziplist' | 'listpack';
  /** Whether a 5-byte prevlen stays wide when an entry of under 4 bytes is put before it. */
  readonly ziplistKeepsWidePrevlen: boolean;
  /** Whether a ziplist entry is overwritten by a value of equal size, instead of deleted and inserted. */
  readonly ziplistReplacesInPlace: boolean;
  /** Whether a listpack entry of exactly 2^14 - 1, 2^21 - 1 or 2^28 - 1 bytes takes one more byte of backlen. */
  readonly listpackWidensBacklenEarly: boolean;

  /** How a double is written into a reply. */
  readonly replyDoubleFormat: 'printf' | 'grisu';
  /** How a longitude or latitude is written into a reply. */
  readonly coordinateFormat: 'fixed' | 'grisu';
  /** What the error for an unknown command shows of it. */
  readonly unknownCommandError: 'name' | 'backquoted-arguments' | 'quoted-arguments';
}
