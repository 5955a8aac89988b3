/** What the commands of sorted sets share: finding the key, reading scores, and answering with them. */
import { formatDouble, parseDouble } from '../../encodings/double.js';
import type { Database } from '../database.js';
import { NOT_A_FLOAT } from '../errors.js';
import { type CommandError, DoubleReply, pairsReply, type Reply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Value } from '../value.js';
import type { Scored } from '../values/zset/zset-store.js';
import type { ZsetValue } from '../values/zset/zset-value.js';

export const zsetAt = (db: Database, key: string): ZsetValue | undefined => db.get<ZsetValue>(key, 'zset');

export function doubleArgument(text: string, error: CommandError = NOT_A_FLOAT): number {
  const value = parseDouble(text);
  if (Number.isNaN(value)) throw error;
  return value;
}

export function scoreReply({ profile }: Runtime, score: number | undefined): Reply {
  return score === undefined ? null : new DoubleReply(formatDouble(score, profile.replyDoubleFormat));
}

export const scoredReply = (runtime: Runtime, { member, score }: Scored): Reply[] => [
  member,
  scoreReply(runtime, score),
];

export function membersReply(runtime: Runtime, members: readonly Scored[], withScores: boolean): Reply {
  if (!withScores) return members.map(({ member }) => member);
  return pairsReply(members.flatMap((scored) => scoredReply(runtime, scored)));
}

/** Ends a `…STORE` command: an empty result deletes the key. Returns the result's length. */
export function storeResult(db: Database, key: string, result: Value): number {
  if (result.length === 0) db.delete(key);
  else db.set(key, result);
  return result.length;
}
