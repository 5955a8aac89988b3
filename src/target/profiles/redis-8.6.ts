import { nextProfile, type Profile } from '../profile.js';
import { REDIS_8_4 } from './redis-8.4.js';

export const REDIS_8_6: Profile = nextProfile(REDIS_8_4, {
  name: 'redis-8.6',
  verifiedAgainst: '8.6.2',
  rdbVersion: 13,
  kvobjLimitCountsExpiry: false,
  kvobjClaimsRounding: false,
  tableMetadataBytes: { keys: 2440 },
  bareDicts: ['set', 'keys', 'expires', 'hash', 'zset'],
  loadPresizesHash: 'all',
  hashEntry: 'entry',
  skiplistNodeBytes: 16,
  skiplistEmbedsMember: true,
  usage: { embstr: 'allocated', kvobj: 'allocated', hashEntry: 'capacity' },
});
