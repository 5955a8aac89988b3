/**
 * The lines of a MONITOR log. Each is one command as it ran, with its time, database and client:
 *
 *     1700000000.123456 [0 127.0.0.1:51234] "SET" "key" "value"
 *     1700000000.123502 [0 lua] "INCR" "counter"
 */
import { type Arguments, keyword } from '../../engine/arguments.js';
import { NULL_ARRAY, type Reply } from '../../engine/reply.js';
import { REMARK } from '../input/sniff.js';
import type { Player } from './player.js';
import type { LineReader } from './requests.js';
import { detachedWords, showLine } from './script-lines.js';

const ENTRY = /^\+?(\d{1,12}\.\d+) (?:\[(\d+) (.*?)\] |\(db (\d+)\) )?(?=")/;
/** What redis-cli and a terminal add around the entries. */
const CHATTER = /^\s*(\+?OK|\^C|.*> monitor|Error: .*|Warning: .*)?\s*$/i;
/**
 * The log shows what these did on lines of their own: a transaction's commands as they ran, and a script's as `lua`.
 * The database is on every line.
 */
const SHOWN_BY_EFFECT = /^(MULTI|EXEC|DISCARD|(UN)?WATCH|SELECT|(EVAL|EVALSHA|FCALL)(_RO)?|SCRIPT|FUNCTION)$/;
const MILLISECONDS = 1000;

/** How long a command waits for data, in milliseconds: 0 is for ever. Null for one that does not wait. */
function waitOf(name: string, args: Arguments): number | null {
  if (/^B([LR]POP|RPOPLPUSH|LMOVE|ZPOPM(IN|AX))$/.test(name)) return Number(args.at(-1)) * MILLISECONDS;
  if (/^B[LZ]MPOP$/.test(name)) return Number(args[1]) * MILLISECONDS;
  const block = name === 'XREADGROUP' ? args.findIndex((word) => keyword(word) === 'BLOCK') : -1;
  return block < 0 ? null : Number(args[block + 1]);
}

const foundNothing = (reply: Reply): boolean => reply === null || reply === NULL_ARRAY;

interface Waiter {
  readonly db: number;
  readonly args: Arguments;
  readonly until: number;
}

class MonitorReader {
  /**
   * A blocking pop is logged when it begins to wait, and not again when a later push serves it. Without this, every
   * job that a worker took would stay in its queue.
   */
  private readonly waiters = new Map<string, Waiter>();

  constructor(private readonly player: Player) {}

  read(line: string, isWhole: boolean): void {
    const { player } = this;
    const entry = ENTRY.exec(line);
    const args = entry && detachedWords(line.slice(entry[0].length));
    if (entry && args) {
      player.setClock(Math.floor(Number(entry[1]) * MILLISECONDS));
      this.run(args, Number(entry[2] ?? entry[4] ?? 0), entry[3] ?? '');
    } else if (!CHATTER.test(line) && !REMARK.test(line)) {
      if (isWhole) player.reject(showLine(line), 'it is not a line of MONITOR output');
      else player.cutOff(line.length);
    }
  }

  private run(args: Arguments, db: number, client: string): void {
    const { player, waiters } = this;
    const name = keyword(args[0]);
    waiters.delete(client);
    if (SHOWN_BY_EFFECT.test(name)) return;
    if (db !== player.session.dbIndex) player.run(['SELECT', String(db)]);
    if (db !== player.session.dbIndex) return;
    const reply = player.run(args);
    const wait = foundNothing(reply) && client !== 'lua' ? waitOf(name, args) : null;
    if (wait !== null) waiters.set(client, { db, args, until: wait > 0 ? player.engine.now + wait : Infinity });
    else if (waiters.size > 0) this.serveWaiters(db, args);
  }

  /** The key that a command adds to is its first argument, or its second where it moves something. */
  private serveWaiters(db: number, [, first, second]: Arguments): void {
    const { engine, session } = this.player;
    for (const [client, waiter] of this.waiters) {
      if (waiter.until < engine.now) this.waiters.delete(client);
      else if (waiter.db === db && (waiter.args.includes(first) || waiter.args.includes(second))) {
        if (foundNothing(engine.execute(session, waiter.args))) continue;
        this.waiters.delete(client);
        this.serveWaiters(db, waiter.args);
      }
    }
  }
}

export function monitorReader(player: Player): LineReader {
  const reader = new MonitorReader(player);
  return (line, isWhole) => reader.read(line, isWhole);
}
