/** `MULTI` and its kin. The engine does the queueing; these commands start, end and guard it. */
import { allKeys, type CommandSet } from '../command.js';
import { CommandError, NULL_ARRAY, OK, type Reply } from '../reply.js';
import type { Session } from '../session.js';

/** Makes a test of whether the key has changed since. Comparing contents spares every write a look for watchers. */
function watch({ db, engine }: Session, key: string): () => boolean {
  const state = (): unknown[] => {
    const stored = db.inspect(key);
    return [stored?.value, stored?.expiresAt, stored && engine.serializer.sha1(stored.value)];
  };
  const before = state();
  return () => state().some((part, at) => part !== before[at]);
}

function exec(session: Session): Reply {
  const { queued, aborted, watches } = session;
  if (queued === null) throw new CommandError('ERR EXEC without MULTI');
  session.endTransaction();
  if (aborted) throw new CommandError('EXECABORT Transaction discarded because of previous errors.');
  if (watches.some((changed) => changed())) return NULL_ARRAY;
  return queued.map((args) => session.engine.execute(session, args));
}

export const TRANSACTION_COMMANDS: CommandSet = {
  MULTI: {
    arity: 1,
    immediate: true,
    run(session) {
      if (session.queued !== null) throw new CommandError('ERR MULTI calls can not be nested');
      session.queued = [];
      return OK;
    },
  },
  EXEC: { arity: 1, immediate: true, run: exec },
  DISCARD: {
    arity: 1,
    immediate: true,
    run(session) {
      if (session.queued === null) throw new CommandError('ERR DISCARD without MULTI');
      session.endTransaction();
      return OK;
    },
  },
  WATCH: {
    arity: -2,
    immediate: true,
    keys: allKeys,
    run(session, args) {
      if (session.queued !== null) throw new CommandError('ERR WATCH inside MULTI is not allowed');
      for (const key of allKeys(args)) session.watches.push(watch(session, key));
      return OK;
    },
  },
  UNWATCH: {
    arity: 1,
    run(session) {
      session.watches = [];
      return OK;
    },
  },
};
