import { nextProfile, type Profile } from '../profile.js';
import { REDIS_7_0 } from './redis-7.0.js';

export const REDIS_7_2: Profile = nextProfile(REDIS_7_0, {
  name: 'redis-7.2',
  verifiedAgainst: '7.2.6',

  rdbVersion: 11,
  replyDoubleFormat: 'grisu',

  trimsShortStrings: false,
  hllGrowth: 'stepped',

  bareDicts: ['set'],

  hashInsert: 'add',
  packsSets: true,
  presizesSpoiledSet: true,
  sizesForArguments: true,

  list: 'listpack-then-quicklist',
  mergeCountsListpackHeader: true,

  scoreFormat: 'grisu',
  presizesConvertedZset: true,
  zaddForesees: 'count',

  streamRdbType: 21,
  streamConsumerBytes: 32,
  createsIdleConsumers: true,
  setIdChecksDeleted: true,
  unbalancedReadWording: 'named',

  usage: { clusterBytes: 8 },
  structs: {
    streamConsumer: 'seen_time active_time name pel',
  },
  newCommands: 'WAITAOF',
});
