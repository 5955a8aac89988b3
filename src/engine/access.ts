/**
 * The 24 bits of an object's header that eviction looks at.
 *
 *     LRU   | seconds of the last access, mod 2^24 |
 *     LFU   | minutes of the last access:16 | counter:8 |      the counter grows as a logarithm and decays by the minute
 */
import type { Runtime } from './runtime.js';

const LRU_PERIOD = 2 ** 24;
const MINUTES_PERIOD = 2 ** 16;
const COUNTER_BITS = 8;
export const HIGHEST_FREQUENCY = 2 ** COUNTER_BITS - 1;
const FIRST_FREQUENCY = 5;
/** The default of lfu-log-factor. */
const LOG_FACTOR = 10;

export const countsFrequency = ({ settings }: Runtime): boolean => settings.maxmemoryPolicy.endsWith('lfu');
export const tracksIdleTime = ({ settings }: Runtime): boolean => settings.maxmemoryPolicy.endsWith('lru');

const minutes = ({ now }: Runtime): number => Math.floor(now / 60_000) & (MINUTES_PERIOD - 1);
const seconds = ({ now }: Runtime): number => Math.floor(now / 1000) & (LRU_PERIOD - 1);

/** The bits of a new object, or of one that a dump or `RESTORE` gives a history. */
export function newAccess(runtime: Runtime, idleSeconds = 0, frequency: number = FIRST_FREQUENCY): number {
  if (countsFrequency(runtime)) return (minutes(runtime) << COUNTER_BITS) | frequency;
  return (seconds(runtime) - idleSeconds) & (LRU_PERIOD - 1);
}

/** The bits after one more access. */
export function touched(runtime: Runtime, access: number): number {
  if (!countsFrequency(runtime)) return seconds(runtime);
  const frequency = frequencyOf(runtime, access);
  const chance = 1 / (Math.max(0, frequency - FIRST_FREQUENCY) * LOG_FACTOR + 1);
  return newAccess(runtime, 0, Math.min(HIGHEST_FREQUENCY, frequency + (runtime.random.fraction() < chance ? 1 : 0)));
}

export function idleSecondsOf(runtime: Runtime, access: number): number {
  return (seconds(runtime) - access) & (LRU_PERIOD - 1);
}

export function frequencyOf(runtime: Runtime, access: number): number {
  const elapsed = (minutes(runtime) - (access >> COUNTER_BITS)) & (MINUTES_PERIOD - 1);
  return Math.max(0, (access & HIGHEST_FREQUENCY) - elapsed);
}
