import { expect, it } from 'vitest';
import { Glob } from '../../src/base/glob.js';

const matches = (pattern, name) => new Glob(Buffer.from(pattern)).matches(Buffer.from(name));

it.each([
  ['h?llo', 'hallo', 'hllo'],
  ['h*llo', 'hllo', 'hello!'],
  ['h[ae]llo', 'hello', 'hillo'],
  ['h[^e]llo', 'hallo', 'hello'],
  ['[z-a]', 'm', 'M'],
  ['a\\*', 'a*', 'ab'],
  ['*:*:x', 'a:b:c:x', 'a:x'],
  ['??', 'é', 'e'],
  ['', '', 'a'],
])('%s matches %j and not %j', (pattern, yes, no) => {
  expect([matches(pattern, yes), matches(pattern, no)]).toEqual([true, false]);
});

it('ends on a pattern that makes a backtracking matcher hang', () => {
  expect(matches(`${'a*'.repeat(60)}b`, 'a'.repeat(10_000))).toBe(false);
});
