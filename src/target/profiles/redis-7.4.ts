import { nextProfile, type Profile } from '../profile.js';
import { REDIS_7_2 } from './redis-7.2.js';

export const REDIS_7_4: Profile = nextProfile(REDIS_7_2, {
  name: 'redis-7.4',
  verifiedAgainst: '7.4.1',

  rdbVersion: 12,

  bitRangeParsedFirst: true,

  cronGrowsFullTables: true,
  slotIndex: 'table-per-slot',

  tableMetadataBytes: { keys: 8, expires: 8 },
  dictResizing: 'automatic',

  hashEntry: 'mstr-field',
  fieldExpiry: 'ebuckets',
  fieldExpiryHeaderBytes: 32,
  expirySlotOutlives: 'increments',

  plainListNodes: 'over-node-limit',
  sortStoreFollowsSettings: true,

  usage: { clusterBytes: 0 },
  structs: {
    dict: `
      type ht_table[0] ht_table[1] ht_used[0] ht_used[1] rehashidx pauserehash:15b useStoredKeyApi:1b ht_size_exp[0]:1
      ht_size_exp[1]:1 pauseAutoResize:2 _:2`,
  },
  newCommands: 'HEXPIRE HEXPIREAT HEXPIRETIME HPERSIST HPEXPIRE HPEXPIREAT HPEXPIRETIME HPTTL HTTL',
});
