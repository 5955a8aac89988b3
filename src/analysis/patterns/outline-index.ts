/** A fixed-size hash table that numbers outlines from 0. It makes no string of one, and reads four bytes at a time. */
import { MIXER } from '../../base/mixer.js';

export const ABSENT = -1;
const WORD_BYTES = 4;
/** The mean room for an outline. The table is full when either the room or the numbers run out. */
const WORDS_EACH = 24;
const SLOTS_EACH = 4;

const wordsIn = (length: number): number => (length + WORD_BYTES - 1) >> 2;

export class OutlineIndex {
  size = 0;
  /** Of the outline that was last looked for. */
  hash = 0;
  /** Each holds an outline's number plus one, so that an empty slot is zero. */
  private readonly slots: Int32Array;
  /** Outline `n` has `lengths[n]` bytes, from word `starts[n]` on, and is padded with zeros. */
  private readonly starts: Int32Array;
  private readonly lengths: Int32Array;
  private readonly words: Int32Array;
  private readonly outlineWords: Int32Array;

  /** `capacity` is a power of two. Every outline is given in `outline`, which has a word of room behind it. */
  constructor(
    private readonly capacity: number,
    private readonly outline: Uint8Array,
  ) {
    this.slots = new Int32Array(capacity * SLOTS_EACH);
    this.starts = new Int32Array(capacity + 1);
    this.lengths = new Int32Array(capacity);
    this.words = new Int32Array(capacity * WORDS_EACH);
    this.outlineWords = new Int32Array(outline.buffer, outline.byteOffset, outline.length >> 2);
  }

  find(length: number): number {
    const { slots, words, outline, outlineWords } = this;
    outline[length] = outline[length + 1] = outline[length + 2] = 0;
    const count = wordsIn(length);
    let hash = length;
    for (let at = 0; at < count; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ outlineWords[at], MIXER);
    // A product's high bits are its best, and 24 of them are a small integer to V8.
    this.hash = hash = Math.imul(hash ^ (hash >>> 15), MIXER) >>> 8;
    for (let slot = hash; ; slot++) {
      const number = slots[slot & (slots.length - 1)] - 1;
      if (number < 0) return ABSENT;
      if (this.lengths[number] !== length) continue;
      const start = this.starts[number];
      let at = 0;
      while (at < count && words[start + at] === outlineWords[at]) at++;
      if (at === count) return number;
    }
  }

  hasRoomFor(length: number): boolean {
    return this.size < this.capacity && this.starts[this.size] + wordsIn(length) <= this.words.length;
  }

  /** Adds the outline that `find` has just missed. */
  add(length: number): number {
    const { slots, starts, size } = this;
    let slot = this.hash;
    while (slots[slot & (slots.length - 1)] !== 0) slot++;
    slots[slot & (slots.length - 1)] = size + 1;
    this.words.set(this.outlineWords.subarray(0, wordsIn(length)), starts[size]);
    this.lengths[size] = length;
    starts[size + 1] = starts[size] + wordsIn(length);
    return this.size++;
  }

  outlineAt(number: number): string {
    return Buffer.from(this.words.buffer, this.starts[number] * WORD_BYTES, this.lengths[number]).toString('latin1');
  }

  clear(): void {
    this.slots.fill(0);
    this.size = 0;
  }
}
