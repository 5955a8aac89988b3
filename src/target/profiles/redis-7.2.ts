import { nextProfile, type Profile } from '../profile.js';
import { REDIS_7_0 } from './redis-7.0.js';

export const REDIS_7_2: Profile = nextProfile(REDIS_7_0, {
  name: 'redis-7.2',
  verifiedAgainst: '7.2.6',
  rdbVersion: 11,
  bareDicts: ['set'],
  presizesConvertedZset: true,
  presizesSpoiledSet: true,
  packsSets: true,
  list: 'listpack-then-quicklist',
  usage: { clusterBytes: 8 },
});
