/**
 * How a database finds its hashes that have field TTLs: Redis files them by time in `ebuckets`, and Valkey has a third
 * table beside those of keys and expiries. Like those, this index belongs to no key.
 */
import { SLOT_COUNT } from '../encodings/key-slot.js';
import type { Target } from '../target/target.js';
import { UNINDEXED_ITEMS } from './field-expiry-buckets.js';
import { hasSlotTables, settledTableBytes } from './keyspace.js';

/** What `ExpiryBuckets` takes for each item whose time is spread at random. Were all times equal, it would be 1.5. */
const FILED_HASH_BYTES = 5.2;

export class ExpiringHashTally {
  /** The hashes in each index: one for a database, or one for each of its slots. */
  private readonly counts = new Map<number, number>();

  constructor(private readonly target: Target) {}

  add(db: number, slot: number): void {
    const perSlot = hasSlotTables(this.target) && this.target.profile.indexesHashesBySlot;
    const index = db * SLOT_COUNT + (perSlot ? slot : 0);
    this.counts.set(index, (this.counts.get(index) ?? 0) + 1);
  }

  /** The expected bytes of all indexes. */
  bytes(): number {
    const { fieldExpiry } = this.target.profile;
    let bytes = 0;
    for (const count of this.counts.values()) {
      if (fieldExpiry === 'vset') bytes += settledTableBytes(this.target, 'expires', count, 0);
      else if (fieldExpiry === 'ebuckets' && count > UNINDEXED_ITEMS) bytes += count * FILED_HASH_BYTES;
    }
    return bytes;
  }
}
