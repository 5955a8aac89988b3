/**
 * The nodes of a radix tree (`rax`), and how many of each size a set of keys makes.
 *
 *     | header, 4 bytes | characters | padding to 8 | child pointers | value pointer, if a key ends here |
 *
 * A branch has one character for each child. A run has any number of characters and one child. A leaf has neither.
 */

import type { Meter } from './meter.js';
import { POINTER_BYTES } from './string.js';
import { Tally } from './tally.js';

const NODE_HEADER = 4;

export function radixNodeBytes(characters: number, children: number, holdsValue: boolean): number {
  return (
    Math.ceil((NODE_HEADER + characters) / POINTER_BYTES) * POINTER_BYTES +
    (children + Number(holdsValue)) * POINTER_BYTES
  );
}

/** One or more radix trees, live or merely counted. */
export interface RadixTrees {
  readonly trees: number;
  readonly keys: number;
  readonly nodes: number;
  /** Lists the nodes under `name`. */
  measureNodes(meter: Meter, name: string): void;
}

/** The node sizes of any number of trees. */
export class RadixShape implements RadixTrees {
  trees = 0;
  keys = 0;
  nodes = 0;
  private readonly sizes = new Tally();

  clear(): void {
    this.trees = this.keys = this.nodes = 0;
    this.sizes.clear();
  }

  addNode(bytes: number): void {
    this.nodes++;
    this.sizes.add(bytes, 1);
  }

  /** Adds the nodes of `other` as if it had `factor` times as many keys. */
  addScaled(other: RadixShape, factor: number): void {
    this.trees += other.trees;
    this.keys += Math.round(other.keys * factor);
    this.nodes += other.nodes * factor;
    for (const [bytes, count] of other.sizes) this.sizes.add(bytes, count * factor);
  }

  measureNodes(meter: Meter, name: string): void {
    for (const [bytes, count] of this.sizes) meter.allocate(name, bytes, 0, 0, count);
  }
}

/** A place where keys part or one ends, whose children are not all known yet. */
interface Fork {
  depth: number;
  isKey: boolean;
  children: number;
  /** The characters on the way to the first child. They make a run of their own only if a second child comes. */
  firstEdge: number;
}

/**
 * Counts the nodes of a tree from its keys in ascending order, without building it. The nodes of a tree that keys
 * were only added to do not depend on the order in which they came, so this is what a load makes.
 */
export class RadixCounter {
  /** False once a key has come out of order, after which the counts are only near. */
  ordered = true;
  private shape = new RadixShape();
  private holdsValues = true;
  private path: Fork[] = [];
  private previous = new Uint8Array(0);
  private previousLength = -1;

  /** Starts a tree, whose nodes go to `shape`. */
  begin(shape: RadixShape, holdsValues = true): void {
    shape.trees++;
    this.shape = shape;
    this.holdsValues = holdsValues;
    this.ordered = true;
    this.path = [{ depth: 0, isKey: false, children: 0, firstEdge: 0 }];
    this.previousLength = -1;
  }

  /** Adds the key `bytes[start … start + length)`. Returns false if it is the same as the one before. */
  add(bytes: Uint8Array, start: number, length: number): boolean {
    const comparable = Math.min(length, this.previousLength);
    let shared = 0;
    while (shared < comparable && bytes[start + shared] === this.previous[shared]) shared++;
    if (shared === length && length === this.previousLength) return false;
    const ascends = shared < comparable ? bytes[start + shared] > this.previous[shared] : length > this.previousLength;
    this.ordered &&= ascends;

    this.closeBelow(shared);
    if (length === shared) this.path[this.path.length - 1].isKey = true;
    else this.path.push({ depth: length, isKey: true, children: 0, firstEdge: 0 });
    this.shape.keys++;

    if (length > this.previous.length) this.previous = Uint8Array.from(bytes.subarray(start, start + length));
    for (let i = shared; i < length; i++) this.previous[i] = bytes[start + i];
    this.previousLength = length;
    return true;
  }

  end(): void {
    this.closeBelow(0);
    this.count(this.path[0]);
  }

  /** Counts the forks deeper than `depth`, which no later key can reach. */
  private closeBelow(depth: number): void {
    const { path } = this;
    while (path[path.length - 1].depth > depth) {
      const closed = path.pop() as Fork;
      this.count(closed);
      if (path[path.length - 1].depth < depth) path.push({ depth, isKey: false, children: 0, firstEdge: 0 });
      const parent = path[path.length - 1];
      const edge = closed.depth - parent.depth;
      if (++parent.children === 1) parent.firstEdge = edge;
      else this.countRunAfterBranch(edge);
    }
  }

  private count({ isKey, children, firstEdge }: Fork): void {
    if (children > 1) this.countRunAfterBranch(firstEdge);
    this.shape.addNode(radixNodeBytes(children === 1 ? firstEdge : children, children, isKey && this.holdsValues));
  }

  /** The branch itself holds the first character of the edge. */
  private countRunAfterBranch(edge: number): void {
    if (edge > 1) this.shape.addNode(radixNodeBytes(edge - 1, 1, false));
  }
}
