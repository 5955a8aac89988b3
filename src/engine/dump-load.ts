/** Loads a dump into the engine, as the target does when it starts. */
import { quote } from '../base/text.js';
import type { KeyType } from '../memory/key-record.js';
import { whyLeftOut } from '../memory/predict/key.js';
import type { ScanSummary } from '../memory/scan-summary.js';
import type { DumpReader } from '../rdb/dump-reader.js';
import { RdbType } from '../rdb/format.js';
import { newAccess } from './access.js';
import type { Engine } from './engine.js';
import { LOADERS } from './loaders/index.js';
import type { StoredKey } from './stored-key.js';
import type { Value } from './value.js';

/** The bytes of a dump that are read between two pauses. */
const BYTES_PER_PAUSE = 256 * 1024;
/** About how many bytes this process needs for one byte of a dump. */
const EXPANSION = 4;

/** The types that some releases lack. */
const LATER_TYPES: Readonly<Record<number, KeyType>> = {
  [RdbType.MODULE_2]: 'module',
  [RdbType.STREAM]: 'stream',
  [RdbType.STREAM_2]: 'stream',
  [RdbType.STREAM_3]: 'stream',
  [RdbType.STREAM_4]: 'stream',
  [RdbType.STREAM_5]: 'stream',
  [RdbType.ARRAY]: 'array',
};

/** The keys that the target cannot hold, by the reason. */
export type LeftOutKeys = Map<string, ScanSummary['leftOut'][number]>;

/** Reads the value that `reader` has stopped at. Returns why the target would not hold it, if so. */
export function loadValue(engine: Engine, reader: DumpReader): Value | string {
  const { input, rdbType } = reader;
  const start = input.offset;
  const type = LATER_TYPES[rdbType];
  const lacking = type === undefined ? null : whyLeftOut(engine.target, { type });
  if (lacking !== null) {
    reader.skipValue();
    return lacking;
  }
  const value = LOADERS[rdbType](input, engine, rdbType);
  engine.guard.spend((input.offset - start) * EXPANSION);
  return value ?? 'a load drops a key without elements';
}

/**
 * Adds the key that `reader` has stopped at, in place of any of that name, and returns it. If the target would not hold
 * it, returns why. A key whose time has come is added all the same, for the next lookup or cron job to delete.
 */
export function loadKey(engine: Engine, reader: DumpReader): StoredKey | string {
  return engine.whileLoading(() => {
    const { expiresAt, expiresAtBeyondSafe, idle, frequency } = reader;
    const key = reader.keyBytes.toString('latin1', 0, reader.keyLength);
    const db = engine.database(reader.db);
    db.delete(key);
    const value = loadValue(engine, reader);
    if (typeof value === 'string') return value;
    const deadline = expiresAtBeyondSafe ?? (Number.isNaN(expiresAt) ? null : expiresAt);
    const access = newAccess(engine, Math.max(0, idle), frequency < 0 ? undefined : frequency);
    return db.restore(key, value, deadline, access) ?? 'every field has expired';
  });
}

/**
 * Loads every key, pausing now and then. A `DumpFault` is thrown as it is, for `reader.explain`; the keys before it
 * stay. Unless `engine.loading` is set, as for an append-only file, the keys whose time has come are then deleted.
 */
export function* loadDump(engine: Engine, reader: DumpReader, leftOut: LeftOutKeys): Generator<void> {
  const { tracer } = engine;
  // A load is where a trace starts, not a part of it.
  engine.tracer = null;
  try {
    for (let pauseAt = BYTES_PER_PAUSE; reader.next(); ) {
      const outcome = loadKey(engine, reader);
      if (typeof outcome === 'string') {
        const example = quote(reader.keyBytes.subarray(0, reader.keyLength));
        const entry = leftOut.get(outcome) ?? { reason: outcome, keys: 0, example };
        entry.keys++;
        leftOut.set(outcome, entry);
      }
      if (reader.input.offset < pauseAt) continue;
      pauseAt = reader.input.offset + BYTES_PER_PAUSE;
      yield;
    }
    // A server sizes its tables by the dump's claim before the keys come. Doing so afterwards trusts no claim.
    for (const index of reader.sizeHints.keys()) engine.database(index).fitTables();
    engine.settle();
  } finally {
    engine.tracer = tracer;
  }
}
