import { nextProfile, type Profile } from '../profile.js';
import { VALKEY_9_0 } from './valkey-9.0.js';

export const VALKEY_9_1: Profile = nextProfile(VALKEY_9_0, {
  name: 'valkey-9.1',
  verifiedAgainst: '9.1.0',

  listpackWidensBacklenEarly: false,

  embstrLimit: 116,

  kvobjEmbedLimit: 128,
  kvobjReusesPointer: true,

  tableStructBytes: 80,
  bucketsRehashEagerly: true,

  countsSerializedTimes: true,
  deletesShrinkOnce: true,

  skiplistBytes: 0,
  skiplistNodeBytes: 17,
  skiplistEmbedsMember: true,
  zremShrinksOnce: true,

  structs: {
    robj: 'type:4b encoding:4b lru:3 hasexpire:1b hasembkey:1b hasembval:1b refcount:29b val_ptr',
    hashtable: `
      type rehash_idx tables[0] tables[1] used[0] used[1] bucket_exp[0]:1 bucket_exp[1]:1 pause_rehash:2
      pause_auto_shrink:2 _:2 child_buckets[0] child_buckets[1] safe_iterators`,
    zskiplistNode: 'score backward',
    stream: 'cgroups rax length last_id:16 first_id:16 max_deleted_entry_id:16 entries_added',
  },
  newCommands: 'CLUSTERSCAN HGETDEL MSETEX',
});
