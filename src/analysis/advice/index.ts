import type { AnalysisOptions } from '../options.js';
import { studyOf } from '../what-if/study.js';
import type { Adviser } from './adviser.js';
import { COLLECTION_ADVISER } from './collections.js';
import { NAME_ADVISER } from './names.js';
import { STRING_ADVISER } from './strings.js';
import { TTL_ADVISER } from './ttl.js';

const ADVISERS: readonly Adviser[] = [COLLECTION_ADVISER, STRING_ADVISER, NAME_ADVISER, TTL_ADVISER];

/** A what-if gathers its scenarios' figures in the same way as advice, and in its place. */
export const advisersFor = ({ scenarios }: AnalysisOptions): readonly Adviser[] =>
  scenarios ? [studyOf(scenarios)] : ADVISERS;
