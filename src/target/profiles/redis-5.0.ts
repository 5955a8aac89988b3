import { nextProfile, type Profile } from '../profile.js';
import { REDIS_4_0 } from './redis-4.0.js';

export const REDIS_5_0: Profile = nextProfile(REDIS_4_0, {
  name: 'redis-5.0',
  verifiedAgainst: '5.0.14',
  rdbVersion: 9,
  sharedIntegers: 'unless-evicting',
  integersKeepEmbstr: false,
  loadPresizesHash: 'remaining',
  loadPresizesZset: true,
  skiplistLevels: 64,
  usage: { name: 'stored', zsetFrame: true },
});
