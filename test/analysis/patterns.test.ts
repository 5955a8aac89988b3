import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { foldAlike } from '../../src/analysis/patterns/fold.js';
import { Glob } from '../../src/base/glob.js';
import { analyze, sum, times } from '../support/records.js';

const digest = (seed) => createHash('sha256').update(String(seed)).digest();
const hex = (seed, length = 32) => digest(seed).toString('hex').slice(0, length);
const uuid = (seed) => hex(seed).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
const word = (seed, length = 7) =>
  String.fromCharCode(
    ...digest(seed)
      .subarray(0, length)
      .map((byte) => 97 + (byte % 26)),
  );
const counts = (names, options = {}) =>
  Object.fromEntries(analyze(names, options).patterns.map((row) => [row.pattern, row.keys]));

describe('ids fold', () => {
  it.each([
    ['user:*:profile', (n) => `user:${n}:profile`],
    ['session:*', (n) => `session:${hex(n)}`],
    ['order/*/items', (n) => `order/${uuid(n)}/items`],
    ['cache.page.*', (n) => `cache.page.${n}`],
    ['job_*_state', (n) => `job_${n}_state`],
    ['lock-*', (n) => `lock-${uuid(n)}`],
    ['user*', (n) => `user${n}`],
    ['{user:*}:cart', (n) => `{user:${n}}:cart`],
    ['rate:*', (n) => `rate:10.0.${n >> 4}.${n & 15}`],
    ['stats:*:views', (n) => `stats:${new Date(n * 864e5).toISOString().slice(0, 10)}:views`],
    ['login:*', (n) => `login:${word(n)}@${word(-n)}.com`],
    ['token:*', (n) => `token:${digest(n).toString('base64url')}`],
    ['user:*:cart', (n) => `user:${word(n)}:cart`],
    ['用户:*', (n) => `用户:${n}`],
    ['a\\[*]', (n) => `a[${n}]`],
    ['bin:*', (n) => Buffer.concat([Buffer.from('bin:'), Buffer.from([0xff]), digest(n)])],
  ])('to %s', (pattern, nameOf) => {
    expect(counts(times(300, nameOf))).toEqual({ [pattern]: 300 });
  });
});

it('keeps words that are few apart', () => {
  const names = ['profile', 'cart', 'feed'].flatMap((part) => times(50, (n) => `user:${n}:${part}`));
  expect(counts([...names, 'config:sha256'])).toEqual({
    'user:*:profile': 50,
    'user:*:cart': 50,
    'user:*:feed': 50,
    'config:sha256': 1,
  });
});

it('gives a key to the first --pattern that matches, and finds patterns among the rest', () => {
  const names = [
    ...times(20, (n) => `user:${n}:a`),
    ...times(30, (n) => `user:${n}:b`),
    ...times(9, (n) => `job:${n}`),
  ];
  expect(counts(names, { patterns: ['*:a', 'user:*'] })).toEqual({ '*:a': 20, 'user:*': 30, 'job:*': 9 });
});

it('splits only at --separator', () => {
  const names = times(200, (n) => `img/${word(n)}:${word(-n)}/thumb`);
  expect(counts(names, { separator: '/' })).toEqual({ 'img/*/thumb': 200 });
});

it('finds small families among more unrelated names than it has room for', () => {
  const names = times(60_000, (n) =>
    n % 100 === 0 ? `session:${n}` : n % 100 === 1 ? `user:${word(n)}:cart` : word(n, 10),
  );
  const found = counts(names);
  expect(found).toMatchObject({ 'session:*': 600, 'user:*:cart': 600 });
  expect(Object.keys(found).length).toBeLessThan(10);
});

it('puts what is past its limit in (other), last, and keeps the sum whole', () => {
  const prefix = (n) => [n % 9, (n / 9) % 9, (n / 81) % 9].map((digit) => word(Math.floor(digit))).join(':');
  const { patterns, totals } = analyze(times(729 * 20, (n) => `${prefix(n % 729)}:${n}`));
  expect(patterns).toHaveLength(501);
  expect(patterns.at(-1)).toMatchObject({ pattern: '(other)', keys: 229 * 20 });
  expect(sum(patterns, 'allocated')).toBe(totals.allocated);
});

it('folds both sides of a diff alike', () => {
  const [few, many] = [2, 200].map((count) => analyze(times(count, (n) => `user:${word(n)}:cart`)).patterns);
  expect(few).toHaveLength(2);
  expect(foldAlike(few, many).map((rows) => rows.map((row) => row.pattern))).toEqual([
    ['user:*:cart'],
    ['user:*:cart'],
  ]);
});

it('counts every key once, under a glob that matches it', () => {
  const piece = fc.oneof(
    fc.constantFrom(':', '-', '_', '.', '/', '@', '*', '[', '\\', '{', 'user', 'é', '\n', '42', 'deadbeef01'),
    fc.string({ maxLength: 12 }),
    fc.uint8Array({ maxLength: 3 }),
  );
  const name = fc
    .array(piece, { maxLength: 8 })
    .map((pieces) => Buffer.concat(pieces.map((part) => Buffer.from(part))));
  fc.assert(
    fc.property(fc.array(name, { minLength: 1, maxLength: 200, size: 'max' }), (names) => {
      const { patterns } = analyze(names);
      const globs = patterns.map((row) => new Glob(Buffer.from(row.pattern)));
      expect(sum(patterns, 'keys')).toBe(names.length);
      expect(names.filter((key) => !globs.some((glob) => glob.matches(key)))).toEqual([]);
    }),
    { seed: 1, numRuns: 60 },
  );
});
