import { nextProfile, type Profile } from '../profile.js';
import { VALKEY_8_0 } from './valkey-8.0.js';

export const VALKEY_8_1: Profile = nextProfile(VALKEY_8_0, {
  name: 'valkey-8.1',
  verifiedAgainst: '8.1.7',
  sharedIntegers: 'never',
  keyspaceEntry: 'kvobj',
  table: 'buckets',
  tableStructBytes: 72,
  expandFinishesRehash: true,
  hashEntry: 'entry',
  usage: { kvobj: 'allocated' },
});
