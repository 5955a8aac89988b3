import { nextProfile, type Profile } from '../profile.js';
import { REDIS_5_0 } from './redis-5.0.js';

export const REDIS_6_0: Profile = nextProfile(REDIS_5_0, {
  name: 'redis-6.0',
  verifiedAgainst: '6.0.20',
  skiplistLevels: 32,
  usage: { sds: 'allocated' },
});
