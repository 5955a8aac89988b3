import { nextProfile, type Profile } from '../profile.js';
import { REDIS_7_4 } from './redis-7.4.js';

export const REDIS_8_0: Profile = nextProfile(REDIS_7_4, {
  name: 'redis-8.0',
  verifiedAgainst: 'snapshot 47505c353',
  // Each keys table carries a histogram of key sizes: 5 types by 60 counters.
  tableMetadataBytes: { keys: 2408 },
  usage: { averages: 'by-element' },
});
