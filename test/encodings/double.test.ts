import { describe, expect, it } from 'vitest';
import { formatDouble, parseDouble, strtod } from '../../src/encodings/double.js';

describe('formatDouble', () => {
  // What C's printf and the Grisu2 of Redis 7.2 print.
  it.each([
    [0.1, '0.10000000000000001', '0.1'],
    [-1.5, '-1.5', '-1.5'],
    [-0, '-0', '-0'],
    [1e17, '1e+17', '100000000000000000'],
    [1e21, '1e+21', '1e+21'],
    [1e-7, '9.9999999999999995e-08', '1e-7'],
    [1700000000.123, '1700000000.1229999', '1700000000.123'],
    [94.689349, '94.689349000000007', '94.68934900000001'],
    [680.07423, '680.07422999999994', '680.0742299999999'],
    [5e-324, '4.9406564584124654e-324', '5e-324'],
    [-Infinity, '-inf', '-inf'],
  ])('writes %d', (value, printf, grisu) => {
    expect([formatDouble(value, 'printf'), formatDouble(value, 'grisu')]).toEqual([printf, grisu]);
  });

  it('rounds a tie to the even digit', () => {
    expect(formatDouble(1700000000 + 1 / 256, 'printf')).toBe('1700000000.0039062');
    expect(formatDouble(1700000000 + 3 / 256, 'printf')).toBe('1700000000.0117188');
  });

  it('writes whole numbers in full up to 2^62', () => {
    expect(formatDouble(2 ** 62, 'printf-long')).toBe('4611686018427387904');
    expect(formatDouble(2 ** 63, 'printf-long')).toBe('9.2233720368547758e+18');
  });
});

describe('reading doubles', () => {
  it('takes what strtod takes', () => {
    const texts = ['1.', '.5', '+1e3', '-0', '0x10', '0x1.8p1', 'INF', '-infinity', '0e999', '5e-324'];
    expect(texts.map(parseDouble)).toEqual([1, 0.5, 1000, -0, 16, 3, Infinity, -Infinity, 0, 5e-324]);
  });

  it.each(['', ' 1', '1 ', 'nan', '1e', '.', '0x', '0b1', '1e999', '1e-999', '1\0'])('refuses the score %j', (text) => {
    expect(parseDouble(text)).toBeNaN();
  });

  it('is more lenient with the ends of a range', () => {
    expect(['', ' 1', '1e999', '1 '].map(strtod)).toEqual([0, 1, Infinity, NaN]);
  });
});
