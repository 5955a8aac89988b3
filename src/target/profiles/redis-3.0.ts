import { firstProfile, type Profile } from '../profile.js';

export const REDIS_3_0: Profile = firstProfile({
  name: 'redis-3.0',
  verifiedAgainst: '3.0.7',
  rdbVersion: 6,
  jemalloc: 'pages-above-3584',
  pack: 'ziplist',
});
