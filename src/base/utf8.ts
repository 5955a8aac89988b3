/** Checks UTF-8 in place. Node's own check needs a view of the bytes, which is an object for every key. */

/** The length of the well-formed character of two to four bytes at `at`, or 0 if there is none. */
function wideCharacterAt(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  const length = lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 0;
  if (length === 0 || at + length > end) return 0;
  // The second byte's range rules out overlong forms, surrogates and whatever is past U+10FFFF.
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (bytes[at + 1] < lowest || bytes[at + 1] > highest) return 0;
  for (let next = at + 2; next < at + length; next++) if ((bytes[next] & 0xc0) !== 0x80) return 0;
  return length;
}

export function isUtf8Between(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; ) {
    const length = bytes[at] < 0x80 ? 1 : wideCharacterAt(bytes, at, end);
    if (length === 0) return false;
    at += length;
  }
  return true;
}
