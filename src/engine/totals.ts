/** What the engine holds besides its keys. */
import { keySlot } from '../encodings/key-slot.js';
import { ExpiringHashTally } from '../memory/field-expiry-keyspace.js';
import { keyspaceTableBytes } from '../memory/keyspace.js';
import type { DatabaseCount } from '../memory/scan-summary.js';
import { SlotIndexTally } from '../memory/slot-index.js';
import type { Database } from './database.js';
import type { Engine } from './engine.js';

export interface KeyspaceTotals {
  /** The bytes of the keyspace's own tables, over those of an empty server. */
  readonly keyspaceTables: number;
  readonly databases: DatabaseCount[];
}

/** The skiplist or radix tree in which older releases find the keys of a slot. */
function slotIndexBytes({ runtime, keys }: Database): number {
  if (!runtime.settings.clusterEnabled || keys.perSlot) return 0;
  const index = new SlotIndexTally(runtime.target, false);
  for (const { key } of keys.entries()) index.add(keySlot(key), Buffer.from(key, 'latin1'), 0, key.length);
  return index.bytes();
}

function tableBytes(db: Database): number {
  const expiringHashes = new ExpiringHashTally(db.runtime.target);
  for (const key of db.watched) expiringHashes.add(0, keySlot(key));
  let bytes = slotIndexBytes(db) + expiringHashes.bytes();
  for (const { use, tables } of [db.keys, db.expires]) {
    for (const table of tables.values()) {
      const state = table.state();
      if (state.buckets > 0) bytes += keyspaceTableBytes(db.runtime.target, use, state);
    }
  }
  return bytes;
}

export function keyspaceTotals(engine: Engine): KeyspaceTotals {
  const all = engine.databases();
  return {
    keyspaceTables: Math.round(all.reduce((sum, db) => sum + tableBytes(db), 0)),
    databases: all.filter((db) => db.size > 0).map((db) => ({ db: db.index, keys: db.size, expires: db.expires.size })),
  };
}
