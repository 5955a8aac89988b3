export type StreamsTraits = Record<never, never>;

/** 'redis-3.0' gives every trait; each later release gives what changed. */
export const STREAMS: Readonly<Record<string, Partial<StreamsTraits>>> = {
  'redis-3.0': {},
};
