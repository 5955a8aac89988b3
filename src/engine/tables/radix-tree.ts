/**
 * The server's radix tree (`rax`), node for node. Keys have one character for each byte.
 *
 *     "foo" ─► [b t] ─┬─► "ar" ─► leaf          foobar and footer: a run, a branch, and a run under each way
 *                     └─► "er" ─► leaf
 *
 * A node holds the value of the key that leads to it. memory/radix.ts draws the bytes of a node.
 */
import type { Meter } from '../../memory/meter.js';
import { type RadixTrees, radixNodeBytes } from '../../memory/radix.js';

const NO_CHILDREN: readonly never[] = [];

export class RadixNode<T> {
  value: T | undefined = undefined;
  /** The size that was last asked for. Not every edit that needs less room gives the rest back. */
  requested = 0;

  /** One child for each character makes a branch, one child for several a run. */
  constructor(
    public characters: string,
    public children: readonly RadixNode<T>[],
  ) {}

  get isRun(): boolean {
    return this.characters.length > this.children.length;
  }
}

/** How far a key leads: through `path`, whose last node is reached after `depth` characters. */
interface Walk<T> {
  readonly path: RadixNode<T>[];
  readonly depth: number;
}

/** The index of the first character that is not below `character`. */
function placeOf(characters: string, character: string): number {
  let at = characters.length;
  while (at > 0 && characters[at - 1] >= character) at--;
  return at;
}

/** Whether a node only leads on, so that it can be part of a longer run. */
const isLink = <T>(node: RadixNode<T>): boolean => node.children.length === 1 && node.value === undefined;

export class RadixTree<T> implements RadixTrees {
  readonly trees = 1;
  keys = 0;
  nodes = 0;
  readonly head: RadixNode<T>;

  /** A tree that does not hold values is a set in the server, whose nodes need no pointer for one. */
  constructor(
    private readonly rules: { readonly radixKeepsSpareRoom: boolean },
    readonly holdsValues = true,
  ) {
    this.head = this.create('', NO_CHILDREN);
  }

  get(key: string): T | undefined {
    const { path, depth } = this.walk(key);
    return depth === key.length ? path[path.length - 1].value : undefined;
  }

  /** Returns false, and changes nothing, if the key is there. */
  add(key: string, value: T): boolean {
    let { path, depth } = this.walk(key);
    let node = path[path.length - 1];
    if (depth === key.length && node.value !== undefined) return false;
    if (depth < key.length && node.isRun) {
      let shared = 0;
      while (node.characters[shared] === key[depth + shared]) shared++;
      if (shared > 0) node = this.cut(node, shared);
      depth += shared;
      if (depth < key.length && node.isRun) this.cut(node, 1);
    }
    if (depth < key.length && node.children.length > 0) node = this.branch(node, key[depth++]);
    if (depth === key.length - 1) node = this.branch(node, key[depth]);
    else if (depth < key.length) {
      this.refit(node, key.slice(depth), [this.create('', NO_CHILDREN)]);
      node = node.children[0];
    }
    node.value = value;
    if (this.holdsValues) node.requested = this.bytesOf(node);
    this.keys++;
    return true;
  }

  delete(key: string): boolean {
    const { path, depth } = this.walk(key);
    let node = path.pop() as RadixNode<T>;
    if (depth < key.length || node.value === undefined) return false;
    node.value = undefined;
    this.keys--;
    if (node.children.length === 0 && path.length > 0) {
      let gone: RadixNode<T>;
      do {
        gone = node;
        node = path.pop() as RadixNode<T>;
        this.nodes--;
      } while (path.length > 0 && isLink(node));
      this.unlink(node, gone);
    }
    if (isLink(node) && !node.isRun) this.mergeRun(node, path);
    return true;
  }

  first(): T | undefined {
    return lowestUnder(this.head);
  }

  last(): T | undefined {
    return highestUnder(this.head);
  }

  /** The value of the lowest key from `key` on. */
  ceiling(key: string): T | undefined {
    let above: RadixNode<T> | undefined;
    for (let node = this.head, depth = 0; depth < key.length; ) {
      const { characters, children } = node;
      const step = key.slice(depth, depth + (node.isRun ? characters.length : 1));
      const at = node.isRun ? Number(characters < step) : placeOf(characters, step);
      const follows = (node.isRun ? characters : characters[at]) === step;
      above = children[follows ? at + 1 : at] ?? above;
      if (!follows) return above && lowestUnder(above);
      node = children[at];
      depth += step.length;
      if (depth === key.length) return lowestUnder(node);
    }
    return this.first();
  }

