/**
 * Notices a name that SCAN returns twice, in bounded memory. That happens when the table shrinks: the cursor then
 * points into a merged bucket, whose other keys are the ones returned last. So it is enough to remember the latest
 * names, as 64-bit fingerprints in two generations, of which the older is dropped whenever the newer fills.
 */
export const LARGEST_GENERATION = 1 << 14;
const FNV_PRIME = 0x01000193;
const MURMUR_FACTOR = 0x5bd1e995;
const MIX_FACTOR = 0x85ebca6b;

function mixed(hash: number): number {
  const spread = Math.imul(hash ^ (hash >>> 16), MIX_FACTOR);
  return spread ^ (spread >>> 13);
}

/** The slot that holds the fingerprint, or else the empty one where it belongs. */
function slotOf(table: Int32Array, high: number, low: number): number {
  const mask = table.length / 2 - 1;
  let slot = high & mask;
  while (table[2 * slot + 1] !== 0 && (table[2 * slot] !== high || table[2 * slot + 1] !== low)) {
    slot = (slot + 1) & mask;
  }
  return slot;
}

export class RecentKeys {
  private readonly generation: number;
  private newer: Int32Array;
  private older: Int32Array;
  private count = 0;

  constructor(expected: number) {
    this.generation = Math.min(LARGEST_GENERATION, 2 ** Math.ceil(Math.log2(expected + 1)));
    // A table is at most half full, and a slot is two words.
    this.newer = new Int32Array(4 * this.generation);
    this.older = new Int32Array(4 * this.generation);
  }

  /** Remembers the name, and says whether it is new. */
  add(key: string): boolean {
    let high = key.length;
    let low = ~key.length;
    for (let at = 0; at < key.length; at++) {
      const byte = key.charCodeAt(at);
      high = Math.imul(high ^ byte, FNV_PRIME);
      low = Math.imul(low ^ byte, MURMUR_FACTOR);
      low ^= low >>> 15;
    }
    high = mixed(high);
    // Zero marks an empty slot.
    low ||= 1;
    const slot = slotOf(this.newer, high, low);
    if (this.newer[2 * slot + 1] !== 0 || this.older[2 * slotOf(this.older, high, low) + 1] !== 0) return false;
    this.newer[2 * slot] = high;
    this.newer[2 * slot + 1] = low;
    if (++this.count === this.generation) {
      [this.newer, this.older] = [this.older.fill(0), this.newer];
      this.count = 0;
    }
    return true;
  }
}
