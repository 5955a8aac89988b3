import { describe, expect, it } from 'vitest';
import { walkZipmap } from '../../src/encodings/zipmap.js';

function read(text) {
  const bytes = Buffer.from(text, 'latin1');
  const strings = [];
  return walkZipmap(bytes, 0, bytes.length, (from, to) => strings.push(bytes.toString('latin1', from, to))) ?? strings;
}

describe('zipmap', () => {
  it('gives fields and values, and skips unused bytes', () => {
    expect(read('\x02\x01a\x02\x01bc?\x00\x01\x00d\xff')).toEqual(['a', 'bc', '', 'd']);
  });

  it('reads five-byte lengths, and counts pairs where the header does not', () => {
    const long = 'x'.repeat(300);
    expect(read(`\xfe\x01a\xfe\x2c\x01\x00\x00\x00${long}\xff`)).toEqual(['a', long]);
  });

  it.each([
    ['', /end marker/],
    ['\x01\x01a\x01\x00b', /end marker/],
    ['\x01\x01a\x09\x00b\xff', /string 1 .* past its end/],
    ['\x01\x01a\xfe\x01\xff', /string 1 .* past its end/],
    ['\x01\x01a\xff', /no value/],
    ['\x01\x01a\x01\x00b\xff\xff', /1 bytes before its end/],
    ['\x02\x01a\x01\x00b\xff', /claims 2 pairs and holds 1/],
  ])('names what is wrong with %j', (text, fault) => {
    expect(read(text)).toMatch(fault);
  });
});
