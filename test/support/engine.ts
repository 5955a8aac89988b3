import { DEFAULT_NOW } from '../../src/base/clock.js';
import { Engine, type EngineOptions } from '../../src/engine/engine.js';
import { CommandError, type Reply, Status } from '../../src/engine/reply.js';
import { resolveTarget } from '../../src/target/resolve.js';

/** Statuses and errors as their text, so that a test can compare them plainly. */
function plain(reply: Reply): unknown {
  if (reply instanceof Status) return reply.text;
  if (reply instanceof CommandError) return reply.message;
  return Array.isArray(reply) ? reply.map(plain) : reply;
}

/** An engine and one client of it. `run('SET a b')` splits at spaces; `run('SET', key, value)` does not. */
export function startEngine(
  server = 'redis-7.2',
  config: Record<string, string> = {},
  options: Partial<EngineOptions> = {},
) {
  const engine = new Engine(resolveTarget({ server, config }).target, { now: DEFAULT_NOW, ...options });
  const session = engine.openSession();
  const run = (...words: (string | number)[]) =>
    plain(engine.execute(session, words.length === 1 ? String(words[0]).split(' ') : words.map(String)));
  return { engine, session, run };
}
