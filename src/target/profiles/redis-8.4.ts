import { nextProfile, type Profile } from '../profile.js';
import { REDIS_8_2 } from './redis-8.2.js';

export const REDIS_8_4: Profile = nextProfile(REDIS_8_2, {
  name: 'redis-8.4',
  verifiedAgainst: 'snapshot 0a6eacff1',
});
