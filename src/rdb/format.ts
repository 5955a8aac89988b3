/**
 * The numbers of the dump format.
 *
 *     REDIS0011 or VALKEY080 | opcodes and keys … | END | CRC-64 (from version 5)
 *     a key:  [expiry] [idle or frequency] [metadata] | type | name | value
 */
import { PROFILES } from '../target/profiles/index.js';

/** Valkey numbers its own format from here, out of the way of Redis's. */
export const FIRST_VALKEY_RDB = 80;
export const isValkeyRdb = (version: number): boolean => version >= FIRST_VALKEY_RDB;

const WRITTEN_VERSIONS = PROFILES.map(({ rdbVersion }) => rdbVersion);
export const NEWEST_REDIS_RDB = Math.max(...WRITTEN_VERSIONS.filter((version) => !isValkeyRdb(version)));
export const NEWEST_VALKEY_RDB = Math.max(...WRITTEN_VERSIONS);

export const FIRST_RDB_WITH_CHECKSUM = 5;
export const HEADER_BYTES = 9;

export const RdbType = {
  STRING: 0,
  LIST: 1,
  SET: 2,
  ZSET: 3,
  HASH: 4,
  ZSET_2: 5,
  MODULE_PRE_GA: 6,
  MODULE_2: 7,
  HASH_ZIPMAP: 9,
  LIST_ZIPLIST: 10,
  SET_INTSET: 11,
  ZSET_ZIPLIST: 12,
  HASH_ZIPLIST: 13,
  LIST_QUICKLIST: 14,
  STREAM: 15,
  HASH_LISTPACK: 16,
  ZSET_LISTPACK: 17,
  LIST_QUICKLIST_2: 18,
  STREAM_2: 19,
  SET_LISTPACK: 20,
  STREAM_3: 21,
  HASH_TTL_PRE_GA: 22,
  HASH_LISTPACK_TTL_PRE_GA: 23,
  HASH_TTL: 24,
  HASH_LISTPACK_TTL: 25,
  STREAM_4: 26,
  STREAM_5: 27,
  ARRAY: 28,
  /** Valkey's type 22, moved out of the way of Redis's. Its low byte is what a dump holds. */
  VALKEY_HASH_TTL: 0x100 + 22,
} as const;

export const Opcode = {
  /** Redis Enterprise only: how recently a key was used in RAM, where values may live on flash. */
  RAM_RECENCY: 107,
  /** Redis only. */
  KEY_METADATA: 243,
  /** Valkey only. */
  SLOT_IMPORT: 243,
  SLOT_INFO: 244,
  FUNCTION: 245,
  FUNCTION_PRE_GA: 246,
  MODULE_AUX: 247,
  IDLE: 248,
  FREQUENCY: 249,
  AUX: 250,
  RESIZE_DB: 251,
  EXPIRE_MS: 252,
  EXPIRE_SECONDS: 253,
  SELECT_DB: 254,
  END: 255,
} as const;

/** The first byte of a length. Its top two bits say how long the length is, or that a special string follows. */
export const Prefix = {
  BITS_14: 0x40,
  BITS_32: 0x80,
  BITS_64: 0x81,
  INT_8: 0xc0,
  INT_16: 0xc1,
  INT_32: 0xc2,
  LZF: 0xc3,
} as const;

/** What a node of a `LIST_QUICKLIST_2` holds. */
export const Container = { PLAIN: 1, PACKED: 2 } as const;

/** The lengths that stand for special scores in a `ZSET`. */
export const TextScore = { NAN: 253, INFINITY: 254, MINUS_INFINITY: 255 } as const;

const KNOWN_TYPES = new Uint8Array(0x200);
for (const type of Object.values(RdbType)) KNOWN_TYPES[type] = 1;

/** The `RdbType` that a type byte stands for in a dump or payload of `version`, or -1. */
export function typeOf(byte: number, version: number): number {
  const type = isValkeyRdb(version) && byte > RdbType.STREAM_3 ? 0x100 + byte : byte;
  return KNOWN_TYPES[type] === 1 ? type : -1;
}
