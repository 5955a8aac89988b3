import { nextProfile, type Profile } from '../profile.js';
import { REDIS_3_0 } from './redis-3.0.js';

export const REDIS_3_2: Profile = nextProfile(REDIS_3_0, {
  name: 'redis-3.2',
  verifiedAgainst: '3.2.13',
  rdbVersion: 7,
  lzfUnmatchedTail: 2,
  jemalloc: 'four-per-doubling',
  ziplistKeepsWidePrevlen: true,
  sdsHeader: 'by-length',
  zeroedStringsGrow: false,
  embstrLimit: 44,
  bitCountRefusesBackwardRange: true,
  list: 'quicklist',
  newCommands: `
    BITFIELD GEOADD GEODIST GEOHASH GEOPOS GEORADIUS GEORADIUSBYMEMBER GEORADIUSBYMEMBER_RO GEORADIUS_RO HSTRLEN TOUCH`,
});
