import { nextProfile, type Profile } from '../profile.js';
import { REDIS_6_2 } from './redis-6.2.js';

export const REDIS_7_0: Profile = nextProfile(REDIS_6_2, {
  name: 'redis-7.0',
  verifiedAgainst: '7.0.15',
  rdbVersion: 10,
  pack: 'listpack',
  tableStructBytes: 56,
  presizesConvertedHash: true,
  quicklistNodeBytes: 40,
  quicklistLzfHeaderBytes: 8,
  slotIndex: 'entry-links',
  usage: { pack: 'allocated', embstr: 'allocated', clusterBytes: 16 },
});
