import { nextProfile, type Profile } from '../profile.js';
import { REDIS_6_0 } from './redis-6.0.js';

export const REDIS_6_2: Profile = nextProfile(REDIS_6_0, {
  name: 'redis-6.2',
  verifiedAgainst: '6.2.16',
  sdsKeepsRounding: true,
  growthMindsMaxmemory: true,
});
