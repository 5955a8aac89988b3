import { expect, it } from 'vitest';
import { parseDuration, parseSize } from '../../src/analysis/quantities.js';

it.each([
  ['512', 512],
  ['1k', 1000],
  ['1kb', 1024],
  [' 1.5 GiB ', 1.5 * 2 ** 30],
  ['1,000,000', 1e6],
  ['10 bytes', 10],
])('reads the size %s', (text, bytes) => expect(parseSize(text, '--min-size')).toBe(bytes));

it.each(['', '-1', '1,5mb', '10 parsecs'])('refuses the size "%s"', (text) => {
  expect(() => parseSize(text, '--min-size')).toThrow(/^--min-size: .* is not a size/);
});

it.each([
  ['90', 90],
  ['1h30m', 5400],
  ['2 days', 172_800],
  ['500ms', 0.5],
])('reads the duration %s', (text, seconds) => {
  expect(parseDuration(text, '--ttl')).toBe(seconds);
});

it.each(['', 'soon', '1h30x'])('refuses the duration "%s"', (text) => {
  expect(() => parseDuration(text, '--ttl')).toThrow(/is not a duration/);
});
