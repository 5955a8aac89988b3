import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Listpack } from '../../src/encodings/listpack.js';
import { NONE } from '../../src/encodings/pack.js';
import { loadPack, newPack } from '../../src/encodings/packs.js';
import { Ziplist } from '../../src/encodings/ziplist.js';
import { REDIS_3_0 } from '../../src/target/profiles/redis-3.0.js';
import { REDIS_6_2 } from '../../src/target/profiles/redis-6.2.js';
import { REDIS_7_2 } from '../../src/target/profiles/redis-7.2.js';
import { REDIS_8_8 } from '../../src/target/profiles/redis-8.8.js';

function packOf(profile, values) {
  const pack = newPack(profile);
  for (const value of values) pack.append(value);
  return pack;
}

const element = fc.oneof(
  fc.constantFrom('', '-0', '007', '-', '9223372036854775808', '-9223372036854775808', '9007199254740993'),
  fc
    .tuple(fc.integer({ min: 0, max: 63 }), fc.constantFrom(-1n, 0n), fc.constantFrom(-1n, 1n))
    .map(([bits, step, sign]) => String(sign * 2n ** BigInt(bits) + step)),
  fc
    .constantFrom(1, 63, 64, 126, 248, 249, 250, 251, 254, 4095, 4096, 16378, 16384)
    .map((length) => '\xff'.repeat(length)),
);

describe.each([REDIS_3_0, REDIS_6_2, REDIS_7_2, REDIS_8_8])('a pack of $name', (profile) => {
  it('behaves like an array and stays well-formed under any edits', () => {
    const edit = fc.tuple(fc.constantFrom('insert', 'insert', 'replace', 'remove', 'concat'), fc.nat(), element);
    const property = fc.property(fc.array(edit, { maxLength: 40, size: 'max' }), (edits) => {
      const pack = newPack(profile);
      const model = [];
      for (const [kind, place, value] of edits) {
        const index = place % (model.length + 1);
        if (kind === 'concat') {
          pack.concat(packOf(profile, [value, value]));
          model.push(value, value);
        } else if (kind === 'insert' || index === model.length) {
          pack.insert(index === model.length ? pack.end : pack.seek(index), value);
          model.splice(index, 0, value);
        } else if (kind === 'replace') {
          pack.replace(pack.seek(index), value);
          model[index] = value;
        } else {
          pack.remove(pack.seek(index), 1 + (place % 3));
          model.splice(index, 1 + (place % 3));
        }
        expect(pack.find(value)).toBe(model.includes(value) ? pack.seek(model.indexOf(value)) : NONE);
      }
      expect(loadPack(pack.bytes(), pack.kind, profile).values()).toEqual(model);
      expect(pack.longest()).toBe(Math.max(0, ...model.map((value) => value.length)));
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });

  it('keeps its bytes while many other packs are in use', () => {
    const packs = Array.from({ length: 600 }, (_, i) => packOf(profile, [`a${i}`]));
    for (const [i, pack] of packs.entries()) pack.append(i);
    expect(packs.map((pack) => pack.values())).toEqual(packs.map((_, i) => [`a${i}`, String(i)]));
  });

  it('refuses bytes that are cut off or miscounted', () => {
    const pack = packOf(profile, ['one', '2', 'three']);
    const bytes = Buffer.from(pack.bytes());
    for (let length = 0; length < bytes.length; length++)
      expect(loadPack(bytes.subarray(0, length), pack.kind, profile)).toBeNull();
    bytes[pack.headerSize - 2]++;
    expect(loadPack(bytes, pack.kind, profile)).toBeNull();
  });
});

describe('ziplist', () => {
  it('lays out small integers and strings', () => {
    expect(packOf(REDIS_6_2, ['2', '5', 'ab']).bytes().toString('hex')).toBe('130000000e000000030000f302f602026162ff');
  });

  it('cascades when a long entry goes before entries of 253 bytes, and does not cascade back', () => {
    const pack = packOf(REDIS_6_2, Array(20).fill('x'.repeat(250)));
    const before = pack.size;
    pack.prepend('y'.repeat(300));
    expect([pack.size - before, pack.cascaded]).toEqual([303 + 20 * 4, 19]);
    pack.remove(pack.first());
    expect(pack.size - before).toBe(19 * 4);
    expect(Ziplist.from(pack.bytes(), REDIS_6_2).count).toBe(20);
  });
});

describe('listpack', () => {
  it('lays out small integers and strings', () => {
    expect(packOf(REDIS_7_2, ['2', '-1', 'ab']).bytes().toString('hex')).toBe('1000000003000201dfff0282616203ff');
  });

  it('spends one byte less on an entry of 16,383 bytes since Redis 8.8', () => {
    expect([REDIS_7_2, REDIS_8_8].map((profile) => packOf(profile, ['x'.repeat(16378)]).size)).toEqual([16393, 16392]);
  });

  it('keeps reserved room until it shrinks', () => {
    const pack = new Listpack(REDIS_7_2, 100);
    pack.append('a');
    expect(pack.requested).toBe(100);
    pack.remove(pack.first());
    expect(pack.requested).toBe(7);
  });
});
