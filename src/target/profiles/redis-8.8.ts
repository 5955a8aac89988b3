import { nextProfile, type Profile } from '../profile.js';
import { REDIS_8_6 } from './redis-8.6.js';

export const REDIS_8_8: Profile = nextProfile(REDIS_8_6, {
  name: 'redis-8.8',
  verifiedAgainst: 'snapshot 95040d61d',
  rdbVersion: 14,
  tableMetadataBytes: { keys: 40 },
});
