/** Counts keys by a length of time: how long they have to live, or how long they have been idle. */
import { DAY, HOUR, MINUTE, YEAR } from '../base/figures.js';
import type { Band } from './report.js';

const NAMES = ['a minute', 'an hour', 'a day', 'a week', '30 days', 'a year'];
const LIMITS = Float64Array.of(MINUTE, HOUR, DAY, 7 * DAY, 30 * DAY, YEAR);

export class TimeBands {
  private readonly keys = new Float64Array(LIMITS.length + 1);
  private readonly allocated = new Float64Array(LIMITS.length + 1);

  add(seconds: number, allocated: number): void {
    let band = 0;
    while (band < LIMITS.length && seconds > LIMITS[band]) band++;
    this.keys[band]++;
    this.allocated[band] += allocated;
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
