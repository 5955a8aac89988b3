import { CORE, type CoreTraits } from './core.js';
import { HASHES, type HashesTraits } from './hashes.js';
import { ORDERED, type OrderedTraits } from './ordered.js';
import { STREAMS, type StreamsTraits } from './streams.js';

export type StagedTraits = CoreTraits & HashesTraits & OrderedTraits & StreamsTraits;

export function stagedFor(name: string): Partial<StagedTraits> {
  return { ...CORE[name], ...HASHES[name], ...ORDERED[name], ...STREAMS[name] };
}
