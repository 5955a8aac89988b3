import { nextProfile, type Profile } from '../profile.js';
import { VALKEY_7_2 } from './valkey-7.2.js';

export const VALKEY_8_0: Profile = nextProfile(VALKEY_7_2, {
  name: 'valkey-8.0',
  verifiedAgainst: '8.0.9',
});
