import { nextProfile, type Profile } from '../profile.js';
import { VALKEY_7_2 } from './valkey-7.2.js';

export const VALKEY_8_0: Profile = nextProfile(VALKEY_7_2, {
  name: 'valkey-8.0',
  verifiedAgainst: '8.0.9',

  sdsHeader: 'by-allocation',
  trimKeepsRounding: true,
  hllGrowth: 'stepped-and-rounded',
  bitRangeParsedFirst: true,

  keyspaceEntry: 'embeddedEntry',
  cronGrowsFullTables: true,
  slotIndex: 'table-per-slot',

  tableMetadataBytes: { keys: 16, expires: 16 },
  dictResizing: 'automatic',

  plainListNodes: 'over-node-limit',
  sortStoreFollowsSettings: true,

  zaddForesees: 'count-and-longest',
  unionGrowsItsResult: true,

  streamUsageAverages: true,
  tombstonesFrom: 'last-delivered',

  usage: { clusterBytes: 0, entry: { hash: 24, set: 'real', zset: 24 } },
  structs: {
    dict: `
      type ht_table[0] ht_table[1] ht_used[0] ht_used[1] rehashidx pauserehash:2 ht_size_exp[0]:1 ht_size_exp[1]:1
      pauseAutoResize:2 _:2`,
  },
});
