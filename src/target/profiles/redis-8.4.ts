import { nextProfile, type Profile } from '../profile.js';
import { REDIS_8_2 } from './redis-8.2.js';

export const REDIS_8_4: Profile = nextProfile(REDIS_8_2, {
  name: 'redis-8.4',
  verifiedAgainst: 'snapshot 0a6eacff1',
  tableMetadataBytes: { keys: 2416, hash: 8, set: 8 },
  quicklistBytes: 48,
  skiplistBytes: 40,
  usage: {
    sds: 'capacity',
    pack: 'size',
    embstr: 'requested',
    kvobj: 'requested',
    entry: { hash: 24, set: 24, zset: 24 },
    roundsStructs: true,
    averages: 'never',
  },
});
