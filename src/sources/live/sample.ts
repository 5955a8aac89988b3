/** Draws the keys of `--sample`, and estimates the whole from them. */
import type { Estimate } from '../../memory/live-facts.js';

/** The 97.5th percentile of the normal distribution. */
const Z_95 = 1.96;

/**
 * Takes one name in so many. SCAN returns names in the order of a keyed hash, which makes that a random sample whose
 * size is fixed, and which draws on every database and node in proportion.
 */
export class Sampler {
  seen = 0;
  taken = 0;

  constructor(readonly fraction: number) {}

  takes(): boolean {
    if (this.taken >= ++this.seen * this.fraction) return false;
    this.taken++;
    return true;
  }
}

/** The sum of a figure over the keys that were measured. */
export class SampledSum {
  count = 0;
  sum = 0;
  private squares = 0;

  add(value: number): void {
    this.count++;
    this.sum += value;
    this.squares += value * value;
  }

  /** The sum over `population` keys. */
  estimate(population: number): Estimate {
    const { count, sum, squares } = this;
    const estimate = count === 0 ? 0 : Math.round((sum / count) * population);
    // One key says nothing of the spread.
    if (count < 2) return { estimate, margin: count === population ? 0 : estimate };
    const variance = Math.max(0, squares - (sum * sum) / count) / (count - 1);
    const unseenShare = Math.max(0, 1 - count / population);
    return { estimate, margin: Math.round(Z_95 * population * Math.sqrt((variance / count) * unseenShare)) };
  }
}
