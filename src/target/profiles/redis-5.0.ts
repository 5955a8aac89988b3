import { nextProfile, type Profile } from '../profile.js';
import { REDIS_4_0 } from './redis-4.0.js';

export const REDIS_5_0: Profile = nextProfile(REDIS_4_0, {
  name: 'redis-5.0',
  verifiedAgainst: '5.0.14',

  rdbVersion: 9,

  sharedIntegers: 'unless-evicting',
  integersKeepEmbstr: false,
  hllEstimator: 'ertl',

  loadPresizesHash: 'remaining',
  loadPacksLongPair: false,

  skiplistLevels: 64,
  loadPresizesZset: true,
  zsetConvertsAfterAdding: false,

  streamRdbType: 15,

  usage: { name: 'stored', zsetFrame: true },
  structs: {
    zskiplistLevel: 'forward span',
    zskiplistLevel0: 'forward span',
  },
  newCommands: `
    BZPOPMAX BZPOPMIN LOLWUT REPLICAOF XACK XADD XCLAIM XDEL XGROUP XINFO XLEN XPENDING XRANGE XREAD XREADGROUP
    XREVRANGE XSETID XTRIM ZPOPMAX ZPOPMIN`,
});
