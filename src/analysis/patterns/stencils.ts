/**
 * A shortcut past the outliner for a name like an earlier one. A stencil is the earlier name with its numbers and long
 * hex ids cut out, which are wildcards in any outline. A name is held against it four bytes at a time.
 *
 *     user:4711:profile   ─►   user:dddd:profile          session:9f86d081   ─►   session:hhhhhhhh
 */
import { MIXER } from '../../base/mixer.js';
import type { KeyRecord } from '../../memory/key-record.js';
import { DIGIT, NOT_HEX, SEPARATOR } from './alphabet.js';
import { ABSENT } from './outline-index.js';
import { isUuid, SHORTEST_HEX_OF_LETTERS, UUID_LENGTH } from './outliner.js';

const LONGEST = 96;
const PLACE_BITS = 9;
/** A name may have its stencil in this many places in a row. */
const WAYS = 4;
/** A place changes hands after this many misses in a row, so that cutting stays rare where names are unalike. */
const PATIENCE = 16;
const FIRST_PRINTABLE = 0x20;
const LAST_PRINTABLE = 0x7e;

/** A place's cells: three of its own, then four for each word of the stencil. */
const TAG = 0;
const LINE = 1;
const MISSES = 2;
const FIRST_WORD = 4;
const FIXED_MASK = 0;
const FIXED = 1;
const NEEDS_DIGIT = 2;
const NEEDS_HEX = 3;
const PER_WORD = 4;
const CELLS = FIRST_WORD + (PER_WORD * LONGEST) / 4;

const EACH = 0x01010101;
const TOP_BITS = (0x80 * EACH) | 0;
const LOWER_CASE = 0x20 * EACH;
/** Adding one of these to a word of ASCII sets the top bit of each byte that is at least the given character. */
const reaching = (character: string): number => ((0x80 - character.charCodeAt(0)) * EACH) | 0;
const FROM_0 = reaching('0');
const PAST_9 = reaching(':');
const FROM_A = reaching('a');
const PAST_F = reaching('g');

export class Stencils {
  private readonly cells = new Int32Array(CELLS * ((1 << PLACE_BITS) + WAYS));
  /** Of the last name: its length and ends, and where the cells of the place that it could take begin. */
  private tag = 0;
  private at = 0;

  /** Each byte as it is, or zero for one that can be part of an id. */
  private readonly telling: Uint8Array;

  constructor(private readonly classes: Uint8Array) {
    this.telling = classes.map((kind, byte) => (kind & (NOT_HEX | SEPARATOR) ? byte : 0));
  }

  /** The line of the stencil that the name fits, or `ABSENT`. */
  find(keyBytes: Uint8Array, keyWords: DataView | null, keyStart: number, keyEnd: number): number {
    const { cells, telling } = this;
    const length = keyEnd - keyStart;
    if (keyWords === null || length === 0 || length > LONGEST) return ABSENT;
    // The ends tell most patterns apart, unless they are part of an id.
    const first = keyBytes[keyStart];
    const last = keyBytes[keyEnd - 1];
    const ends = (telling[first] << 8) | telling[last];
    const tag = (length << 16) | ends;
    const home = (Math.imul(tag, MIXER) >>> (32 - PLACE_BITS)) * CELLS;
    this.tag = tag;
    this.at = home;
    for (let at = home; at < home + WAYS * CELLS; at += CELLS) {
      if (cells[at + TAG] === tag && this.fits(at, keyWords, keyStart, keyEnd)) {
        cells[at + MISSES] = 0;
        return cells[at + LINE];
      }
      if (cells[at + TAG] === 0) {
        this.at = at;
        break;
      }
    }
    return ABSENT;
  }

  /** Takes the name that `find` has just missed, whose outline is on `line`. */
  offer(record: KeyRecord, line: number): void {
    const { cells, at } = this;
    const length = record.keyEnd - record.keyStart;
    if (record.keyWords === null || length === 0 || length > LONGEST) return;
    if (++cells[at + MISSES] < PATIENCE) return;
    cells.fill(0, at, at + CELLS);
    cells[at + LINE] = line;
    if (this.cut(record)) cells[at + TAG] = this.tag;
  }

  clear(): void {
    this.cells.fill(0);
  }

  private fits(at: number, words: DataView, start: number, end: number): boolean {
    const { cells } = this;
    let misfit = 0;
    for (let from = start, cell = at + FIRST_WORD; from < end; from += 4, cell += PER_WORD) {
      const word = words.getInt32(from, true);
      const ascii = word & ~TOP_BITS;
      const digits = (ascii + FROM_0) & ~(ascii + PAST_9);
      const letters = ((ascii | LOWER_CASE) + FROM_A) & ~((ascii | LOWER_CASE) + PAST_F);
      misfit |= (word & cells[cell + FIXED_MASK]) ^ cells[cell + FIXED];
      misfit |= (cells[cell + NEEDS_DIGIT] & ~digits) | (cells[cell + NEEDS_HEX] & ~(digits | letters));
    }
    return misfit === 0;
  }

  /** False for a name that is not plain ASCII. */
  private cut({ keyBytes: key, keyStart, keyEnd }: KeyRecord): boolean {
    const { classes } = this;
    for (let from = keyStart, uuidEnd = 0; from < keyEnd; ) {
      let to = from;
      let seen = 0;
      for (; to < keyEnd && (classes[key[to]] & SEPARATOR) === 0; to++) seen |= classes[key[to]];
      const isHex = (seen & NOT_HEX) === 0;
      if (isHex && isUuid(key, from, keyEnd)) uuidEnd = from + UUID_LENGTH;
      const isLongHex = isHex && (to - from >= SHORTEST_HEX_OF_LETTERS || to <= uuidEnd);
      const need = isLongHex ? NEEDS_HEX : seen === DIGIT ? NEEDS_DIGIT : FIXED;
      for (; from <= to && from < keyEnd; from++) {
        if (key[from] < FIRST_PRINTABLE || key[from] > LAST_PRINTABLE) return false;
        this.mark(from - keyStart, from < to ? need : FIXED, key[from]);
      }
    }
    return true;
  }

  private mark(position: number, need: number, byte: number): void {
    const cell = this.at + FIRST_WORD + (position >> 2) * PER_WORD;
    const shift = 8 * (position & 3);
    // Of an id's byte only the top bit is fixed, at zero.
    this.cells[cell + FIXED_MASK] |= (need === FIXED ? 0xff : 0x80) << shift;
    this.cells[cell + need] |= (need === FIXED ? byte : 0x80) << shift;
  }
}
