import type { Profile } from '../profile.js';
import { REDIS_3_0 } from './redis-3.0.js';
import { REDIS_3_2 } from './redis-3.2.js';
import { REDIS_4_0 } from './redis-4.0.js';
import { REDIS_5_0 } from './redis-5.0.js';
import { REDIS_6_0 } from './redis-6.0.js';
import { REDIS_6_2 } from './redis-6.2.js';
import { REDIS_7_0 } from './redis-7.0.js';
import { REDIS_7_2 } from './redis-7.2.js';
import { REDIS_7_4 } from './redis-7.4.js';
import { REDIS_8_0 } from './redis-8.0.js';
import { REDIS_8_2 } from './redis-8.2.js';
import { REDIS_8_4 } from './redis-8.4.js';
import { REDIS_8_6 } from './redis-8.6.js';
import { REDIS_8_8 } from './redis-8.8.js';
import { VALKEY_7_2 } from './valkey-7.2.js';
import { VALKEY_8_0 } from './valkey-8.0.js';
import { VALKEY_8_1 } from './valkey-8.1.js';
import { VALKEY_9_0 } from './valkey-9.0.js';
import { VALKEY_9_1 } from './valkey-9.1.js';

/** Every profile, oldest first within each family. */
export const PROFILES: readonly Profile[] = [
  REDIS_3_0,
  REDIS_3_2,
  REDIS_4_0,
  REDIS_5_0,
  REDIS_6_0,
  REDIS_6_2,
  REDIS_7_0,
  REDIS_7_2,
  REDIS_7_4,
  REDIS_8_0,
  REDIS_8_2,
  REDIS_8_4,
  REDIS_8_6,
  REDIS_8_8,
  VALKEY_7_2,
  VALKEY_8_0,
  VALKEY_8_1,
  VALKEY_9_0,
  VALKEY_9_1,
];
