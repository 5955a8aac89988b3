import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Crc64 } from '../../src/encodings/crc64.js';
import { Folder } from '../../src/encodings/crc64-fold.js';
import { Random } from '../../src/engine/random.js';

const hex = (crc) => crc.digest().reverse().toString('hex');

it('gives the check value of CRC-64/Jones', () => {
  expect(hex(new Crc64().update(Buffer.from('123456789')))).toBe('e9c6d914c4b8d9ca');
});

it('gives the same for long inputs, which are folded, as for the same bytes in short pieces', () => {
  expect(Folder.create()).not.toBeNull();
  const random = new Random(1);
  const bytes = Buffer.from(Uint32Array.from({ length: 200_000 }, () => random.uint32()).buffer);
  const sameInPieces = fc.property(fc.nat(100), fc.integer({ min: 25_000, max: 790_000 }), (start, end) => {
    const pieces = new Crc64();
    for (let at = 0; at < end; at += 1001) pieces.update(bytes, at, Math.min(at + 1001, end));
    expect(hex(new Crc64().update(bytes, 0, start).update(bytes, start, end))).toBe(hex(pieces));
  });
  fc.assert(sameInPieces, { seed: 1, numRuns: 30 });
});
