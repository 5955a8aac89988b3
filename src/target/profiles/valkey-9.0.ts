import { nextProfile, type Profile } from '../profile.js';
import { VALKEY_8_1 } from './valkey-8.1.js';

export const VALKEY_9_0: Profile = nextProfile(VALKEY_8_1, {
  name: 'valkey-9.0',
  verifiedAgainst: '9.0.4',

  rdbVersion: 80,

  kvobjLimitRoundsName: false,
  clusterDatabases: true,

  tableMetadataBytes: { hash: 8 },
  expandFinishesRehash: false,

  fieldExpiry: 'vset',
  fieldSyntax: 'searched',
  indexesHashesBySlot: true,

  streamNewest: 'last-id-unless-empty',

  newCommands: `
    DELIFEQ HEXPIRE HEXPIREAT HEXPIRETIME HGETEX HPERSIST HPEXPIRE HPEXPIREAT HPEXPIRETIME HPTTL HSETEX HTTL`,
});
