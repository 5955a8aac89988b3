/** Every command that the engine implements. */
import type { CommandSet } from '../command.js';
import { COUNTER_COMMANDS } from './counter.js';
import { EXPIRY_COMMANDS } from './expiry.js';
import { FIELD_EXPIRY_COMMANDS } from './field-expiry.js';
import { HASH_COMMANDS } from './hash.js';
import { INTROSPECTION_COMMANDS } from './introspection.js';
import { KEYSPACE_COMMANDS } from './keyspace.js';
import { LCS_COMMANDS } from './lcs.js';
import { RESTORE_COMMANDS } from './restore.js';
import { SERVER_COMMANDS } from './server.js';
import { SET_COMMANDS } from './set.js';
import { SET_ALGEBRA_COMMANDS } from './set-algebra.js';
import { STRING_COMMANDS } from './string.js';
import { TRANSACTION_COMMANDS } from './transaction.js';

export const COMMAND_SETS: readonly CommandSet[] = [
  // In alphabetical order.
  COUNTER_COMMANDS,
  EXPIRY_COMMANDS,
  FIELD_EXPIRY_COMMANDS,
  HASH_COMMANDS,
  INTROSPECTION_COMMANDS,
  KEYSPACE_COMMANDS,
  LCS_COMMANDS,
  RESTORE_COMMANDS,
  SERVER_COMMANDS,
  SET_ALGEBRA_COMMANDS,
  SET_COMMANDS,
  STRING_COMMANDS,
  TRANSACTION_COMMANDS,
];
