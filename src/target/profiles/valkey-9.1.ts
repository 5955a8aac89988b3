import { nextProfile, type Profile } from '../profile.js';
import { VALKEY_9_0 } from './valkey-9.0.js';

export const VALKEY_9_1: Profile = nextProfile(VALKEY_9_0, {
  name: 'valkey-9.1',
  verifiedAgainst: '9.1.0',
  embstrLimit: 116,
  kvobjEmbedLimit: 128,
  kvobjReusesPointer: true,
  tableStructBytes: 80,
  skiplistBytes: 0,
  skiplistNodeBytes: 17,
  skiplistEmbedsMember: true,
});
