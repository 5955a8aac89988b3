/** Every type that the engine can load. */
import type { LoaderSet } from '../loader.js';
import { HASH_LOADERS } from './hash.js';
import { SET_LOADERS } from './set.js';
import { STRING_LOADERS } from './string.js';

export const LOADERS: LoaderSet = {
  // In alphabetical order.
  ...HASH_LOADERS,
  ...SET_LOADERS,
  ...STRING_LOADERS,
};
