/** `OBJECT`, `MEMORY` and `DEBUG`: what the server says of how it holds a key. */
import { KeepingMeter, type KeptAllocation } from '../../memory/meter.js';
import { OBJECT_BYTES } from '../../memory/string.js';
import { offers } from '../../target/profile.js';
import { countsFrequency, frequencyOf, idleSecondsOf } from '../access.js';
import { type Arguments, integerArgument, keyword } from '../arguments.js';
import type { CommandSet } from '../command.js';
import type { Engine } from '../engine.js';
import { NO_SUCH_KEY, SYNTAX_ERROR, unknownSubcommand, wrongArity } from '../errors.js';
import { CommandError, OK, type Reply, Status, Unimplemented } from '../reply.js';
import type { Session } from '../session.js';
import type { StoredKey } from '../stored-key.js';
import { Sds } from '../values/sds.js';
import { StringValue } from '../values/string.js';
import { valueOfPayload } from './restore.js';

const SHARED_REFERENCE_COUNT = 2 ** 31 - 1;
const POLICY_NOTE =
  'Please note that when switching between policies at runtime LRU and LFU data will take some time to adjust.';

const referenceCount = ({ value }: StoredKey): number =>
  value instanceof StringValue && value.form === 'shared' ? SHARED_REFERENCE_COUNT : 1;

const help = (...lines: string[]): Reply => lines.map((line) => new Status(line));

const OBJECT_FACTS: Readonly<Record<string, (stored: StoredKey, engine: Engine) => Reply>> = {
  ENCODING: ({ value }) => value.encoding,
  REFCOUNT: referenceCount,
  IDLETIME({ access }, engine) {
    if (!countsFrequency(engine)) return idleSecondsOf(engine, access);
    throw new CommandError(`ERR An LFU maxmemory policy is selected, idle time not tracked. ${POLICY_NOTE}`);
  },
  FREQ({ access }, engine) {
    if (countsFrequency(engine)) return frequencyOf(engine, access);
    throw new CommandError(`ERR An LFU maxmemory policy is not selected, access frequency not tracked. ${POLICY_NOTE}`);
  },
};

function object({ db, engine }: Session, args: Arguments): Reply {
  const action = keyword(args[1]);
  if (action === 'HELP') return help(`OBJECT ${Object.keys(OBJECT_FACTS).join('|')} <key>`);
  if (OBJECT_FACTS[action] === undefined) throw unknownSubcommand(args);
  if (args.length !== 3) throw wrongArity(`object|${action}`);
  const stored = db.inspect(args[2]);
  return stored === undefined ? null : OBJECT_FACTS[action](stored, engine);
}

/** The answer is always that of `SAMPLES 0`: which elements a server would sample depends on its hash seed. */
function memory({ db, engine }: Session, args: Arguments): Reply {
  const action = keyword(args[1]);
  if (action === 'HELP') return help('MEMORY USAGE <key> [SAMPLES <count>]', '    Every element is always counted.');
  if (action === 'PURGE') return OK;
  if (['DOCTOR', 'STATS', 'MALLOC-STATS'].includes(action)) {
    throw new CommandError(`ERR redis-anatomy has no MEMORY ${action}. Try INFO memory.`);
  }
  if (action !== 'USAGE') throw unknownSubcommand(args);
  if (args.length < 3) throw wrongArity('memory|usage');
  for (let at = 3; at < args.length; at += 2) {
    if (keyword(args[at]) !== 'SAMPLES' || at + 1 === args.length || integerArgument(args[at + 1]) < 0)
      throw SYNTAX_ERROR;
  }
  const stored = db.inspect(args[2]);
  stored?.measure(engine.meter, args[2]);
  return stored === undefined ? null : engine.meter.memoryUsage;
}

/** Nothing here has an address, so that is given as 0. */
function debugObject(engine: Engine, stored: StoredKey): string {
  const { value, access } = stored;
  const length = engine.serializer.length(value, engine.settings.rdbCompression);
  return (
    `Value at:0x0 refcount:${referenceCount(stored)} encoding:${value.encoding} serializedlength:${length} ` +
    `lru:${access} lru_seconds_idle:${idleSecondsOf(engine, access)}${value.debugDetails?.() ?? ''}`
  );
}

function debugSdsLength({ target, profile }: Engine, stored: StoredKey, key: string): string {
  const { value } = stored;
  if (!(value instanceof StringValue) || value.encoding === 'int')
    throw new CommandError('ERR Not an sds encoded string.');
  const meter = new KeepingMeter(target);
  stored.measure(meter, key);
  const named = (...names: string[]): KeptAllocation | undefined =>
    meter.allocations.find(({ name }) => names.includes(name));
  const holder = named('key', 'kvobj') ?? named('dictEntry');
  const ownSds = named('value');
  const inObject = profile.keyspaceEntry === 'kvobj' && holder !== undefined ? holder.allocated - holder.requested : 0;
  const keySpare = holder?.name === 'key' ? new Sds(target, Buffer.from(key, 'latin1')).capacity - key.length : 0;
  const valueSpare = ownSds === undefined ? inObject : value.sds(target).capacity - value.length;
  const valueBytes = (ownSds ?? named('embstr'))?.allocated ?? 0;
  const objectBytes = valueBytes > 0 && ownSds === undefined ? OBJECT_BYTES : 0;
  const ofKey = `key_sds_len:${key.length}, key_sds_avail:${keySpare}`;
  const ofValue = `val_sds_len:${value.length}, val_sds_avail:${valueSpare}`;
  if (!offers(profile, 'redis-4.0')) return `${ofKey}, ${ofValue}`;
  const text = `${ofKey}, key_zmalloc: ${holder?.allocated}, ${ofValue}, val_zmalloc: ${valueBytes - objectBytes}`;
  if (!offers(profile, 'valkey-8.1')) return text;
  return text.replaceAll(',', '').replace('key_zmalloc: ', 'obj_alloc:').replace('val_zmalloc: ', 'val_alloc:');
}

/** Saves and loads each key in turn. No file is written. */
function reload(engine: Engine): void {
  for (const db of engine.databases()) {
    const { keys } = db;
    db.clear();
    for (const { key, value: stored } of keys.entries()) {
      const value = valueOfPayload(engine, engine.serializer.payload(stored.value, false));
      db.restore(key, value, stored.expiresAt, stored.access);
    }
    db.fitTables();
  }
}

function debug({ db, engine }: Session, args: Arguments): Reply {
  const action = keyword(args[1]);
  if (action === 'HELP') return help('DEBUG OBJECT <key>', 'DEBUG SDSLEN <key>', 'DEBUG RELOAD');
  if (action === 'RELOAD') {
    engine.whileLoading(() => reload(engine));
    return OK;
  }
  if (action === 'SLEEP' || action === 'JMAP') return OK;
  if (action !== 'OBJECT' && action !== 'SDSLEN') throw new Unimplemented(`DEBUG ${action}`);
  if (args.length < 3) throw wrongArity(`debug|${action}`);
  const stored = db.inspect(args[2]);
  if (stored === undefined) throw NO_SUCH_KEY;
  return new Status(action === 'OBJECT' ? debugObject(engine, stored) : debugSdsLength(engine, stored, args[2]));
}

export const INTROSPECTION_COMMANDS: CommandSet = {
  OBJECT: { arity: -2, run: object },
  MEMORY: { arity: -2, since: 'redis-4.0', run: memory },
  DEBUG: { arity: -2, run: debug },
};
