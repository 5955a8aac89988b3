import type { Adviser } from './adviser.js';

/** Every analysis runs these. */
export const ADVISERS: readonly Adviser[] = [];
