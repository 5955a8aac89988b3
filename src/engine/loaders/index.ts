/** Every type that the engine can load. */
import type { LoaderSet } from '../loader.js';
import { STRING_LOADERS } from './string.js';

export const LOADERS: LoaderSet = {
  // In alphabetical order.
  ...STRING_LOADERS,
};
