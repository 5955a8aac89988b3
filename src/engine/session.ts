/** One client of the engine: a script, or a connection. */
import type { Arguments } from './arguments.js';
import type { Database } from './database.js';
import type { Engine } from './engine.js';
import type { Protocol } from './reply.js';

export class Session {
  protocol: Protocol = 2;
  /** The commands queued since `MULTI`, or null outside a transaction. */
  queued: Arguments[] | null = null;
  /** Whether a command was refused while it was queued, which makes `EXEC` fail. */
  aborted = false;
  /** For each watched key, a test of whether it has changed. */
  watches: (() => boolean)[] = [];
  dbIndex = 0;

  constructor(readonly engine: Engine) {}

  /** The selected database. */
  get db(): Database {
    return this.engine.database(this.dbIndex);
  }

  endTransaction(): void {
    this.queued = null;
    this.aborted = false;
    this.watches = [];
  }
}
