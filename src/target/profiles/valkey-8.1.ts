import { nextProfile, type Profile } from '../profile.js';
import { VALKEY_8_0 } from './valkey-8.0.js';

export const VALKEY_8_1: Profile = nextProfile(VALKEY_8_0, {
  name: 'valkey-8.1',
  verifiedAgainst: '8.1.7',

  sharedIntegers: 'never',

  keyspaceEntry: 'kvobj',
  overwriteKeepsExpirySlot: true,

  table: 'buckets',
  tableStructBytes: 72,
  expandFinishesRehash: true,

  hashEntry: 'entry',

  radixTreeBytes: 32,
  streamUsage: 'measured-trees',

  usage: { kvobj: 'allocated' },
  structs: {
    robj: 'type:4b encoding:4b lru:3 hasexpire:1b hasembkey:1b refcount:30b ptr',
    zskiplistLevel0: 'forward height',
    rax: 'head numele numnodes alloc_size',
  },
  newCommands: 'COMMANDLOG',
});
