import { expect, it } from 'vitest';
import { printable, quote, textOf } from '../../src/base/text.js';

it('keeps UTF-8 and escapes other bytes as redis-cli does', () => {
  expect(textOf(Buffer.from('用户:42'))).toBe('用户:42');
  expect(textOf(Buffer.from([0xac, 0xed, 0, 10, 0x6b, 0x22]))).toBe('\\xac\\xed\\x00\\nk\\"');
});

it('defuses escape codes and reordering marks', () => {
  expect(printable('\x1b[31mred\r\n\u202e')).toBe('\\x1b[31mred\\r\\n\\xe2\\x80\\xae');
});

it('shortens a long key at a character boundary', () => {
  expect(quote(Buffer.from('用户用户'), 7)).toBe('"用户…" (12 bytes)');
});
