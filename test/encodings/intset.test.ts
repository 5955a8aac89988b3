import { describe, expect, it } from 'vitest';
import { Intset, intsetFault, intsetHeaderFault } from '../../src/encodings/intset.js';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const faultOf = (text) => intsetFault(hex(text), 0, hex(text).length);

function intsetOf(...members) {
  const intset = new Intset();
  for (const member of members) intset.add(member);
  return intset;
}

describe('intset', () => {
  it('keeps its members sorted and distinct', () => {
    const intset = intsetOf(3, -2, 1);
    expect(intset.add(1)).toBe(false);
    expect(intset.toBytes()).toEqual(hex('02000000 03000000 feff 0100 0300'));
  });

  it.each([
    [32767, 2],
    [-32768, 2],
    [32768, 4],
    [-32769, 4],
    [-2147483648, 4],
    [2147483648, 8],
    [-(2n ** 63n), 8],
  ])('stores %s in %i bytes', (member, width) => {
    const loaded = Intset.from(intsetOf(0, member).toBytes());
    expect([loaded.width, loaded.has(member), loaded.has(1)]).toEqual([width, true, false]);
  });

  it('stays wide once the wide member is gone', () => {
    const intset = intsetOf(1, 70000);
    expect([intset.delete(70000), intset.delete(70000)]).toEqual([true, false]);
    expect(intset.toBytes()).toEqual(hex('04000000 01000000 01000000'));
  });

  it('tells apart neighbours that no double can', () => {
    const loaded = Intset.from(intsetOf(2n ** 53n + 1n, 2n ** 53n, 2 ** 53 - 1).toBytes());
    expect([loaded.at(0), loaded.at(1), loaded.at(2)]).toEqual([2 ** 53 - 1, 2n ** 53n, 2n ** 53n + 1n]);
  });

  it('names what is wrong with damaged bytes', () => {
    expect(faultOf('02000000 02000000 0100 0200')).toBeNull();
    expect(faultOf('02000000 02')).toMatch(/shorter than its header/);
    expect(faultOf('03000000 01000000 010000')).toMatch(/members of 3 bytes/);
    expect(faultOf('02000000 ffffffff 0100')).toMatch(/claims 4294967295 members/);
    expect(faultOf('02000000 02000000 0100 0100')).toMatch(/out of order at member 1/);
    expect(intsetHeaderFault(hex('ff 02000000 01000000 0100 ff'), 1, 11)).toBeNull();
  });
});
