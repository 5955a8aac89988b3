import { nextProfile, type Profile } from '../profile.js';
import { REDIS_8_2 } from './redis-8.2.js';

export const REDIS_8_4: Profile = nextProfile(REDIS_8_2, {
  name: 'redis-8.4',
  verifiedAgainst: 'snapshot 0a6eacff1',

  tableMetadataBytes: { keys: 2416, hash: 8, set: 8 },

  indexesHashesBySlot: true,

  quicklistBytes: 48,

  skiplistBytes: 40,

  streamBytes: 120,
  streamGroupBytes: 48,
  radixTreeBytes: 32,
  pendingByTime: 'radix-tree',
  streamUsage: 'tracked',
  capsEntriesRead: true,

  usage: {
    sds: 'capacity',
    pack: 'size',
    embstr: 'requested',
    kvobj: 'requested',
    entry: { hash: 24, set: 24, zset: 24 },
    roundsStructs: true,
    averages: 'never',
  },
  structs: {
    dict: `
      type ht_table[0] ht_table[1] ht_used[0] ht_used[1] rehashidx pauserehash:4 ht_size_exp[0]:1 ht_size_exp[1]:1
      pauseAutoResize:15b useStoredKeyApi:1b`,
    dictEntry: 'next key val',
    dictEntryNoValue: 'next key',
    quicklist: 'head tail count len alloc_size fill:2 compress:2 bookmark_count:4',
    zskiplist: 'header tail length level:4 _:4 alloc_size',
    rax: 'head numele numnodes alloc_size',
    stream: `
      rax length last_id:16 first_id:16 max_deleted_entry_id:16 entries_added alloc_size cgroups cgroups_ref
      min_cgroup_last_id:16 min_cgroup_last_id_valid:4 _:4`,
    streamCG: 'last_id:16 entries_read pel pel_by_time consumers',
  },
  newCommands: 'DELEX DIGEST MSETEX TRIMSLOTS VRANGE',
});
