import { nextProfile, type Profile } from '../profile.js';
import { REDIS_8_6 } from './redis-8.6.js';

export const REDIS_8_8: Profile = nextProfile(REDIS_8_6, {
  name: 'redis-8.8',
  verifiedAgainst: 'snapshot 95040d61d',

  rdbVersion: 14,
  arrays: true,
  listpackWidensBacklenEarly: false,

  tableMetadataBytes: { keys: 40 },

  deletesShrinkOnce: true,

  zremShrinksOnce: true,

  streamRdbType: 27,
  streamGroupBytes: 64,
  radixKeepsSpareRoom: true,
  streamUsageCountsProducerTree: true,
  copyKeepsDeliveryOrder: true,

  structs: {
    streamCG: 'last_id:16 entries_read pel pel_time_head pel_time_tail pel_nack_tail consumers',
  },
  newCommands: `
    ARCOUNT ARDEL ARDELRANGE ARGET ARGETRANGE ARGREP ARINFO ARINSERT ARLASTITEMS ARLEN ARMGET ARMSET ARNEXT AROP
    ARRING ARSCAN ARSEEK ARSET INCREX XNACK`,
});
