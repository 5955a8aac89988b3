/**
 * The first step of finding patterns: replaces whatever in one key looks like an id. That is numbers, dates, addresses,
 * hex, UUIDs, base64, e-mail addresses and binary data. It runs for every key, so it works on bytes and allocates nothing.
 */
import { isUtf8Between } from '../../base/utf8.js';
import { CONTROL, DIGIT, LOWER, NOT_ASCII, NOT_HEX, SEPARATOR, STRONG, UPPER, WEAK, WILDCARD } from './alphabet.js';

/** The rest of a longer key, or of one with a longer outline, becomes one wildcard. */
const LONGEST_KEY_READ = 2048;
const LONGEST_OUTLINE = 160;
const LONGEST_WORD = 48;
const SHORTEST_WORD = 3;
/** Hex with a digit in it; hex of letters alone, since shorter words such as `feed` and `facade` are common. */
const SHORTEST_HEX = 6;
export const SHORTEST_HEX_OF_LETTERS = 8;
/** `user4711` is `user*` at once. `sha256` and `shard7` stay until their siblings are known. */
const SHORTEST_SERIAL = 4;
/** `2fa` and `15min` are words. */
const LONGEST_QUANTITY = { digits: 3, letters: 3 };
/** A token is random if it changes between digits and letters this often, or is long and has many capitals. */
const RANDOM = { length: 8, changes: 3, longLength: 16, longChanges: 2 };
export const UUID_LENGTH = 36;
const UUID_DASHES = [8, 13, 18, 23];
/** Java's serializer puts this, and a two-byte length, in front of a string. Spring's client does so by default. */
const JAVA_STRING = Buffer.from('aced000574', 'hex');
const [JAVA_MAGIC] = JAVA_STRING;
const JAVA_HEADER_LENGTH = JAVA_STRING.length + 2;

const [AT, DASH, DOT, EQUALS, PLUS, SLASH, UNDERSCORE, ZULU] = Buffer.from('@-.=+/_Z');
const LETTER = LOWER | UPPER;

const joinsBase64 = (byte: number): boolean => byte === DASH || byte === UNDERSCORE || byte === PLUS || byte === SLASH;
const joinsAddress = (byte: number): boolean => byte === DOT || byte === DASH || byte === UNDERSCORE || byte === PLUS;

export class Outliner {
  /** Has room for any token, which is copied in before it is known to be an id. */
  readonly outline = new Uint8Array(LONGEST_OUTLINE + LONGEST_KEY_READ + Int32Array.BYTES_PER_ELEMENT);
  length = 0;

  constructor(private readonly classes: Uint8Array) {}

  /** Fills `outline` and `length`. */
  read(key: Uint8Array, start: number, keyEnd: number): void {
    const { classes, outline } = this;
    const end = Math.min(keyEnd, start + LONGEST_KEY_READ);
    let out = 0;
    let at = start;
    if (at < end && key[at] === JAVA_MAGIC && isJavaString(key, at, end)) {
      outline[out++] = WILDCARD;
      at += JAVA_HEADER_LENGTH;
    }
    while (at < end && out < LONGEST_OUTLINE) {
      const from = at;
      const shift = out - at;
      let seen = 0;
      let kind = STRONG;
      for (; at < end; at++) {
        const byte = key[at];
        const own = classes[byte];
        outline[at + shift] = byte;
        if ((own & SEPARATOR) !== 0) {
          kind = own;
          break;
        }
        seen |= own;
      }
      const length = at - from;
      const isId = seen === DIGIT || ((seen & (DIGIT | NOT_HEX)) === DIGIT && length >= SHORTEST_HEX);
      if (isId && kind === STRONG) {
        if (out > 0 && classes[outline[out - 1]] === STRONG) outline[out++] = WILDCARD;
        else out = this.wildcardAt(out);
      } else if (seen === (LOWER | NOT_HEX) && length <= LONGEST_WORD) out += length;
      else if (length > 0 || (kind & CONTROL) !== 0 || key[at] === AT) {
        this.length = out;
        at = length === 0 ? this.readMark(key, at, end) : this.readToken(key, from, at, end, seen);
        out = this.length;
        continue;
      }
      if (at < end && (kind & CONTROL) === 0 && key[at] !== AT) outline[out++] = key[at++];
    }
    this.length = at < keyEnd ? this.wildcardAt(out) : out;
  }

  /** Appends a wildcard and returns the new length. It takes in a minus sign, and joins `*-*` into one. */
  private wildcardAt(length: number): number {
    const { classes, outline } = this;
    let before = length;
    while (before > 0 && (classes[outline[before - 1]] & WEAK) !== 0) before--;
    if (before > 0 && outline[before - 1] === WILDCARD) return before;
    const signed = length > before && outline[length - 1] === DASH && !this.isInToken(outline, length - 2, length);
    const at = signed ? length - 1 : length;
    outline[at] = WILDCARD;
    return at + 1;
  }

  private isInToken(bytes: Uint8Array, at: number, end: number): boolean {
    return at >= 0 && at < end && (this.classes[bytes[at]] & SEPARATOR) === 0;
  }

  /** Ends the outline with a wildcard for all up to `next`, and returns `next`. */
  private skipTo(next: number): number {
    this.length = this.wildcardAt(this.length);
    return next;
  }

  private copy(key: Uint8Array, from: number, to: number): number {
    for (let at = from; at < to; at++) this.outline[this.length++] = key[at];
    return to;
  }

