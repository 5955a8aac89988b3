/** Every command that the engine implements. */
import type { CommandSet } from '../command.js';
import { ARRAY_READ_COMMANDS } from './array-read.js';
import { ARRAY_SEARCH_COMMANDS } from './array-search.js';
import { ARRAY_WRITE_COMMANDS } from './array-write.js';
import { BITFIELD_COMMANDS } from './bitfield.js';
import { BITMAP_COMMANDS } from './bitmap.js';
import { COUNTER_COMMANDS } from './counter.js';
import { EXPIRY_COMMANDS } from './expiry.js';
import { FIELD_EXPIRY_COMMANDS } from './field-expiry.js';
import { GEO_COMMANDS } from './geo.js';
import { GEO_SEARCH_COMMANDS } from './geo-search.js';
import { HASH_COMMANDS } from './hash.js';
import { HYPERLOGLOG_COMMANDS } from './hyperloglog.js';
import { INTROSPECTION_COMMANDS } from './introspection.js';
import { KEYSPACE_COMMANDS } from './keyspace.js';
import { LCS_COMMANDS } from './lcs.js';
import { LIST_COMMANDS } from './list.js';
import { RESTORE_COMMANDS } from './restore.js';
import { SERVER_COMMANDS } from './server.js';
import { SET_COMMANDS } from './set.js';
import { SET_ALGEBRA_COMMANDS } from './set-algebra.js';
import { SORT_COMMANDS } from './sort.js';
import { STREAM_ADD_COMMANDS } from './stream-add.js';
import { STREAM_CLAIM_COMMANDS } from './stream-claim.js';
import { STREAM_DELETE_COMMANDS } from './stream-delete.js';
import { STREAM_GROUP_COMMANDS } from './stream-group.js';
import { STREAM_INFO_COMMANDS } from './stream-info.js';
import { STREAM_READ_COMMANDS } from './stream-read.js';
import { STRING_COMMANDS } from './string.js';
import { TRANSACTION_COMMANDS } from './transaction.js';
import { ZSET_COMMANDS } from './zset.js';
import { ZSET_ALGEBRA_COMMANDS } from './zset-algebra.js';
import { ZSET_RANGE_COMMANDS } from './zset-range.js';

export const COMMAND_SETS: readonly CommandSet[] = [
  // In alphabetical order.
  ARRAY_READ_COMMANDS,
  ARRAY_SEARCH_COMMANDS,
  ARRAY_WRITE_COMMANDS,
  BITFIELD_COMMANDS,
  BITMAP_COMMANDS,
  COUNTER_COMMANDS,
  EXPIRY_COMMANDS,
  FIELD_EXPIRY_COMMANDS,
  GEO_COMMANDS,
  GEO_SEARCH_COMMANDS,
  HASH_COMMANDS,
  HYPERLOGLOG_COMMANDS,
  INTROSPECTION_COMMANDS,
  KEYSPACE_COMMANDS,
  LCS_COMMANDS,
  LIST_COMMANDS,
  RESTORE_COMMANDS,
  SERVER_COMMANDS,
  SET_ALGEBRA_COMMANDS,
  SET_COMMANDS,
  SORT_COMMANDS,
  STREAM_ADD_COMMANDS,
  STREAM_CLAIM_COMMANDS,
  STREAM_DELETE_COMMANDS,
  STREAM_GROUP_COMMANDS,
  STREAM_INFO_COMMANDS,
  STREAM_READ_COMMANDS,
  STRING_COMMANDS,
  TRANSACTION_COMMANDS,
  ZSET_ALGEBRA_COMMANDS,
  ZSET_COMMANDS,
  ZSET_RANGE_COMMANDS,
];
