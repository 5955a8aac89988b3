/** Large patterns that never expire. How much of one could go, only its owner knows, so the saving is an upper bound. */
import { formatPercent, plural } from '../../base/figures.js';
import type { Advice } from '../report.js';
import { type Adviser, fixedLengthOf } from './adviser.js';

const LEAST_SHARE = 0.2;
const LEAST_KEYS = 10;

export const TTL_ADVISER: Adviser = {
  columns: [],
  advise: ({ patterns, totals }) =>
    patterns.flatMap((row): Advice[] => {
      const keys = row.keys - row.keysWithTtl;
      const saves = row.allocated - row.allocatedWithTtl;
      if (fixedLengthOf(row) === null || keys < LEAST_KEYS || saves < LEAST_SHARE * totals.usedMemory) return [];
      const finding = `${plural(keys, 'key')} with ${formatPercent(saves, totals.usedMemory)} of the memory never expire.`;
      const action = 'If they can be made again, give them a TTL.';
      return [{ kind: 'no-ttl', pattern: row.pattern, keys, saves, atMost: true, finding, action }];
    }),
};