  /** An `@` or a control byte. Like the other `read…` methods, returns where reading goes on. */
  private readMark(key: Uint8Array, at: number, end: number): number {
    const { classes, outline } = this;
    const afterToken = this.isInToken(outline, this.length - 1, this.length);
    if ((classes[key[at]] & CONTROL) !== 0) {
      return afterToken && this.isInToken(key, at + 1, end) ? this.copy(key, at, at + 1) : this.readBinary(end);
    }
    let next = at + 1;
    let dots = 0;
    for (; this.isInToken(key, next, end) || (next < end && (key[next] === DOT || key[next] === DASH)); next++) {
      if (key[next] === DOT) dots++;
    }
    if (dots === 0 || !afterToken || classes[AT] === STRONG) return this.copy(key, at, at + 1);
    let local = this.length;
    while (this.isInToken(outline, local - 1, local) || (local > 0 && joinsAddress(outline[local - 1]))) local--;
    // In `login_ann.lee@example.com` nothing shows where the address starts. Its siblings will.
    if (local > 0 || !this.outlineHas(UNDERSCORE)) this.length = local;
    else this.copy(key, at, at + 1);
    return this.skipTo(next);
  }

  private outlineHas(byte: number): boolean {
    for (let at = 0; at < this.length; at++) if (this.outline[at] === byte) return true;
    return false;
  }

  /** Binary data may hold anything, so only what is up to the last word, or else the first field, is kept. */
  private readBinary(end: number): number {
    const { classes, outline } = this;
    let keep = 0;
    let letters = 0;
    for (let at = 0; at < this.length; at++) {
      const kind = classes[outline[at]];
      const afterWord = letters >= SHORTEST_WORD && (kind & CONTROL) === 0;
      if (afterWord ? (kind & SEPARATOR) !== 0 : keep === 0 && kind === STRONG) keep = at + 1;
      letters = (kind & LOWER) !== 0 ? letters + 1 : 0;
    }
    this.length = keep === 0 && letters === this.length ? letters : keep;
    return this.skipTo(end);
  }

  private readToken(key: Uint8Array, from: number, to: number, end: number, seen: number): number {
    const length = to - from;
    if ((seen & NOT_ASCII) !== 0) {
      if (!isUtf8Between(key, from, to)) return this.readBinary(end);
      return length > LONGEST_WORD ? this.skipTo(to) : this.copy(key, from, to);
    }
    if ((seen & NOT_HEX) === 0) {
      if (length === UUID_DASHES[0] && isUuid(key, from, end)) return this.skipTo(from + UUID_LENGTH);
      const shortest = seen === DIGIT ? 1 : (seen & DIGIT) !== 0 ? SHORTEST_HEX : SHORTEST_HEX_OF_LETTERS;
      if (length >= shortest) return this.skipTo(to);
    }
    const { classes } = this;
    let changes = 0;
    let lastChange = from;
    let capitals = 0;
    for (let at = from; at < to; at++) {
      if ((classes[key[at]] & UPPER) !== 0) capitals++;
      if (at > from && ((classes[key[at]] ^ classes[key[at - 1]]) & DIGIT) !== 0) {
        changes++;
        lastChange = at;
      }
    }
    const mixedCase = (seen & LETTER) === LETTER;
    const random =
      length >= RANDOM.longLength
        ? changes >= RANDOM.longChanges || (mixedCase && 3 * capitals >= length) || length > LONGEST_WORD
        : length >= RANDOM.length && changes >= RANDOM.changes;
    if (random) return mixedCase ? this.readBase64(key, to, end) : this.skipTo(to);
    if (classes[key[from]] === DIGIT) {
      const short = lastChange - from <= LONGEST_QUANTITY.digits && to - lastChange <= LONGEST_QUANTITY.letters;
      return changes === 1 && short && key[to - 1] !== ZULU ? this.copy(key, from, to) : this.skipTo(to);
    }
    if (changes !== 1 || to - lastChange < SHORTEST_SERIAL) return this.copy(key, from, to);
    this.copy(key, from, lastChange);
    return this.skipTo(to);
  }

  /** Base64 has separators in its alphabet. The pieces on either side belong to it, up to the first that is a word. */
  private readBase64(key: Uint8Array, to: number, end: number): number {
    const { outline } = this;
    while (
      this.length > 0 &&
      joinsBase64(outline[this.length - 1]) &&
      this.classes[outline[this.length - 1]] === WEAK
    ) {
      let piece = this.length - 1;
      while (this.isInToken(outline, piece - 1, piece)) piece--;
      if (this.isWord(outline, piece, this.length - 1)) break;
      this.length = piece;
    }
    let at = to;
    while (at < end && this.classes[key[at]] === WEAK && (joinsBase64(key[at]) || key[at] === EQUALS)) {
      let piece = at + 1;
      while (this.isInToken(key, piece, end)) piece++;
      if (this.isWord(key, at + 1, piece)) break;
      at = piece;
    }
    return this.skipTo(at);
  }

  /** Letters of one case, but for the first. */
  private isWord(bytes: Uint8Array, from: number, to: number): boolean {
    if (to - from < SHORTEST_WORD || (this.classes[bytes[from]] & LETTER) === 0) return false;
    let seen = 0;
    for (let at = from + 1; at < to; at++) seen |= this.classes[bytes[at]] & ~NOT_HEX;
    return seen === LOWER || seen === UPPER;
  }
}

export function isUuid(key: Uint8Array, from: number, end: number): boolean {
  if (from + UUID_LENGTH > end) return false;
  for (let dash = 0; dash < UUID_DASHES.length; dash++) if (key[from + UUID_DASHES[dash]] !== DASH) return false;
  return true;
}

function isJavaString(key: Uint8Array, from: number, end: number): boolean {
  if (from + JAVA_HEADER_LENGTH > end) return false;
  for (let at = 0; at < JAVA_STRING.length; at++) if (key[from + at] !== JAVA_STRING[at]) return false;
  return true;
}