  /** The value of the highest key up to `key`. */
  floor(key: string): T | undefined {
    let below: RadixNode<T> | undefined;
    let prefix: T | undefined;
    for (let node = this.head, depth = 0; ; ) {
      const { characters, children } = node;
      prefix = node.value ?? prefix;
      const step = key.slice(depth, depth + (node.isRun ? characters.length : 1));
      const at = node.isRun ? Number(characters < step) : placeOf(characters, step);
      if (at > 0) [below, prefix] = [children[at - 1], undefined];
      if ((node.isRun ? characters : characters[at]) !== step) return prefix ?? (below && highestUnder(below));
      node = children[at];
      depth += step.length;
    }
  }

  /** Visits every node, parents first and in the order of the keys. */
  visit(visitor: (node: RadixNode<T>) => void): void {
    const waiting = [this.head];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      visitor(node);
      for (let i = node.children.length - 1; i >= 0; i--) waiting.push(node.children[i]);
    }
  }

  /** All values, in the order of their keys. */
  values(): T[] {
    const values: T[] = [];
    this.visit(({ value }) => value !== undefined && values.push(value));
    return values;
  }

  /** The values from `key` on, one at a time. `keyOf` gives a value's key. The tree may change on the way. */
  *from(key: string, keyOf: (value: T) => string): Generator<T> {
    // The lowest key above another is that key and a zero byte.
    for (let value = this.ceiling(key); value !== undefined; value = this.ceiling(`${keyOf(value)}\0`)) yield value;
  }

  measureNodes(meter: Meter, name: string): void {
    this.visit((node) => {
      meter.subject = node;
      meter.allocate(name, node.requested, 0, node.requested - this.bytesOf(node), 1);
    });
  }

  private walk(key: string): Walk<T> {
    const path = [this.head];
    let depth = 0;
    for (let node = this.head; depth < key.length; path.push(node)) {
      const { characters, isRun } = node;
      const at = isRun ? (key.startsWith(characters, depth) ? 0 : -1) : characters.indexOf(key[depth]);
      if (at < 0) break;
      depth += isRun ? characters.length : 1;
      node = node.children[at];
    }
    return { path, depth };
  }

  private bytesOf({ characters, children, value }: RadixNode<T>): number {
    return radixNodeBytes(characters.length, children.length, this.holdsValues && value !== undefined);
  }

  private create(characters: string, children: readonly RadixNode<T>[]): RadixNode<T> {
    const node = new RadixNode(characters, children);
    node.requested = this.bytesOf(node);
    this.nodes++;
    return node;
  }

  private refit(node: RadixNode<T>, characters: string, children: readonly RadixNode<T>[]): void {
    node.characters = characters;
    node.children = children;
    node.requested = this.bytesOf(node);
  }

  /** Ends a run after `length` characters, and returns the node with the rest of it. */
  private cut(run: RadixNode<T>, length: number): RadixNode<T> {
    const rest = this.create(run.characters.slice(length), run.children);
    this.refit(run, run.characters.slice(0, length), [rest]);
    return rest;
  }

  /** Gives a branch or a leaf a new leaf under `character`. */
  private branch(node: RadixNode<T>, character: string): RadixNode<T> {
    const { characters, children, requested } = node;
    const at = placeOf(characters, character);
    const leaf = this.create('', NO_CHILDREN);
    this.refit(node, characters.slice(0, at) + character + characters.slice(at), children.toSpliced(at, 0, leaf));
    if (this.rules.radixKeepsSpareRoom) node.requested = Math.max(node.requested, requested);
    return leaf;
  }

  private unlink(parent: RadixNode<T>, child: RadixNode<T>): void {
    const { characters, children } = parent;
    const at = children.indexOf(child);
    if (!parent.isRun)
      this.refit(parent, characters.slice(0, at) + characters.slice(at + 1), children.toSpliced(at, 1));
    else [parent.characters, parent.children] = ['', NO_CHILDREN];
  }

  /** Makes one run of `link` and the links above and below it. `path` leads to it. */
  private mergeRun(link: RadixNode<T>, path: RadixNode<T>[]): void {
    let top = link;
    while (path.length > 0 && isLink(path[path.length - 1])) top = path.pop() as RadixNode<T>;
    for (let [next] = top.children; isLink(next); [next] = top.children) {
      this.refit(top, top.characters + next.characters, next.children);
      this.nodes--;
    }
  }
}

function lowestUnder<T>(top: RadixNode<T>): T | undefined {
  let node = top;
  while (node.value === undefined && node.children.length > 0) node = node.children[0];
  return node.value;
}

function highestUnder<T>(top: RadixNode<T>): T | undefined {
  let node = top;
  while (node.children.length > 0) node = node.children[node.children.length - 1];
  return node.value;
}
