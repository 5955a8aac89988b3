import { nextProfile, type Profile } from '../profile.js';
import { REDIS_5_0 } from './redis-5.0.js';

export const REDIS_6_0: Profile = nextProfile(REDIS_5_0, {
  name: 'redis-6.0',
  verifiedAgainst: '6.0.20',
  forkHoldsRehash: true,
  intersectionChecksAllKeys: true,
  skiplistLevels: 32,
  streamEncoding: 'stream',
  usage: { sds: 'allocated' },
  structs: {
    quicklist: 'head tail count len fill:2 compress:2 bookmark_count:4',
  },
  newCommands: 'ACL BITFIELD_RO HELLO LPOS STRALGO',
});
