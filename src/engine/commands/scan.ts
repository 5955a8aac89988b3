/** What `SCAN`, `HSCAN`, `SSCAN` and `ZSCAN` share: their options, and the loop over a table's cursor. */
import { offers, type Since } from '../../target/profile.js';
import { type Arguments, integerArgument, keyword } from '../arguments.js';
import { SYNTAX_ERROR } from '../errors.js';
import { matcherFor } from '../matcher.js';
import { CommandError, type Reply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Entry, Table } from '../tables/table.js';

const DEFAULT_COUNT = 10;
/** A call ends after this many cursor positions for each entry asked for, however few it has found. */
const POSITIONS_PER_ENTRY = 10;
const INVALID_CURSOR = new CommandError('ERR invalid cursor');
const FLAGS: Readonly<Record<string, { since: Since; command: string }>> = {
  NOVALUES: { since: ['redis-7.4', 'valkey-8.0'], command: 'HSCAN' },
  NOSCORES: { since: 'valkey-8.0', command: 'ZSCAN' },
};

export interface ScanRequest {
  cursor: number;
  count: number;
  matches: (text: string) => boolean;
  /** Whether `NOVALUES` or `NOSCORES` was given. */
  flagged: boolean;
  type: string | null;
}

/** Reads the cursor at `cursorIndex` and the options after it. `own` is the option that only this command takes. */
export function parseScan(
  { profile }: Runtime,
  args: Arguments,
  cursorIndex: number,
  own?: 'NOVALUES' | 'NOSCORES' | 'TYPE',
): ScanRequest {
  const cursor = args[cursorIndex];
  if (!/^[+-]?\d+$/.test(cursor) || BigInt(cursor) >= 2n ** 64n) throw INVALID_CURSOR;
  const request: ScanRequest = {
    cursor: Number(BigInt.asUintN(53, BigInt(cursor))),
    count: DEFAULT_COUNT,
    matches: () => true,
    flagged: false,
    type: null,
  };
  for (let at = cursorIndex + 1; at < args.length; at++) {
    const option = keyword(args[at]);
    const flag = FLAGS[option];
    if (flag !== undefined && offers(profile, flag.since)) {
      if (option !== own) throw new CommandError(`ERR ${option} option can only be used in ${flag.command}`);
      request.flagged = true;
    } else if (++at === args.length) throw SYNTAX_ERROR;
    else if (option === 'COUNT') request.count = integerArgument(args[at]);
    else if (option === 'MATCH') request.matches = matcherFor(args[at]);
    else if (option === 'TYPE' && own === 'TYPE' && offers(profile, 'redis-6.0')) request.type = args[at].toLowerCase();
    else throw SYNTAX_ERROR;
    if (request.count < 1) throw SYNTAX_ERROR;
  }
  return request;
}

/** Visits about `count` entries, emits those that match, and returns the next cursor. */
export function scanTable<V>(
  table: Pick<Table<V>, 'scan'>,
  request: ScanRequest,
  emit: (entry: Entry<V>) => void,
): number {
  let { cursor } = request;
  let seen = 0;
  let positions = request.count * POSITIONS_PER_ENTRY;
  do {
    cursor = table.scan(cursor, (entry) => {
      seen++;
      if (request.matches(entry.key)) emit(entry);
    });
  } while (cursor !== 0 && positions-- > 0 && seen < request.count);
  return cursor;
}

export function scanReply(cursor: number, items: readonly Reply[]): Reply {
  return [String(cursor), items];
}
