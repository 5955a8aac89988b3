/** The elements of a value in their order, without their bytes. A hash has two for each field. */
import { decimalLength, integerIn } from '../encodings/integer.js';
import { intsetLengthAt, intsetMemberAt, intsetMemberLength } from '../encodings/intset.js';
import { type PackKind, packEntryAt, packHeaderBytes } from '../encodings/pack-survey.js';
import { walkZipmap } from '../encodings/zipmap.js';

const FIRST_CAPACITY = 1024;

function doubled(values: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * values.length);
  larger.set(values);
  return larger;
}

export class Elements {
  count = 0;
  /** Each element's bytes as a client sees it. */
  lengths = new Float64Array(FIRST_CAPACITY);
  /** The integer that each element spells, or NaN. */
  integers = new Float64Array(FIRST_CAPACITY);
  /** In a sorted set, each member's score. */
  scores = new Float64Array(FIRST_CAPACITY);
  /** From a pack: the length of each score's text, or 0 where it is stored as an integer. */
  scoreLengths = new Float64Array(FIRST_CAPACITY);

  add(length: number, integer: number): void {
    if (this.count === this.lengths.length) {
      this.lengths = doubled(this.lengths);
      this.integers = doubled(this.integers);
      this.scores = doubled(this.scores);
      this.scoreLengths = doubled(this.scoreLengths);
    }
    this.lengths[this.count] = length;
    this.integers[this.count++] = integer;
  }

  addScored(length: number, integer: number, score: number): void {
    this.add(length, integer);
    this.scores[this.count - 1] = score;
  }

  /** Adds the entries of a pack that has been surveyed. With `scored`, they are members and scores in turn. */
  addPack(kind: PackKind, bytes: Buffer, start: number, end: number, scored: boolean): void {
    for (let at = start + packHeaderBytes(kind), isScore = false; at < end - 1; isScore = scored && !isScore) {
      const { isInteger, integer, dataAt, dataLength, end: next } = packEntryAt(kind, bytes, at);
      if (isScore) {
        this.scores[this.count - 1] = isInteger ? integer : scoreIn(bytes, dataAt, dataAt + dataLength);
        this.scoreLengths[this.count - 1] = isInteger ? 0 : dataLength;
      } else if (isInteger) this.add(decimalLength(integer), integer);
      else this.add(dataLength, Number.NaN);
      at = next;
    }
  }

  addIntset(bytes: Buffer, start: number): void {
    for (let index = 0, count = intsetLengthAt(bytes, start); index < count; index++) {
      const member = intsetMemberAt(bytes, start, index);
      this.add(intsetMemberLength(member), Number(member));
    }
  }

  /** Returns why the bytes are no zipmap, or null. */
  addZipmap(bytes: Buffer, start: number, end: number): string | null {
    return walkZipmap(bytes, start, end, (from, to) => this.add(to - from, integerIn(bytes, from, to)));
  }

  longest(): number {
    let longest = 0;
    for (let index = 0; index < this.count; index++) longest = Math.max(longest, this.lengths[index]);
    return longest;
  }

  /** The index of the first element that is no integer, or `count`. */
  firstText(): number {
    let index = 0;
    while (index < this.count && !Number.isNaN(this.integers[index])) index++;
    return index;
  }

  /** The index of the first element of more than `limit` bytes, or `count`. Integers below `exempt` in size pass. */
  firstLongerThan(limit: number, exempt = 0): number {
    let index = 0;
    while (index < this.count && (this.lengths[index] <= limit || Math.abs(this.integers[index]) < exempt)) index++;
    return index;
  }
}

function scoreIn(bytes: Buffer, start: number, end: number): number {
  return Number(bytes.toString('latin1', start, end).replace('inf', 'Infinity'));
}
