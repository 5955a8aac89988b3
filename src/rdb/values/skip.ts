/** Passes over a value of any type, without expanding or checking its contents. */
import { RdbType } from '../format.js';
import type { RdbInput } from '../input.js';
import { skipArray } from './array.js';
import { refuseUntaggedModule, skipModuleFields } from './module.js';
import { skipStream } from './stream-walk.js';

const TIME_BYTES = 8;
const SCORE_BYTES = 8;

function skipElement(input: RdbInput, rdbType: number): void {
  const isHashWithTtl = rdbType === RdbType.HASH_TTL || rdbType === RdbType.HASH_TTL_PRE_GA;
  // A node's container, or a field's TTL.
  if (rdbType === RdbType.LIST_QUICKLIST_2 || isHashWithTtl) input.length();
  input.skipString();
  if (rdbType === RdbType.HASH || isHashWithTtl || rdbType === RdbType.VALKEY_HASH_TTL) input.skipString();
  if (rdbType === RdbType.ZSET_2) input.skip(SCORE_BYTES);
  else if (rdbType === RdbType.ZSET) input.textDouble();
  else if (rdbType === RdbType.VALKEY_HASH_TTL) input.skip(TIME_BYTES);
}

export function skipValue(input: RdbInput, rdbType: number): void {
  if (rdbType === RdbType.HASH_TTL || rdbType === RdbType.HASH_LISTPACK_TTL) input.skip(TIME_BYTES);
  switch (rdbType) {
    case RdbType.LIST:
    case RdbType.SET:
    case RdbType.ZSET:
    case RdbType.HASH:
    case RdbType.ZSET_2:
    case RdbType.LIST_QUICKLIST:
    case RdbType.LIST_QUICKLIST_2:
    case RdbType.HASH_TTL_PRE_GA:
    case RdbType.HASH_TTL:
    case RdbType.VALKEY_HASH_TTL:
      for (let left = input.length(); left > 0; left--) skipElement(input, rdbType);
      break;
    case RdbType.STREAM:
    case RdbType.STREAM_2:
    case RdbType.STREAM_3:
    case RdbType.STREAM_4:
    case RdbType.STREAM_5:
      skipStream(input, rdbType);
      break;
    case RdbType.ARRAY:
      skipArray(input);
      break;
    case RdbType.MODULE_PRE_GA:
      refuseUntaggedModule(input);
      break;
    case RdbType.MODULE_2:
      input.length();
      skipModuleFields(input);
      break;
    default:
      input.skipString();
  }
}
