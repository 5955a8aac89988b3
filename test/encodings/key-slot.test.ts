import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keySlot, slotOfBytes } from '../../src/encodings/key-slot.js';

test('gives the check value of CRC-16/XMODEM', () => {
  expect(keySlot('123456789')).toBe(0x31c3);
});

test('hashes the first tag alone, unless it is empty or unclosed', () => {
  expect(keySlot('cart:{1042}:{events}')).toBe(keySlot('1042'));
  expect(keySlot('a{{b}}')).toBe(keySlot('{b'));
  expect(keySlot('a{}{b}')).not.toBe(keySlot('b'));
  expect(keySlot('a{b')).not.toBe(keySlot('b'));
});

test('gives bytes the slot of their string, whatever lies around them', () => {
  const text = fc.string({ unit: fc.constantFrom('{', '}', 'a', '\0', '\xff') });
  const agree = fc.property(text, text, text, (before, key, after) => {
    const bytes = Buffer.from(before + key + after, 'latin1');
    expect(slotOfBytes(bytes, before.length, before.length + key.length)).toBe(keySlot(key));
  });
  fc.assert(agree, { seed: 1 });
});
