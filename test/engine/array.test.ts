import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { ArrayValue } from '../../src/engine/array/array-value.js';
import { startEngine } from '../support/engine.js';

function start() {
  const started = startEngine('redis-8.8');
  const array = () => started.session.db.lookup('a') as ArrayValue;
  const forms = () =>
    array()
      .slices.values()
      .map(({ dense, slots }) => `${dense ? 'dense' : 'sparse'} ${slots}`);
  return { ...started, array, forms };
}

describe('an array', () => {
  it('turns a slice dense above array-sparse-kmax, and sparse again at array-sparse-kmin', () => {
    const { run, forms } = start();
    for (let i = 0; i < 10; i++) run('ARSET', 'a', 10 * i, 'x');
    expect(forms()).toEqual(['sparse 10']);
    run('ARSET a 100 x');
    expect(forms()).toEqual(['dense 128']);
    expect(run('ARDELRANGE a 100 50')).toBe(6);
    expect(forms()).toEqual(['sparse 5']);
  });

  it('pays for a block of pointers once an index is far out', () => {
    const { run, array } = start();
    run('ARSET a 0 x');
    const near = run('MEMORY USAGE a') as number;
    run('ARSET a 18446744073709551614 y');
    expect(array().directory.blocks?.size).toBe(2);
    expect(run('MEMORY USAGE a')).toBeGreaterThan(near + 2 * 16384);
    expect(run('ARLEN a')).toBe('18446744073709551615');
    expect(run('ARSET a 18446744073709551614 y z')).toBe('ERR array index overflow');
  });

  it('keeps the newest elements when a ring is resized', () => {
    const { run } = start();
    expect(run('ARRING a 4 1 2 3 4 5 6')).toBe(1n);
    run('ARRING a 3 7');
    expect(run('ARLASTITEMS a 9')).toEqual(['5', '6', '7']);
  });

  it('searches and sums its elements', () => {
    const { run } = start();
    run('ARSET a 0 0.1 0.2 Apple 7 1e3');
    expect(run('AROP a 0 9 SUM')).toBe('1007.3');
    expect(run('AROP a 3 4 XOR')).toBe(1007n);
    expect(run('ARGREP a + - GLOB a* EXACT 7 NOCASE')).toEqual([3n, 2n]);
  });

  it('holds what a map would, and goes with its last element', () => {
    const index = fc.oneof(fc.nat(40), fc.nat(20_000), fc.nat(2 ** 30));
    const edits = fc.array(fc.tuple(index, fc.oneof(index, fc.array(fc.string(), { minLength: 1, maxLength: 14 }))));
    const property = fc.property(edits, (steps) => {
      const { run } = start();
      const model = new Map<number, string>();
      for (const [first, rest] of steps) {
        run(...(Array.isArray(rest) ? ['ARSET', 'a', first, ...rest] : ['ARDELRANGE', 'a', first, rest]));
        if (Array.isArray(rest)) for (const [i, element] of rest.entries()) model.set(first + i, element);
        else for (const at of model.keys()) if ((at - first) * (at - rest) <= 0) model.delete(at);
      }
      const descending = [...model].sort(([a], [b]) => b - a).map(([at, element]) => [BigInt(at), element]);
      expect(run('ARSCAN', 'a', 2 ** 31, 0)).toEqual(descending);
      expect(run('EXISTS a')).toBe(Math.sign(model.size));
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});
