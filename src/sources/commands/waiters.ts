/** Blocking commands. The engine answers them at once, so whoever has clients keeps those that wait, and tries again. */
import { type Arguments, keyword } from '../../engine/arguments.js';
import { NULL_ARRAY, type Reply } from '../../engine/reply.js';

const MILLISECONDS = 1000;

/** How long a command waits for data, in milliseconds, which may be for ever. Null for one that does not wait. */
export function waitOf(args: Arguments): number | null {
  const name = keyword(args[0]);
  if (/^B([LR]POP|RPOPLPUSH|LMOVE|ZPOPM(IN|AX))$/.test(name)) return Number(args.at(-1)) * MILLISECONDS || Infinity;
  if (/^B[LZ]MPOP$/.test(name)) return Number(args[1]) * MILLISECONDS || Infinity;
  const block = /^XREAD(GROUP)?$/.test(name) ? args.findIndex((word) => keyword(word) === 'BLOCK') : -1;
  return block < 0 ? null : Number(args[block + 1]) || Infinity;
}

export const foundNothing = (reply: Reply): boolean => reply === null || reply === NULL_ARRAY;

export interface Waiter {
  readonly db: number;
  readonly args: Arguments;
  /** Runs the command again, and tells whether the wait is over. */
  retry(): boolean;
}

/** Served in the order in which they came, as a server does. */
export class Waiters<Client> {
  private readonly waiting = new Map<Client, Waiter>();

  add(client: Client, waiter: Waiter): void {
    this.waiting.set(client, waiter);
  }

  delete(client: Client): void {
    this.waiting.delete(client);
  }

  /** The key that a command adds to is its first argument, or its second where it moves something. */
  wake(db: number, args: Arguments): void {
    if (this.waiting.size === 0) return;
    const isTransaction = keyword(args[0]) === 'EXEC';
    for (const [client, waiter] of this.waiting) {
      const mayBeFed = isTransaction || waiter.args.includes(args[1]) || waiter.args.includes(args[2]);
      if (waiter.db !== db || !mayBeFed || !waiter.retry()) continue;
      this.waiting.delete(client);
      this.wake(db, waiter.args);
    }
  }
}
