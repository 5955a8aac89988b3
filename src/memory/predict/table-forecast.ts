/**
 * A hash table while it is being filled, without its entries. Each add moves one bucket of a rehash that is running,
 * and a dict passes over empty buckets, so chance decides when its rehash ends. The forecast takes the likeliest case.
 */

import type { Profile } from '../../target/profile.js';
import type { TableUse } from '../../target/traits/tables.js';
import type { Meter } from '../meter.js';
import { bucketsAfterGrowth, bucketsFor, capacityOf, expectedLinks, expectedOccupied, meterTable } from '../table.js';

/** The number of occupied buckets stays within this many times the root of the entries from its mean: five sigmas. */
const OCCUPANCY_SPREAD = 1.6;

class TableForecast {
  entries = 0;
  buckets = 0;
  /** The array that a running rehash is emptying. */
  otherBuckets = 0;
  links = 0;
  private profile!: Profile;
  /** The last rehash: the entries at its start, the steps that it should take, and the adds since its start. */
  private moving = 0;
  private steps = 0;
  private addsSince = 0;

  begin(profile: Profile): this {
    this.profile = profile;
    this.entries = this.buckets = this.otherBuckets = this.moving = this.steps = this.addsSince = 0;
    return this;
  }

  /** Asks for room for `entries` in all. */
  reserve(entries: number): this {
    const refused = entries < this.entries || (this.otherBuckets > 0 && !this.profile.expandFinishesRehash);
    if (!refused) this.resize(bucketsFor(this.profile, entries));
    return this;
  }

  add(count: number): this {
    for (let left = count; left > 0; ) {
      const rehashing = this.otherBuckets > 0;
      const room = rehashing ? this.steps - this.addsSince - 1 : capacityOf(this.profile, this.buckets) - this.entries;
      const quiet = Math.min(left, Math.max(room, 0));
      this.entries += quiet;
      this.addsSince += quiet;
      left -= quiet;
      if (left === 0) break;
      // This add ends the rehash, or finds the table full, or both.
      this.otherBuckets = 0;
      this.addsSince++;
      if (this.entries >= capacityOf(this.profile, this.buckets))
        this.resize(bucketsFor(this.profile, this.entries + 1));
      this.entries++;
      left--;
    }
    return this;
  }

  /** A table that grew to `entries` some time ago. */
  settled(entries: number): this {
    this.entries = entries;
    this.buckets = bucketsAfterGrowth(this.profile, entries);
    return this;
  }

  /** Lists the table, without what its entries point to. */
  measure(meter: Meter, use: Exclude<TableUse, 'keys' | 'expires'>, extraBytes = 0): void {
    const { profile, entries, buckets, otherBuckets } = this;
    const unmoved = otherBuckets > 0 ? Math.round(this.moving * (1 - this.addsSince / Math.max(this.steps, 1))) : 0;
    this.links = expectedLinks(profile, use, entries - unmoved, buckets);
    if (unmoved > 0) this.links += expectedLinks(profile, use, unmoved, otherBuckets);
    meterTable(meter, use, this, extraBytes);
    if (profile.table === 'dict' && this.isInDoubt()) meter.exact = false;
  }

  private isInDoubt(): boolean {
    const { addsSince, moving } = this;
    return (
      addsSince > 0 && addsSince < moving && Math.abs(addsSince - this.steps) <= OCCUPANCY_SPREAD * Math.sqrt(moving)
    );
  }

  private resize(buckets: number): void {
    if (buckets === this.buckets) return;
    if (this.entries > 0) {
      this.otherBuckets = this.buckets;
      this.moving = this.entries;
      this.steps =
        this.profile.table === 'dict' ? Math.round(expectedOccupied(this.entries, this.buckets)) : this.buckets;
      this.addsSince = 0;
    }
    this.buckets = buckets;
  }
}

/** One forecast serves every key, since none outlives the sizing of its key. */
export const table = new TableForecast();
