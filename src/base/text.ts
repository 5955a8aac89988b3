/** Keys and values are bytes. These functions turn them into text that is safe to show. */
import { isUtf8 } from 'node:buffer';

const NAMED_ESCAPES: Readonly<Record<number, string>> = {
  7: '\\a',
  8: '\\b',
  9: '\\t',
  10: '\\n',
  13: '\\r',
  34: '\\"',
  92: '\\\\',
};

/** Control characters, line separators and the marks that reorder text. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}\ufeff]/gu;

/** Escapes every byte outside printable ASCII, as redis-cli does. Adds no quotes. */
export function escapeBytes(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) {
    const printable = byte >= 0x20 && byte < 0x7f;
    text += NAMED_ESCAPES[byte] ?? (printable ? String.fromCharCode(byte) : `\\x${byte.toString(16).padStart(2, '0')}`);
  }
  return text;
}

/** The bytes as UTF-8, or escaped where they are not UTF-8. For data formats: control characters stay. */
export function textOf(bytes: Uint8Array): string {
  return isUtf8(bytes) ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString() : escapeBytes(bytes);
}

/** Escapes whatever in `text` could move a terminal's cursor, change its colours or break a line. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => escapeBytes(Buffer.from(character)));
}

/** The bytes in double quotes, shortened to about `limit` bytes, for a message. */
export function quote(bytes: Uint8Array, limit = 80): string {
  if (bytes.length <= limit) return `"${printable(textOf(bytes))}"`;
  let end = limit;
  while (end > limit - 3 && (bytes[end] & 0xc0) === 0x80) end--;
  return `"${printable(textOf(bytes.subarray(0, end)))}…" (${bytes.length} bytes)`;
}
