/**
 * One dump on two threads. The first takes the keys that begin before a certain byte, and stops there. A dump has no
 * index, so the second passes over those to find its own. As it sees every byte, it also keeps the checksum and the
 * keyspace's tables, and so it takes the smaller part.
 */
import type { ProvenSetting, ScanSummary } from '../memory/scan-summary.js';

export type Share = 0 | 1;

const FIRST_SHARE = 0.58;
/** Beside sizing each key for several targets, passing over it is next to nothing. */
const FIRST_SHARE_OF_A_STUDY = 0.505;

/** A key is the second share's if its value begins at this offset or later. */
export function secondShareFrom(size: number | null | undefined, hasOtherTargets: boolean): number {
  return size ? Math.floor(size * (hasOtherTargets ? FIRST_SHARE_OF_A_STUDY : FIRST_SHARE)) : Infinity;
}

/** The summary of the whole dump, from those of its shares in order. */
export function joinShares([first, second]: readonly ScanSummary[]): ScanSummary {
  const shares = [first, second];
  const leftOut = new Map<string, ScanSummary['leftOut'][number]>();
  for (const row of shares.flatMap((share) => share.leftOut)) {
    const earlier = leftOut.get(row.reason);
    leftOut.set(row.reason, earlier ? { ...earlier, keys: earlier.keys + row.keys } : row);
  }
  const proven = new Map<string, ProvenSetting>();
  const sizeOf = (setting: ProvenSetting): number => Math.abs(Number(setting.value));
  for (const setting of shares.flatMap((share) => share.dump?.provenSettings ?? [])) {
    const earlier = proven.get(setting.name);
    if (earlier === undefined || sizeOf(setting) > sizeOf(earlier)) proven.set(setting.name, setting);
  }
  return {
    ...second,
    expired: {
      keys: first.expired.keys + second.expired.keys,
      allocated: first.expired.allocated + second.expired.allocated,
    },
    leftOut: [...leftOut.values()],
    partial: first.partial ?? second.partial,
    dump: second.dump && { ...second.dump, provenSettings: [...proven.values()] },
  };
}
