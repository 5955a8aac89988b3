import { nextProfile, type Profile } from '../profile.js';
import { REDIS_8_0 } from './redis-8.0.js';

export const REDIS_8_2: Profile = nextProfile(REDIS_8_0, {
  name: 'redis-8.2',
  verifiedAgainst: 'snapshot c636d80a7',

  sdsHeader: 'by-allocation',
  trimKeepsRounding: true,
  sharedIntegers: 'never',
  integersArriveShared: true,
  hllGrowth: 'stepped-and-rounded',

  keyspaceEntry: 'kvobj',
  loadAddsExpiryLater: false,

  bareDicts: ['set', 'keys', 'expires'],

  hashInsert: 'link',
  fieldExpiryHeaderBytes: 24,
  setInsert: 'link',

  streamBytes: 112,
  streamPendingBytes: 32,
  streamGroupReferences: true,

  usage: { entry: { hash: 24, set: 24, zset: 16 } },
  structs: {
    robj: 'type:4b encoding:4b lru:3 iskvobj:1b expirable:1b refcount:30b ptr',
    listpackEx: 'expireTime:6 flags:2 next lp',
    stream: `
      rax length last_id:16 first_id:16 max_deleted_entry_id:16 entries_added cgroups cgroups_ref
      min_cgroup_last_id:16 min_cgroup_last_id_valid:4 _:4`,
    streamNACK: 'delivery_time delivery_count consumer cgroup_ref_node',
  },
  newCommands: 'XACKDEL XDELEX VISMEMBER',
});
