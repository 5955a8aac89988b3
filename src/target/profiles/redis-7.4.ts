import { nextProfile, type Profile } from '../profile.js';
import { REDIS_7_2 } from './redis-7.2.js';

export const REDIS_7_4: Profile = nextProfile(REDIS_7_2, {
  name: 'redis-7.4',
  verifiedAgainst: '7.4.1',
  rdbVersion: 12,
  tableMetadataBytes: { keys: 8, expires: 8 },
  cronGrowsFullTables: true,
  hashEntry: 'mstr-field',
  slotIndex: 'table-per-slot',
  usage: { clusterBytes: 0 },
});
