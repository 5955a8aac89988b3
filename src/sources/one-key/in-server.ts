/** Fetches one key of a live server, and builds it anew from its `DUMP` payload, in the encoding that the server has. */
import { AnatomyError } from '../../base/error.js';
import { CRC64_BYTES } from '../../encodings/crc64.js';
import { Engine } from '../../engine/engine.js';
import { LOADERS } from '../../engine/loaders/index.js';
import type { Value } from '../../engine/value.js';
import { expandedCopy } from '../../engine/values/expanded.js';
import { typeOf } from '../../rdb/format.js';
import { DumpFault, RdbInput } from '../../rdb/input.js';
import { openDeployment } from '../live/deployment.js';
import { type FetchedKey, fetchKey } from '../live/fetch-key.js';
import { type FoundKey, type KeyQuery, missingKey, type Place, quoteKey } from './found-key.js';

/** The one that was asked for, or else all that have keys. */
async function databasesToTry(url: string, query: KeyQuery): Promise<{ name: string; databases: number[] }> {
  const { name, db, nodes, close } = await openDeployment(url, {
    ...query,
    live: { ...query.live, db: query.db ?? query.live?.db },
  });
  close();
  const inUse = new Set(nodes.flatMap((node) => node.databases.map((each) => each.db)));
  return { name, databases: db === undefined ? [...inUse].sort((a, b) => a - b) : [db] };
}

/** Unlike `RESTORE`, this takes a payload of any version, since the target need not be the server's own. */
function load(engine: Engine, payload: Buffer): Value | null {
  const end = payload.length - CRC64_BYTES - Uint16Array.BYTES_PER_ELEMENT;
  const rdbType = typeOf(payload[0], payload.readUInt16LE(end));
  try {
    return rdbType < 0
      ? null
      : engine.whileLoading(() => LOADERS[rdbType](RdbInput.of(payload.subarray(1, end)), engine, rdbType));
  } catch (error) {
    if (error instanceof DumpFault) return null;
    throw error;
  }
}

function rebuild(engine: Engine, { name, record, payload }: FetchedKey, key: string): Value {
  const refusal = (cause: string): AnatomyError =>
    new AnatomyError(`${name}: the key ${quoteKey(key)} cannot be shown: ${cause}.`);
  if (payload === null) throw refusal('the server gives its size, but not its contents. A dump of the server has them');
  const value = load(engine, payload);
  if (value === null) throw refusal(`${engine.profile.name} could not load it`);
  const expanded = value.encoding === record.cost.encoding ? null : expandedCopy(engine, value);
  return expanded?.encoding === record.cost.encoding ? expanded : value;
}

function build(fetched: FetchedKey, place: Place, query: KeyQuery): FoundKey {
  const { name, target, now, record, whole, warnings } = fetched;
  const engine = new Engine(target, { now, seed: query.seed });
  const value = rebuild(engine, fetched, place.key);
  const deadline = record.expiresAtBeyondSafe ?? record.expiresAt;
  const stored = engine.whileLoading(() => engine.database(place.db).restore(place.key, value, deadline));
  if (stored === undefined) throw missingKey(name, query, [], 'Its last field has just expired.');
  const facts = { idleSeconds: record.idleSeconds, frequency: record.frequency, exact: record.cost.exact };
  return { source: name, engine, ...place, stored, facts, live: { record, whole }, history: [], warnings };
}

export async function findInServer(url: string, query: KeyQuery): Promise<FoundKey> {
  const { name, databases } = await databasesToTry(url, query);
  for (const key of query.names) {
    for (const db of databases) {
      const fetched = await fetchKey(url, Buffer.from(key, 'latin1'), { ...query, live: { ...query.live, db } });
      if (fetched !== null) return build(fetched, { db, key }, query);
    }
  }
  throw missingKey(name, query, []);
}
