import { nextProfile, type Profile } from '../profile.js';
import { REDIS_7_4 } from './redis-7.4.js';

export const REDIS_8_0: Profile = nextProfile(REDIS_7_4, {
  name: 'redis-8.0',
  verifiedAgainst: 'snapshot 47505c353',

  coordinateFormat: 'grisu',

  // Each keys table carries a histogram of key sizes: 5 types by 60 counters.
  tableMetadataBytes: { keys: 2408 },

  hashInsert: 'find-then-add',
  expirySlotOutlives: 'every-write',

  unionGrowsItsResult: true,

  tombstonesFrom: 'last-delivered',
  lagAfterTrimming: true,
  streamNewest: 'last-entry',
  unbalancedReadWording: 'named-with-newest',

  usage: { averages: 'by-element' },
  newCommands: 'HGETDEL HGETEX HSETEX SFLUSH VADD VCARD VDIM VEMB VGETATTR VINFO VLINKS VRANDMEMBER VREM VSETATTR VSIM',
});
