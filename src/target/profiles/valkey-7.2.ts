import { nextProfile, type Profile } from '../profile.js';
import { REDIS_7_2 } from './redis-7.2.js';

export const VALKEY_7_2: Profile = nextProfile(REDIS_7_2, {
  name: 'valkey-7.2',
  verifiedAgainst: 'Redis 7.2.6',
});
