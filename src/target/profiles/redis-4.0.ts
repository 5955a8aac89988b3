import { nextProfile, type Profile } from '../profile.js';
import { FIRST_USAGE_RULES } from '../traits/usage.js';
import { REDIS_3_2 } from './redis-3.2.js';

export const REDIS_4_0: Profile = nextProfile(REDIS_3_2, {
  name: 'redis-4.0',
  verifiedAgainst: '4.0.14',

  rdbVersion: 8,
  modules: true,
  unknownCommandError: 'backquoted-arguments',

  longArguments: 'trimmed-under-old-header',
  elementsAreObjects: false,
  hllEstimator: 'loglog-beta',
  hllMergeKeepsSparse: true,

  slotIndex: 'radix-tree',

  keyHash: 'siphash',

  hashInsert: 'find-then-add',

  quicklistBytes: 40,

  savesBinaryScores: true,
  zsetRemoveLooksFirst: false,

  usage: FIRST_USAGE_RULES,
  structs: {
    dict: `
      type privdata ht[0].table ht[0].size ht[0].sizemask ht[0].used ht[1].table ht[1].size ht[1].sizemask ht[1].used
      rehashidx iterators`,
    quicklist: 'head tail count len fill:2 compress:2 _:4',
    zskiplistNode: 'ele score backward',
  },
  newCommands: 'MEMORY MODULE SWAPDB UNLINK',
});
