import { openEngine } from '../../src/sources/open.js';

const READ_WHOLE = {
  string: (key) => ['GET', key],
  hash: (key) => ['HGETALL', key],
  list: (key) => ['LRANGE', key, '0', '-1'],
  set: (key) => ['SORT', key, 'ALPHA'],
  zset: (key) => ['ZRANGE', key, '0', '-1', 'WITHSCORES'],
};

function plain(reply) {
  if (typeof reply === 'string') return Buffer.from(reply, 'latin1').toString();
  if (typeof reply === 'bigint') return Number(reply);
  if (Array.isArray(reply)) return reply.map(plain);
  return reply?.items ? plain(reply.items) : (reply?.text ?? reply);
}

/** Replays files in the engine. `keys` is what database 0 then holds, as text, and `ask` runs one more command. */
export async function replayed(files, options = {}) {
  const replay = await openEngine([files].flat(), options);
  await replay.run();
  const session = replay.engine.openSession();
  const execute = (args) => replay.engine.execute(session, args);
  const read = (key) => [plain(key), plain(execute(READ_WHOLE[execute(['TYPE', key]).text](key)))];
  const keys = Object.fromEntries(execute(['KEYS', '*']).map(read));
  return { replay, keys, warnings: replay.warnings, ask: (...args) => plain(execute(args)) };
}
