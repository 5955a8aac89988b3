import { nextProfile, type Profile } from '../profile.js';
import { REDIS_6_0 } from './redis-6.0.js';

export const REDIS_6_2: Profile = nextProfile(REDIS_6_0, {
  name: 'redis-6.2',
  verifiedAgainst: '6.2.16',
  ziplistReplacesInPlace: true,
  sdsKeepsRounding: true,
  growthMindsMaxmemory: true,
  dictGrowth: 'one-more',
  quicklistDepthLags: false,
  streamNodeGrowth: 'reserved',
  streamUsage: 'guessed-trees',
  structs: {
    dict: `
      type privdata ht[0].table ht[0].size ht[0].sizemask ht[0].used ht[1].table ht[1].size ht[1].sizemask ht[1].used
      rehashidx pauserehash:2 _:6`,
  },
  newCommands: `
    BLMOVE COPY FAILOVER GEOSEARCH GEOSEARCHSTORE GETDEL GETEX HRANDFIELD LMOVE RESET SMISMEMBER XAUTOCLAIM ZDIFF
    ZDIFFSTORE ZINTER ZMSCORE ZRANDMEMBER ZRANGESTORE ZUNION`,
});
