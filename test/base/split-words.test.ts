import { expect, it } from 'vitest';
import { splitWords } from '../../src/base/split-words.js';

it.each([
  ['  SET\tkey  value ', ['SET', 'key', 'value']],
  ['', []],
  [`a "" ''`, ['a', '', '']],
  [String.raw`"a\n\x00\xfF\"\q\xz"`, ['a\n\0\xff"qxz']],
  [String.raw`'it\'s \n'`, [String.raw`it's \n`]],
  [`name="two words"`, ['name=two words']],
  [String.raw`back\slash`, [String.raw`back\slash`]],
])('splits %j', (line, words) => {
  expect(splitWords(line)).toEqual(words);
});

it.each([`"open`, `it's`, `"a"b`, String.raw`"ends in \"`])('refuses %j', (line) => {
  expect(splitWords(line)).toBeNull();
});
