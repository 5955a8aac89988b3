/** The commands that take entries out of a stream, or out of a group's pending ones. */
import type { StreamId } from '../../encodings/stream-id.js';
import { type Arguments, INT64_MAX, keyword, rangeArgument } from '../arguments.js';
import type { CommandSet } from '../command.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import type { ConsumerGroup } from '../stream/consumer-group.js';
import { clearForDeletion, type DeletePolicy, trim } from '../stream/deletion.js';
import { idArguments, STREAMS_SINCE, streamAt } from './stream-arguments.js';
import { isDeletePolicy, syntaxError, TrimOptions } from './stream-trim-options.js';

/** What `XDELEX` and `XACKDEL` answer for each id. */
const Outcome = { NOT_FOUND: -1, DELETED: 1, STILL_NEEDED: 2 } as const;

const BAD_ID_COUNT = new CommandError('ERR Number of IDs must be a positive integer');

function trimStream(session: Session, args: Arguments): Reply {
  const options = new TrimOptions(session, args, false);
  if (options.next < args.length) throw SYNTAX_ERROR;
  const request = options.request();
  if (request === null) throw syntaxError('XTRIM must be called with a trimming strategy');
  const stream = streamAt(session, args[1]);
  return stream ? trim(stream, request) : 0;
}

function deleteEntries(session: Session, args: Arguments): Reply {
  const stream = streamAt(session, args[1]);
  return stream ? idArguments(args.slice(2)).filter((id) => stream.delete(id)).length : 0;
}

function acknowledgeOne(group: ConsumerGroup, id: StreamId): boolean {
  const pending = group.find(id);
  if (pending) group.remove(pending);
  return pending !== undefined;
}

function acknowledge(session: Session, args: Arguments): Reply {
  const group = streamAt(session, args[1])?.groups?.get(args[2]);
  return group ? idArguments(args.slice(3)).filter((id) => acknowledgeOne(group, id)).length : 0;
}

/** A policy and `IDS count id …`, in either order. */
function policyAndIds(args: Arguments, from: number): { policy: DeletePolicy; ids: Arguments } {
  let policy: DeletePolicy | null = null;
  let ids: Arguments | null = null;
  for (let i = from; i < args.length; i++) {
    const word = keyword(args[i]);
    if (isDeletePolicy(word) && policy === null) policy = word;
    else if (word === 'IDS' && i + 1 < args.length) {
      const count = rangeArgument(args[++i], 1, INT64_MAX, BAD_ID_COUNT);
      if (i + count >= args.length)
        throw new CommandError('ERR The `numids` parameter must match the number of arguments');
      ids = args.slice(i + 1, i + 1 + count);
      i += count;
    } else throw SYNTAX_ERROR;
  }
  if (ids === null) throw new CommandError('ERR IDS option is required');
  return { policy: policy ?? 'KEEPREF', ids };
}

function deleteByPolicy(session: Session, args: Arguments): Reply {
  const stream = streamAt(session, args[1]);
  const { policy, ids } = policyAndIds(args, 2);
  if (stream === undefined) return ids.map(() => Outcome.NOT_FOUND);
  return idArguments(ids).map((id) => {
    if (!clearForDeletion(stream, id, policy)) return Outcome.STILL_NEEDED;
    return stream.delete(id) ? Outcome.DELETED : Outcome.NOT_FOUND;
  });
}

function acknowledgeAndDelete(session: Session, args: Arguments): Reply {
  const stream = streamAt(session, args[1]);
  const { policy, ids } = policyAndIds(args, 3);
  const group = stream?.groups?.get(args[2]);
  if (stream === undefined || group === undefined) return ids.map(() => Outcome.NOT_FOUND);
  return idArguments(ids).map((id) => {
    if (!acknowledgeOne(group, id)) return Outcome.NOT_FOUND;
    if (!clearForDeletion(stream, id, policy)) return Outcome.STILL_NEEDED;
    stream.delete(id);
    return Outcome.DELETED;
  });
}

export const STREAM_DELETE_COMMANDS: CommandSet = {
  XTRIM: { arity: -4, write: true, since: STREAMS_SINCE, run: trimStream },
  XDEL: { arity: -3, write: true, since: STREAMS_SINCE, run: deleteEntries },
  XACK: { arity: -4, write: true, since: STREAMS_SINCE, run: acknowledge },
  XDELEX: { arity: -5, write: true, since: 'redis-8.2', run: deleteByPolicy },
  XACKDEL: { arity: -6, write: true, since: 'redis-8.2', run: acknowledgeAndDelete },
};
