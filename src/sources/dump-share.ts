/**
 * One dump on two threads. A dump has no index, so each thread walks all of it, but expands and sizes only its own
 * blocks of keys. The first also keeps the checksum and the keyspace's tables, and so takes fewer blocks.
 */
import type { ProvenSetting, ScanSummary } from '../memory/scan-summary.js';

export type Share = 0 | 1;

const BLOCK_BITS = 8;
const ROUND_BLOCKS = 16;
const FIRST_SHARE_BLOCKS = 7;

/** The share that key number `ordinal` of a dump belongs to. */
export const shareOf = (ordinal: number): Share =>
  (ordinal >>> BLOCK_BITS) % ROUND_BLOCKS < FIRST_SHARE_BLOCKS ? 0 : 1;

/** The summary of the whole dump, from those of its shares in order. */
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
