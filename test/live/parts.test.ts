import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { liveOptionsOf, withLiveSource } from '../../src/cli/live-options.js';
import { parseAddress, withoutPassword } from '../../src/sources/live/address.js';
import { LARGEST_GENERATION, RecentKeys } from '../../src/sources/live/recent-keys.js';
import { formatResume, parseResume } from '../../src/sources/live/resume.js';
import { Throttle } from '../../src/sources/live/throttle.js';
import { AnswerReader, Refusal } from '../../src/sources/live/wire.js';

describe('an address', () => {
  test.each([
    ['redis://', { endpoint: { host: '127.0.0.1', port: 6379 }, tls: false }],
    ['rediss://app:p%40ss@[::1]:7000/2', { endpoint: { host: '::1', port: 7000 }, password: 'p@ss', db: 2, tls: true }],
    ['redis://:p@s/s#@cache', { endpoint: { host: 'cache', port: 6379 }, username: undefined, password: 'p@s/s#' }],
    ['redis+unix:///run/redis.sock?db=1', { endpoint: { path: '/run/redis.sock' }, db: 1 }],
  ])('%s is understood', (url, address) => {
    expect(parseAddress(url)).toMatchObject(address);
  });

  test("is made of redis-cli's flags and defaults", () => {
    expect(withLiveSource([], { port: 7000 })).toEqual(['redis://127.0.0.1:7000']);
    expect(withLiveSource([], { host: 'cache' })).toEqual(['redis://cache:6379']);
    expect(liveOptionsOf({ cacert: 'ca.pem' }).tls).toMatchObject({ ca: 'ca.pem' });
  });

  test('loses its password, also where it is mistyped', () => {
    expect(withoutPassword('reddis://app:hunter2@cache:1')).toBe('reddis://cache:1');
    expect(() => parseAddress('redis://:hunter2@cache:99999')).toThrow(/^(?!.*hunter2).*port/);
  });
});

test('replies are parsed alike wherever the network cuts them', () => {
  const bytes =
    '+OK\r\n:-2\r\n:9223372036854775807\r\n$-1\r\n-NOPERM no\r\n*2\r\n$4\r\n\r\n\xff*\r\n*2\r\n*0\r\n$0\r\n\r\n';
  const answers = ['OK', -2, '9223372036854775807', null, new Refusal('NOPERM no'), ['\r\n\xff*', [[], '']]];
  const parsedAlike = fc.property(fc.array(fc.nat(bytes.length)), (cuts) => {
    const reader = new AnswerReader();
    const ends = [...cuts.sort((a, b) => a - b), bytes.length];
    for (const [at, end] of ends.entries()) reader.feed(bytes.slice(ends[at - 1] ?? 0, end));
    expect(reader.answers).toEqual(answers);
  });
  fc.assert(parsedAlike, { seed: 1 });
});

test('a name that comes again is noticed, however many came before it', () => {
  const recent = new RecentKeys(Number.MAX_SAFE_INTEGER);
  const names = Array.from({ length: 2.5 * LARGEST_GENERATION }, (_, n) => `user:${n}`);
  expect(names.every((name) => recent.add(name))).toBe(true);
  expect(names.slice(-LARGEST_GENERATION).some((name) => recent.add(name))).toBe(false);
});

test('a cursor resumes only the nodes that it is from', () => {
  const position = { db: 2, cursor: '18446744073709551615' };
  const cursor = formatResume([['3f9a01c2', position]]);
  expect(parseResume(cursor, ['00000000', '3f9a01c2'])).toEqual([null, position]);
  expect(() => parseResume(cursor, ['00000000'])).toThrow('another server');
  expect(() => parseResume('81920', ['3f9a01c2'])).toThrow('--resume takes');
});

describe('the throttle', () => {
  test('pauses for the interval after every thousand keys', () => {
    const throttle = new Throttle({ interval: 0.1 });
    expect([600, 600, 600].map((keys) => throttle.pauseAfter(keys, 0))).toEqual([0, 100, 0]);
  });

  test('holds the rate', () => {
    const throttle = new Throttle({ rate: 500 });
    let now = 0;
    for (let keys = 0; keys < 5000; keys += throttle.pageSize) now += 3 + throttle.pauseAfter(throttle.pageSize, now);
    expect(now / 1000).toBeCloseTo(10, 1);
  });

  test('backs off while latency is up, and no longer', () => {
    const throttle = new Throttle({});
    const pauseAt = (latency) => {
      for (let pages = 0; pages < 20; pages++) throttle.observe(latency);
      return throttle.pauseAfter(1000, 0);
    };
    expect([pauseAt(1), pauseAt(50) > 100, pauseAt(1)]).toEqual([0, true, 0]);
  });
});
