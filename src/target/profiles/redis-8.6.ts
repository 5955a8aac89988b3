import { nextProfile, type Profile } from '../profile.js';
import { REDIS_8_4 } from './redis-8.4.js';

export const REDIS_8_6: Profile = nextProfile(REDIS_8_4, {
  name: 'redis-8.6',
  verifiedAgainst: '8.6.2',

  rdbVersion: 13,

  kvobjLimitCountsExpiry: false,
  kvobjClaimsRounding: false,

  tableMetadataBytes: { keys: 2440 },
  bareDicts: ['set', 'keys', 'expires', 'hash', 'zset'],

  hashEntry: 'entry',
  loadPresizesHash: 'all',
  expirySlotOutlives: 'no-write',
  fieldSyntax: 'free',

  skiplistNodeBytes: 16,
  skiplistEmbedsMember: true,
  zsetAddReusesLookup: true,

  streamRdbType: 26,
  streamBytes: 160,
  streamGroupBytes: 56,
  streamPendingBytes: 64,
  streamIdempotency: true,
  pendingByTime: 'list',
  approximateTrimEntersNodes: true,

  usage: { embstr: 'allocated', kvobj: 'allocated', hashEntry: 'capacity' },
  structs: {
    robj: 'type:4b encoding:4b refcount:23b iskvobj:1b metabits:1 lru:3 ptr',
    dict: `
      type ht_table[0] ht_table[1] ht_used[0] ht_used[1] rehashidx pauserehash:4 ht_size_exp[0]:1 ht_size_exp[1]:1
      pauseAutoResize:2`,
    zskiplistNode: 'score backward',
    zskiplistLevel0: 'forward sdsoffset:2 levels:1 _:5',
    stream: `
      rax length last_id:16 first_id:16 max_deleted_entry_id:16 entries_added alloc_size cgroups cgroups_ref
      min_cgroup_last_id:16 min_cgroup_last_id_valid:4 _:4 idmp_duration idmp_max_entries idmp_producers iids_added
      iids_duplicates`,
    streamCG: 'last_id:16 entries_read pel pel_time_head pel_time_tail consumers',
    streamNACK: 'delivery_time delivery_count consumer cgroup_ref_node id:16 pel_prev pel_next',
  },
  newCommands: 'HOTKEYS XCFGSET XIDMPRECORD',
});
