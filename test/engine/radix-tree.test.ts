import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RadixTree } from '../../src/engine/tables/radix-tree.js';
import { KeepingMeter } from '../../src/memory/meter.js';
import { RadixCounter, RadixShape, type RadixTrees } from '../../src/memory/radix.js';
import { resolveTarget } from '../../src/target/resolve.js';

const { target } = resolveTarget({ server: 'redis-7.2' });
const key = fc.string({ unit: fc.constantFrom('a', 'b', '\0', '\xff'), maxLength: 7 });
const RUNS = { seed: 1, numRuns: 300 };

function treeOf(keys: string[]) {
  const tree = new RadixTree<string>(target.profile);
  for (const each of keys) tree.add(each, each);
  return tree;
}

function nodeSizes(trees: RadixTrees) {
  const meter = new KeepingMeter(target);
  trees.measureNodes(meter, 'node');
  return meter.allocations.flatMap(({ requested, count }) => Array(count).fill(requested)).sort((a, b) => a - b);
}

describe('the radix tree', () => {
  it('splits a run where two keys part, and joins it again', () => {
    const tree = treeOf(['foobar', 'footer']);
    const characters = () => {
      const found: string[] = [];
      tree.visit((node) => found.push(node.characters));
      return found;
    };
    expect(characters()).toEqual(['foo', 'bt', 'ar', '', 'er', '']);
    tree.delete('footer');
    expect(characters()).toEqual(['foobar', '']);
  });

  it('keeps the block of a root that has lost its last key', () => {
    const tree = treeOf(['0123456789abcdef']);
    tree.delete('0123456789abcdef');
    expect(nodeSizes(tree)).toEqual([32]);
    expect(nodeSizes(treeOf([]))).toEqual([8]);
  });

  it('answers as a sorted list does, through any additions and deletions', () => {
    const property = fc.property(
      fc.array(fc.tuple(fc.boolean(), key), { maxLength: 60, size: 'max' }),
      key,
      (edits, probe) => {
        const tree = treeOf([]);
        const kept = new Set<string>();
        for (const [adds, each] of edits) {
          const victim = adds ? each : (tree.ceiling(each) ?? each);
          expect(adds ? tree.add(each, each) : tree.delete(victim)).toBe(adds !== kept.has(victim));
          if (adds) kept.add(each);
          else kept.delete(victim);
        }
        const sorted = [...kept].sort();
        expect(tree.values()).toEqual(sorted);
        expect([tree.keys, tree.nodes]).toEqual([sorted.length, nodeSizes(tree).length]);
        expect([tree.first(), tree.last()]).toEqual([sorted[0], sorted.at(-1)]);
        expect(tree.get(probe)).toBe(kept.has(probe) ? probe : undefined);
        expect(tree.floor(probe)).toBe(sorted.findLast((each) => each <= probe));
        expect([...tree.from(probe, (each) => each)]).toEqual(sorted.filter((each) => each >= probe));
      },
    );
    fc.assert(property, RUNS);
  });

  it('has the nodes that the counter finds from the sorted keys alone', () => {
    const property = fc.property(fc.uniqueArray(key, { maxLength: 40, size: 'max' }), (keys) => {
      const [counter, shape] = [new RadixCounter(), new RadixShape()];
      counter.begin(shape);
      for (const each of keys.toSorted()) counter.add(Buffer.from(each, 'latin1'), 0, each.length);
      counter.end();
      expect(nodeSizes(shape)).toEqual(nodeSizes(treeOf(keys)));
    });
    fc.assert(property, RUNS);
  });
});
