/** The keyspace's own tables, which belong to no key: one for the keys and one for their expiries, in each database. */
import { SLOT_COUNT } from '../encodings/key-slot.js';
import type { Profile } from '../target/profile.js';
import type { Target } from '../target/target.js';
import { Meter } from './meter.js';
import type { DatabaseCount } from './scan-summary.js';
import { estimateSlotIndex } from './slot-index.js';
import {
  bucketBytes,
  bucketsAfterGrowth,
  bucketsFor,
  capacityOf,
  expectedLinks,
  meterLinks,
  meterTableFrame,
  type TableState,
} from './table.js';

export type KeyspaceUse = 'keys' | 'expires';

/** Counts further than this many standard deviations from a slot's mean are too rare to matter. */
const SLOT_SPREAD = 7;

export const hasSlotTables = ({ profile, settings }: Target): boolean =>
  settings.clusterEnabled && profile.slotIndex === 'table-per-slot';

/** The bytes of one table as it stands, beyond what an empty server has. */
export function keyspaceTableBytes(target: Target, use: KeyspaceUse, table: TableState): number {
  const { profile } = target;
  const meter = new Meter(target);
  meterTableFrame(meter, use, table, 0);
  // Elsewhere each key pays for its own entry.
  if (profile.keyspaceEntry === 'kvobj') meterLinks(meter, use, table.links);
  const madeAtStartUp = profile.slotIndex !== 'table-per-slot';
  return meter.allocated - (madeAtStartUp ? target.allocator.usable(profile.tableStructBytes) : 0);
}

function settledBuckets(profile: Profile, entries: number, reserved: number): number {
  const grown = bucketsAfterGrowth(profile, entries + Number(profile.cronGrowsFullTables));
  return reserved > 0 ? Math.max(grown, bucketsFor(profile, reserved)) : grown;
}

/** The expected bytes of a table at rest, which was made with room for `reserved` entries. */
export function settledTableBytes(target: Target, use: KeyspaceUse, entries: number, reserved: number): number {
  if (entries === 0) return 0;
  const buckets = settledBuckets(target.profile, entries, reserved);
  const links = expectedLinks(target.profile, use, entries, buckets);
  return keyspaceTableBytes(target, use, { entries, buckets, otherBuckets: 0, links });
}

/** The expected bytes of a table for each slot, where `entries` are spread over `slots` at random. */
function spreadTableBytes(target: Target, use: KeyspaceUse, entries: number, slots: number): number {
  const mean = entries / slots;
  const reach = SLOT_SPREAD * (Math.sqrt(mean) + 1);
  const first = Math.max(0, Math.floor(mean - reach));
  // Poisson weights relative to the first count's, so that no factorial is needed.
  let weight = 1;
  let weights = 0;
  let bytes = 0;
  for (let count = first; count <= mean + reach; count++) {
    weights += weight;
    bytes += weight * settledTableBytes(target, use, count, 0);
    weight *= mean / (count + 1);
  }
  return (slots * bytes) / weights;
}

export interface KeyspaceAssumptions {
  /** Whether the tables were sized in advance, as a load does. */
  readonly loaded?: boolean;
  /** In cluster mode: how many slots the keys are spread over, and the mean length of their names. */
  readonly slots?: number;
  readonly nameLength?: number;
}

/** The expected bytes of the tables, from counts alone. */
export function estimateKeyspace(
  target: Target,
  databases: readonly DatabaseCount[],
  { loaded = false, slots = SLOT_COUNT, nameLength = 0 }: KeyspaceAssumptions = {},
): number {
  const bytesOf = (use: KeyspaceUse, entries: number): number =>
    hasSlotTables(target)
      ? spreadTableBytes(target, use, entries, slots)
      : settledTableBytes(target, use, entries, loaded ? entries : 0);
  let bytes = 0;
  for (const { keys, expires } of databases) {
    bytes += bytesOf('keys', keys) + bytesOf('expires', expires) + estimateSlotIndex(target, keys, nameLength);
  }
  return Math.round(bytes);
}

export interface Rehash {
  /** The count at which the table starts to grow. */
  readonly atKeys: number;
  /** The new array, which is allocated at once while the old one still lives. */
  readonly spike: number;
  /** What remains of that when the old array has been freed. */
  readonly growth: number;
}

/** The next growth of a table that holds `keys`. With a table for each slot, that is one slot's. */
export function nextRehash({ profile, allocator }: Target, keys: number, loaded = false): Rehash {
  const buckets = settledBuckets(profile, keys, loaded ? keys : 0);
  const atKeys = capacityOf(profile, buckets) + Number(!profile.cronGrowsFullTables);
  const spike = allocator.usable(2 * buckets * bucketBytes(profile));
  return { atKeys, spike, growth: spike - allocator.usable(buckets * bucketBytes(profile)) };
}
