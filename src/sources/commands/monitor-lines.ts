/**
 * The lines of a MONITOR log. Each is one command as it ran, with its time, database and client:
 *
 *     1700000000.123456 [0 127.0.0.1:51234] "SET" "key" "value"
 *     1700000000.123502 [0 lua] "INCR" "counter"
 */
import { type Arguments, keyword } from '../../engine/arguments.js';
import { REMARK } from '../input/sniff.js';
import type { Player } from './player.js';
import type { LineReader } from './requests.js';
import { detachedWords, showLine } from './script-lines.js';
import { foundNothing, Waiters, waitOf } from './waiters.js';

const ENTRY = /^\+?(\d{1,12}\.\d+) (?:\[(\d+) (.*?)\] |\(db (\d+)\) )?(?=")/;
/** What redis-cli and a terminal add around the entries. */
const CHATTER = /^(\+?OK|\^C|.*> monitor|Error: .*|Warning: .*)?$/i;
/**
 * The log shows what these did on lines of their own: a transaction's commands as they ran, and a script's as `lua`.
 * The database is on every line.
 */
const SHOWN_BY_EFFECT = /^(MULTI|EXEC|DISCARD|(UN)?WATCH|SELECT|(EVAL|EVALSHA|FCALL)(_RO)?|SCRIPT|FUNCTION)$/;
const MILLISECONDS = 1000;

class MonitorReader {
  /**
   * A blocking pop is logged when it begins to wait, and not again when a later push serves it. Without this, every
   * job that a worker took would stay in its queue.
   */
  private readonly waiters = new Waiters<string>();

  constructor(private readonly player: Player) {}

  read(line: string, isWhole: boolean): void {
    const { player } = this;
    const entry = ENTRY.exec(line);
    const args = entry && detachedWords(line.slice(entry[0].length));
    if (entry && args) {
      player.setClock(Math.floor(Number(entry[1]) * MILLISECONDS));
      this.run(args, Number(entry[2] ?? entry[4] ?? 0), entry[3] ?? '');
    } else if (!CHATTER.test(line.trim()) && !REMARK.test(line)) {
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
    const wait = foundNothing(reply) && client !== 'lua' ? waitOf(args) : null;
    if (wait === null) {
      waiters.wake(db, args);
      return;
    }
    const { engine, session } = player;
    const until = engine.now + wait;
    waiters.add(client, { db, args, retry: () => until < engine.now || !foundNothing(engine.execute(session, args)) });
  }
}

export function monitorReader(player: Player): LineReader {
  const reader = new MonitorReader(player);
  return (line, isWhole) => reader.read(line, isWhole);
}
