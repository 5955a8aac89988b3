/** What the engine holds besides its keys. */
import { Meter } from '../memory/meter.js';
import type { DatabaseCount } from '../memory/scan-summary.js';
import { meterLinks, meterTableFrame } from '../memory/table.js';
import type { Engine } from './engine.js';

export interface KeyspaceTotals {
  /** The bytes of the keyspace's own tables, over those of an empty server. */
  readonly keyspaceTables: number;
  readonly databases: DatabaseCount[];
}

export function keyspaceTotals(engine: Engine): KeyspaceTotals {
  const meter = new Meter(engine.target);
  for (const db of engine.databases()) {
    for (const { use, tables } of [db.keys, db.expires]) {
      for (const table of tables.values()) {
        const state = table.state();
        meterTableFrame(meter, use, state, 0);
        if (engine.profile.keyspaceEntry === 'kvobj') meterLinks(meter, use, state.links);
      }
    }
  }
  const used = engine.databases().filter((db) => db.size > 0);
  return {
    keyspaceTables: meter.allocated,
    databases: used.map((db) => ({ db: db.index, keys: db.size, expires: db.expires.size })),
  };
}
