/** Every type that the engine can load. */
import type { LoaderSet } from '../loader.js';
import { ARRAY_LOADERS } from './array.js';
import { HASH_LOADERS } from './hash.js';
import { LIST_LOADERS } from './list.js';
import { MODULE_LOADERS } from './module.js';
import { SET_LOADERS } from './set.js';
import { STREAM_LOADERS } from './stream.js';
import { STRING_LOADERS } from './string.js';
import { ZSET_LOADERS } from './zset.js';

export const LOADERS: LoaderSet = {
  // In alphabetical order.
  ...ARRAY_LOADERS,
  ...HASH_LOADERS,
  ...LIST_LOADERS,
  ...MODULE_LOADERS,
  ...SET_LOADERS,
  ...STREAM_LOADERS,
  ...STRING_LOADERS,
  ...ZSET_LOADERS,
};
