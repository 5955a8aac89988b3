import { nextProfile, type Profile } from '../profile.js';
import { REDIS_3_0 } from './redis-3.0.js';

export const REDIS_3_2: Profile = nextProfile(REDIS_3_0, {
  name: 'redis-3.2',
  verifiedAgainst: '3.2.13',
  rdbVersion: 7,
  jemalloc: 'four-per-doubling',
  sdsHeader: 'by-length',
  embstrLimit: 44,
  list: 'quicklist',
});
