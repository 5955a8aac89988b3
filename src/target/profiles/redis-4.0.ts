import { FIRST_USAGE_RULES } from '../layout.js';
import { nextProfile, type Profile } from '../profile.js';
import { REDIS_3_2 } from './redis-3.2.js';

export const REDIS_4_0: Profile = nextProfile(REDIS_3_2, {
  name: 'redis-4.0',
  verifiedAgainst: '4.0.14',
  rdbVersion: 8,
  elementsAreObjects: false,
  quicklistBytes: 40,
  modules: true,
  slotIndex: 'radix-tree',
  usage: FIRST_USAGE_RULES,
});
