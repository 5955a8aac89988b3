/**
 * The allocations of a hash table, without its keys and values.
 *
 *     dict      struct ─► one or two arrays of pointers ─► chains of entries
 *     buckets   struct ─► one or two arrays of 64-byte buckets ─► child buckets, where more than seven entries meet
 */

import type { Profile } from '../target/profile.js';
import type { TableUse } from '../target/traits/tables.js';
import type { Meter } from './meter.js';
import { POINTER_BYTES } from './string.js';

/** A key, a value and a next pointer. */
export const DICT_ENTRY_BYTES = 3 * POINTER_BYTES;
const BARE_ENTRY_BYTES = 2 * POINTER_BYTES;
export const SMALLEST_DICT = 4;
const BUCKET_BYTES = 64;
export const BUCKET_SLOTS = 7;
/** A bucket table is sized for 32 entries in every 5 buckets. */
const PLANNED_ENTRIES = 32;
const PLANNED_BUCKETS = 5;

function nextPowerOfTwo(count: number): number {
  if (count <= 1) return 1;
  return count <= 2 ** 30 ? 1 << (32 - Math.clz32(count - 1)) : 2 ** Math.ceil(Math.log2(count));
}

export const bucketBytes = (profile: Profile): number => (profile.table === 'dict' ? POINTER_BYTES : BUCKET_BYTES);

/** The buckets of a table that is sized for `entries`. */
export function bucketsFor(profile: Profile, entries: number): number {
  if (profile.table === 'dict') return Math.max(SMALLEST_DICT, nextPowerOfTwo(entries));
  return nextPowerOfTwo(Math.ceil((entries * PLANNED_BUCKETS) / PLANNED_ENTRIES));
}

/** The entries that `buckets` take before the table grows. */
export const capacityOf = (profile: Profile, buckets: number): number =>
  profile.table === 'dict' ? buckets : buckets * BUCKET_SLOTS;

/** The buckets of a table that has grown to `entries` one entry at a time. */
export function bucketsAfterGrowth(profile: Profile, entries: number): number {
  return profile.table === 'dict' ? bucketsFor(profile, entries) : nextPowerOfTwo(Math.ceil(entries / BUCKET_SLOTS));
}

/** Whether the hash seed decides how many links a table has. */
export const linksVary = (profile: Profile, use: TableUse): boolean =>
  profile.table === 'buckets' || profile.bareDicts.includes(use);

/** The expected number of buckets that `entries` land in. */
export const expectedOccupied = (entries: number, buckets: number): number =>
  buckets <= 1 ? Math.min(entries, 1) : -buckets * Math.expm1(entries * Math.log1p(-1 / buckets));

/** A bucket with a child gives up one slot for the pointer to it. */
export const childrenFor = (entries: number): number =>
  Math.max(0, Math.ceil((entries - BUCKET_SLOTS) / (BUCKET_SLOTS - 1)));

function expectedChildren(entries: number, buckets: number): number {
  if (buckets === 1 || entries <= BUCKET_SLOTS) return childrenFor(entries);
  const farBeyondMean = Math.min(entries, 40 + (3 * entries) / buckets);
  let chance = Math.exp(entries * Math.log1p(-1 / buckets));
  let children = 0;
  for (let inBucket = 1; inBucket <= farBeyondMean; inBucket++) {
    chance *= (entries - inBucket + 1) / inBucket / (buckets - 1);
    children += chance * childrenFor(inBucket);
  }
  return children * buckets;
}

/** The expected number of links: the entries that a dict allocates, or the child buckets of a bucket table. */
export function expectedLinks(profile: Profile, use: TableUse, entries: number, buckets: number): number {
  if (profile.table === 'buckets') return expectedChildren(entries, buckets);
  return linksVary(profile, use) ? Math.max(0, entries - expectedOccupied(entries, buckets)) : entries;
}

/** A table as it stands. */
export interface TableState {
  readonly entries: number;
  /** The buckets of its two arrays; either may be 0. */
  readonly buckets: number;
  readonly otherBuckets: number;
  /** The entries that a dict has allocated, or the child buckets of a bucket table. */
  readonly links: number;
}

function meterArray(meter: Meter, buckets: number, entries: number): void {
  if (buckets === 0) return;
  const requested = buckets * bucketBytes(meter.profile);
  const unused = Math.max(0, capacityOf(meter.profile, buckets) - entries);
  meter.allocate('buckets', requested, 0, unused * POINTER_BYTES, 1);
  meter.reported += requested;
}

/** Lists the struct and the arrays of a table. `extraBytes` is metadata beyond what its use always has. */
export function meterTableFrame(meter: Meter, use: TableUse, table: TableState, extraBytes: number): void {
  const { profile } = meter;
  const requested = profile.tableStructBytes + profile.tableMetadataBytes[use] + extraBytes;
  const isDict = profile.table === 'dict';
  meter.allocate(isDict ? 'dict' : 'hashtable', requested, 0, 0, 1);
  if (use !== 'zset' || meter.usage.zsetFrame) meter.reported += isDict ? profile.tableStructBytes : requested;
  const larger = Math.max(table.buckets, table.otherBuckets);
  meterArray(meter, table.buckets, table.buckets === larger ? table.entries : 0);
  meterArray(meter, table.otherBuckets, table.buckets === larger ? 0 : table.entries);
}

/** Lists `count` links of a table, and returns the bytes that they ask for. */
export function meterLinks(meter: Meter, use: TableUse, count: number): number {
  const isDict = meter.profile.table === 'dict';
  const requested = !isDict ? BUCKET_BYTES : linksVary(meter.profile, use) ? BARE_ENTRY_BYTES : DICT_ENTRY_BYTES;
  meter.allocate(isDict ? 'dictEntry' : 'child bucket', requested, 0, 0, count);
  return requested * count;
}

/** Lists the table of a hash, a set or a sorted set. */
export function meterTable(meter: Meter, use: 'hash' | 'set' | 'zset', table: TableState, extraBytes = 0): void {
  const { profile } = meter;
  meterTableFrame(meter, use, table, extraBytes);
  const linkBytes = meterLinks(meter, use, table.links);
  const perEntry = meter.usage.entry[use];
  if (profile.table === 'buckets') meter.reported += linkBytes;
  else meter.sampled += perEntry === 'real' ? linkBytes : perEntry * table.entries;
  meter.samples = table.entries;
  const mayCollide =
    profile.table === 'dict'
      ? table.entries > 1
      : table.entries > BUCKET_SLOTS && table.buckets + table.otherBuckets > 1;
  if (mayCollide && linksVary(profile, use)) meter.exact = false;
}
