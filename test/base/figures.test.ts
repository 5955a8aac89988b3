import { expect, it } from 'vitest';
import { formatBytes, formatCount, formatDate, formatDuration, formatPercent } from '../../src/base/figures.js';

it('writes sizes with three digits, and steps up where rounding would reach 1024', () => {
  const sizes = [0, 1023, 1024, 10_235, 2 ** 20 - 1, -1536, 2 ** 40].map(formatBytes);
  expect(sizes).toEqual(['0 B', '1023 B', '1.00 KiB', '10.0 KiB', '1.00 MiB', '-1.50 KiB', '1.00 TiB']);
});

it('never shows some as none, nor nearly all as all', () => {
  const shares = [0, 1, 123_000, 999_999, 1e6].map((part) => formatPercent(part, 1e6));
  expect(shares).toEqual(['0%', '<0.1%', '12.3%', '>99.9%', '100%']);
});

it('writes counts, durations and dates', () => {
  expect(formatCount(1234567)).toBe('1,234,567');
  expect([45, 720, 12_600].map(formatDuration)).toEqual(['45 s', '12 min', '3.5 h']);
  expect(formatDate(Date.UTC(2026, 0, 31, 9, 30))).toBe('2026-01-31 09:30 UTC');
  expect(formatDate(2 ** 53)).toBe('9007199254740992 ms after 1970');
});
