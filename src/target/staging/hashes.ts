export type HashesTraits = Record<never, never>;

/** 'redis-3.0' gives every trait; each later release gives what changed. */
export const HASHES: Readonly<Record<string, Partial<HashesTraits>>> = {
  'redis-3.0': {},
};
