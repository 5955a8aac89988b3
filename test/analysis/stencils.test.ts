import fc from 'fast-check';
import { expect, it } from 'vitest';
import { alphabetFor } from '../../src/analysis/patterns/alphabet.js';
import { ABSENT } from '../../src/analysis/patterns/outline-index.js';
import { Outliner } from '../../src/analysis/patterns/outliner.js';
import { Stencils } from '../../src/analysis/patterns/stencils.js';
import { record } from '../support/records.js';

const LINE = 7;

function withWords(name) {
  const key = record(Buffer.from(name, 'latin1'));
  key.keyWords = new DataView(Uint8Array.from([...key.keyBytes, 0, 0]).buffer);
  return key;
}

function stencilOf(name, classes) {
  const stencils = new Stencils(classes);
  const find = (key) => stencils.find(key.keyBytes, key.keyWords, key.keyStart, key.keyEnd);
  for (let key = withWords(name), turn = 0; turn < 20 && find(key) === ABSENT; turn++) stencils.offer(key, LINE);
  return (other) => find(withWords(other)) === LINE;
}

it.each([
  ['user:4711:profile', 'user:0090:profile', 'user:47a1:profile'],
  ['session:9f86d081', 'session:DEADbeef', 'session:9f86d08g'],
  [
    'job:123e4567-e89b-12d3-a456-426614174000',
    'job:00000000-face-feed-cafe-0123456789ab',
    'job:123e4567-e89b-12d3-a456_426614174000',
  ],
  ['feed:1', 'feed:2', 'face:2'],
])('the stencil of %s fits %s and not %s', (name, alike, unlike) => {
  const fits = stencilOf(name, alphabetFor(null));
  expect([fits(alike), fits(unlike)]).toEqual([true, false]);
});

it('only fits names that have the same outline', () => {
  const token = fc.constantFrom(
    'user',
    'feed',
    '7',
    '4711',
    '9f86d081',
    'a1b2c3',
    'Zx81Qp0aBc',
    ':',
    ':',
    '-',
    '.',
    '@',
    '{',
    '_',
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...'09afAFgG/:@`\xb0\xe1')), { maxLength: 2 });
  let fitted = 0;
  const agrees = fc.property(
    fc.array(token, { minLength: 1 }),
    edits,
    fc.constantFrom(null, ':'),
    (tokens, changes, separator) => {
      const classes = alphabetFor(separator);
      const name = tokens.join('');
      const other = changes.reduce(
        (text, [at, byte]) =>
          text
            .split('')
            .with(at % text.length, byte)
            .join(''),
        name,
      );
      if (other === name || !stencilOf(name, classes)(other)) return;
      const [before, after] = [name, other].map((text) => {
        const outliner = new Outliner(classes);
        outliner.read(Buffer.from(text, 'latin1'), 0, text.length);
        return Buffer.from(outliner.outline.subarray(0, outliner.length)).toString('latin1');
      });
      expect(after).toBe(before);
      fitted++;
    },
  );
  fc.assert(agrees, { seed: 1, numRuns: 4000 });
  expect(fitted).toBeGreaterThan(20);
});
