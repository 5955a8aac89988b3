/**
 * How the bytes of a key are told apart. A key is tokens between separators. Its outline is the key with each id
 * replaced by one WILDCARD byte, and a pattern is an outline written as a glob.
 *
 *     key       user:4711:avatar[2]
 *     outline   user:␦:avatar[␦]        bytes, or a latin1 string of them
 *     pattern   user:*:avatar\[*]
 */

/** No UTF-8 text holds this byte, and whatever is not UTF-8 becomes a wildcard itself. */
export const WILDCARD = 0xff;
export const WILD = String.fromCharCode(WILDCARD);

export const DIGIT = 1;
export const LOWER = 2;
export const UPPER = 4;
export const NOT_HEX = 8;
export const NOT_ASCII = 16;
/** Punctuation that also occurs inside names and ids, such as `-`, `_` and `.`. */
export const WEAK = 32;
/** Punctuation that ends a field. */
export const STRONG = 64;
export const CONTROL = 128;
export const SEPARATOR = WEAK | STRONG;

const STRONG_SEPARATORS = ':|{}';

function classOf(character: string, separator: string | null): number {
  if ((separator ?? STRONG_SEPARATORS).includes(character)) return STRONG;
  const hex = /[a-f]/i.test(character) ? 0 : NOT_HEX;
  if (/\d/.test(character)) return DIGIT;
  if (/[a-z]/.test(character)) return LOWER | hex;
  if (/[A-Z]/.test(character)) return UPPER | hex;
  if (separator !== null) return NOT_HEX;
  return /\p{Cc}/u.test(character) ? WEAK | CONTROL : WEAK;
}

/** The class of each byte. With a `separator`, only its characters separate. */
export function alphabetFor(separator: string | null): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) =>
    byte < 0x80 ? classOf(String.fromCharCode(byte), separator) : NOT_ASCII | NOT_HEX,
  );
}

export function patternOf(outline: string): string {
  const escaped = outline.replace(/[*?[\\]/g, '\\$&').replaceAll(WILD, '*');
  return Buffer.from(escaped, 'latin1').toString();
}

export function outlineOf(pattern: string): string {
  return Buffer.from(pattern)
    .toString('latin1')
    .replace(/\\(.)|\*/gs, (_, escaped) => escaped ?? WILD);
}
