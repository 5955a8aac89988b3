/** Counts keys by a length of time: how long they have to live, or how long they have been idle. */
import { DAY, HOUR, MINUTE, YEAR } from '../base/figures.js';
import type { Band } from './report.js';

const NAMES = ['a minute', 'an hour', 'a day', 'a week', '30 days', 'a year'];
const LIMITS = Float64Array.of(MINUTE, HOUR, DAY, 7 * DAY, 30 * DAY, YEAR);

/** From 0 to 6. */
export function bandOf(seconds: number): number {
  let band = LIMITS.length;
  while (band > 0 && seconds <= LIMITS[band - 1]) band--;
  return band;
}

export class TimeBands {
  private readonly keys = new Float64Array(LIMITS.length + 1);
  private readonly allocated = new Float64Array(LIMITS.length + 1);

  add(seconds: number, allocated: number, count: number): void {
    const band = bandOf(seconds);
    this.keys[band] += count;
    this.allocated[band] += allocated * count;
  }

  bands(): Band[] {
    return Array.from(this.keys, (keys, band) => ({
      name: band < LIMITS.length ? `up to ${NAMES[band]}` : `over ${NAMES.at(-1)}`,
      upTo: band < LIMITS.length ? LIMITS[band] : null,
      keys,
      allocated: this.allocated[band],
    }));
  }
}
