/** `LCS`: the longest common subsequence of two strings. */
import { type Arguments, integerArgument, keyword } from '../arguments.js';
import { type CommandSet, twoKeys } from '../command.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError, mapReply, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import { StringValue } from '../values/string.js';

/** A stretch that both strings have, by where it starts in each. */
interface Run {
  left: number;
  right: number;
  length: number;
}

/** The stretches of the subsequence, last first. */
function commonRuns(left: string, right: string): Run[] {
  const width = right.length + 1;
  const best = new Uint32Array((left.length + 1) * width);
  for (let i = 1; i <= left.length; i++) {
    for (let j = 1, cell = i * width + 1; j < width; j++, cell++) {
      best[cell] =
        left[i - 1] === right[j - 1] ? best[cell - width - 1] + 1 : Math.max(best[cell - width], best[cell - 1]);
    }
  }
  const runs: Run[] = [];
  for (let i = left.length, j = right.length; i > 0 && j > 0; ) {
    let length = 0;
    for (; i > 0 && j > 0 && left[i - 1] === right[j - 1]; i--, j--) length++;
    if (length > 0) runs.push({ left: i, right: j, length });
    else if (best[(i - 1) * width + j] > best[i * width + j - 1]) i--;
    else j--;
  }
  return runs;
}

function lcs({ db, engine }: Session, args: Arguments): Reply {
  const [left, right] = twoKeys(args).map((key) => {
    const value = db.lookup(key);
    if (value === undefined || value instanceof StringValue) return value?.text() ?? '';
    throw new CommandError('ERR The specified keys must contain string values');
  });
  const given = new Set<string>();
  let shortest = 0;
  for (let at = 3; at < args.length; at++) {
    const option = keyword(args[at]);
    if (option === 'MINMATCHLEN' && at + 1 < args.length) shortest = integerArgument(args[++at]);
    else if (option === 'IDX' || option === 'LEN' || option === 'WITHMATCHLEN') given.add(option);
    else throw SYNTAX_ERROR;
  }
  if (given.has('IDX') && given.has('LEN')) {
    throw new CommandError('ERR If you want both the length and indexes, please just use IDX.');
  }
  if ((left.length + 1) * (right.length + 1) * Uint32Array.BYTES_PER_ELEMENT > engine.settings.protoMaxBulkLen) {
    throw new CommandError('ERR Insufficient memory, transient memory for LCS exceeds proto-max-bulk-len');
  }
  const runs = commonRuns(left, right);
  const common = runs.reduce((text, run) => left.slice(run.left, run.left + run.length) + text, '');
  if (!given.has('IDX')) return given.has('LEN') ? common.length : common;
  const matches = runs
    .filter((run) => run.length >= shortest)
    .map((run) => [
      [run.left, run.left + run.length - 1],
      [run.right, run.right + run.length - 1],
      ...(given.has('WITHMATCHLEN') ? [run.length] : []),
    ]);
  return mapReply(['matches', matches, 'len', common.length]);
}

export const LCS_COMMANDS: CommandSet = { LCS: { arity: -3, since: 'redis-7.0', keys: twoKeys, run: lcs } };
