export type OrderedTraits = Record<never, never>;

/** 'redis-3.0' gives every trait; each later release gives what changed. */
export const ORDERED: Readonly<Record<string, Partial<OrderedTraits>>> = {
  'redis-3.0': {},
};
