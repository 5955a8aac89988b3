/** A fixed-size hash table that numbers outlines from 0, without making a string of one. */

export const ABSENT = -1;
const FNV_OFFSET = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;
/** The mean room for an outline. The table is full when either the room or the numbers run out. */
const BYTES_EACH = 96;
const SLOTS_EACH = 4;

export function hashOutline(outline: Uint8Array, length: number): number {
  let hash = FNV_OFFSET;
  for (let at = 0; at < length; at++) hash = Math.imul(hash ^ outline[at], FNV_PRIME);
  // Folding the high half in spreads the low bits; dropping two keeps the result a small integer for V8.
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

export class OutlineIndex {
  size = 0;
  private readonly slots: Int32Array;
  /** Outline `n` is `bytes[starts[n] … starts[n + 1])`. */
  private readonly starts: Int32Array;
  private readonly bytes: Buffer;

  /** `capacity` is a power of two. */
  constructor(private readonly capacity: number) {
    this.slots = new Int32Array(capacity * SLOTS_EACH).fill(ABSENT);
    this.starts = new Int32Array(capacity + 1);
    this.bytes = Buffer.alloc(capacity * BYTES_EACH);
  }

  find(outline: Uint8Array, length: number, hash: number): number {
    const { slots, starts, bytes } = this;
    for (let slot = hash; ; slot++) {
      const number = slots[slot & (slots.length - 1)];
      if (number === ABSENT) return ABSENT;
      const start = starts[number];
      if (starts[number + 1] - start !== length) continue;
      let at = 0;
      while (at < length && bytes[start + at] === outline[at]) at++;
      if (at === length) return number;
    }
  }

  hasRoomFor(length: number): boolean {
    return this.size < this.capacity && this.starts[this.size] + length <= this.bytes.length;
  }

  add(outline: Uint8Array, length: number, hash: number): number {
    const { slots, starts, bytes } = this;
    let slot = hash;
    while (slots[slot & (slots.length - 1)] !== ABSENT) slot++;
    slots[slot & (slots.length - 1)] = this.size;
    const start = starts[this.size];
    for (let at = 0; at < length; at++) bytes[start + at] = outline[at];
    starts[this.size + 1] = start + length;
    return this.size++;
  }

  outlineAt(number: number): string {
    return this.bytes.toString('latin1', this.starts[number], this.starts[number + 1]);
  }

  clear(): void {
    this.slots.fill(ABSENT);
    this.size = 0;
  }
}
