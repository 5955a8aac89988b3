import { nextProfile, type Profile } from '../profile.js';
import { VALKEY_7_2 } from './valkey-7.2.js';

export const VALKEY_8_0: Profile = nextProfile(VALKEY_7_2, {
  name: 'valkey-8.0',
  verifiedAgainst: '8.0.9',
  sdsHeader: 'by-allocation',
  keyspaceEntry: 'embeddedEntry',
  tableMetadataBytes: { keys: 16, expires: 16 },
  cronGrowsFullTables: true,
  slotIndex: 'table-per-slot',
  usage: { clusterBytes: 0, entry: { hash: 24, set: 'real', zset: 24 } },
});
