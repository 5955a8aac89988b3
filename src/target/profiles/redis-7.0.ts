import { nextProfile, type Profile } from '../profile.js';
import { REDIS_6_2 } from './redis-6.2.js';

export const REDIS_7_0: Profile = nextProfile(REDIS_6_2, {
  name: 'redis-7.0',
  verifiedAgainst: '7.0.15',

  rdbVersion: 10,
  pack: 'listpack',
  unknownCommandError: 'quoted-arguments',

  longArguments: 'fitted',

  slotIndex: 'entry-links',

  tableStructBytes: 56,

  presizesConvertedHash: true,
  incrementsConvertHash: true,
  setnxConvertsFirst: false,

  quicklistNodeBytes: 40,
  quicklistLzfHeaderBytes: 8,
  plainListNodes: 'huge',
  quicklistAlwaysRecompresses: true,
  quicklistSeesBothEdges: true,

  scoreFormat: 'printf-long',

  streamRdbType: 19,
  streamBytes: 80,
  streamGroupBytes: 40,
  claimDropsDeleted: true,

  usage: { pack: 'allocated', embstr: 'allocated', clusterBytes: 16 },
  structs: {
    dict: `
      type ht_table[0] ht_table[1] ht_used[0] ht_used[1] rehashidx pauserehash:2 ht_size_exp[0]:1 ht_size_exp[1]:1 _:4`,
    quicklistNode: 'prev next entry sz count:2 encoding:2b container:2b recompress:1b extra:11b _:4',
    stream: 'rax length last_id:16 first_id:16 max_deleted_entry_id:16 entries_added cgroups',
    streamCG: 'last_id:16 entries_read pel consumers',
  },
  newCommands: `
    BLMPOP BZMPOP EVALSHA_RO EVAL_RO EXPIRETIME FCALL FCALL_RO FUNCTION LCS LMPOP PEXPIRETIME SINTERCARD SORT_RO
    SPUBLISH SSUBSCRIBE SUNSUBSCRIBE ZINTERCARD ZMPOP`,
  droppedCommands: 'STRALGO',
});
