/**
 * One dump on several threads. A dump has no index, so each thread walks all of it, but expands and sizes only its own
 * blocks of keys. The first thread also keeps the checksum and the keyspace's tables, and so takes fewer blocks.
 */
import type { ProvenSetting, ScanSummary } from '../memory/scan-summary.js';

export interface Share {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Share = { index: 0, count: 1 };

const BLOCK_BITS = 8;
/** Of each round of blocks, the first share takes the one number and each other share the second. */
const FIRST_BLOCKS = 3;
const OTHER_BLOCKS = 4;

/** Whether key number `ordinal` of the dump is this share's. */
export function ownsKey({ index, count }: Share, ordinal: number): boolean {
  if (count === 1) return true;
  const place = (ordinal >>> BLOCK_BITS) % (FIRST_BLOCKS + OTHER_BLOCKS * (count - 1));
  return index === (place < FIRST_BLOCKS ? 0 : 1 + (((place - FIRST_BLOCKS) / OTHER_BLOCKS) | 0));
}

/** The summary of the whole dump, from those of all its shares in order. */
export function joinShares([first, ...others]: readonly ScanSummary[]): ScanSummary {
  const joined = structuredClone(first);
  const proven = new Map<string, ProvenSetting>(joined.dump?.provenSettings.map((setting) => [setting.name, setting]));
  for (const share of others) {
    joined.expired.keys += share.expired.keys;
    joined.expired.allocated += share.expired.allocated;
    joined.partial ??= share.partial;
    for (const row of share.leftOut) {
      const same = joined.leftOut.find(({ reason }) => reason === row.reason);
      if (same) same.keys += row.keys;
      else joined.leftOut.push(row);
    }
    for (const setting of share.dump?.provenSettings ?? []) {
      const isHigher = Math.abs(Number(setting.value)) > Math.abs(Number(proven.get(setting.name)?.value ?? 0));
      if (isHigher) proven.set(setting.name, setting);
    }
  }
  if (joined.dump) joined.dump.provenSettings = [...proven.values()];
  return joined;
}
