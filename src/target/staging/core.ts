export type CoreTraits = Record<never, never>;

/** 'redis-3.0' gives every trait; each later release gives what changed. */
export const CORE: Readonly<Record<string, Partial<CoreTraits>>> = {
  'redis-3.0': {},
};
