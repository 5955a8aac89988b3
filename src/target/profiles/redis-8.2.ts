import { nextProfile, type Profile } from '../profile.js';
import { REDIS_8_0 } from './redis-8.0.js';

export const REDIS_8_2: Profile = nextProfile(REDIS_8_0, {
  name: 'redis-8.2',
  verifiedAgainst: 'snapshot c636d80a7',
  sdsHeader: 'by-allocation',
  sharedIntegers: 'never',
  keyspaceEntry: 'kvobj',
  loadAddsExpiryLater: false,
  bareDicts: ['set', 'keys', 'expires'],
  usage: { entry: { hash: 24, set: 24, zset: 16 } },
});
