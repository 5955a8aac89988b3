/**
 * The skiplist: members in order of score and then of bytes. A node has one more level with a chance of one in four,
 * and each level's link says how many members it passes, so that a rank costs no more than a search.
 *
 *     level 2   header ─────────── 3 ───────────► c
 *     level 1   header ── 1 ─► a ────── 2 ──────► c
 *     level 0   header ── 1 ─► a ── 1 ─► b ─ 1 ─► c ◄─ tail        each node also points backward
 */
import type { ElementForm } from '../../../memory/string.js';
import type { Random } from '../../random.js';

/** Two random bits decide each level, so 32 of them reach this height. */
const TALLEST = 17;

export class SkipNode {
  forward: SkipNode | null = null;
  backward: SkipNode | null = null;
  /** The levels above the lowest, which three nodes in four lack: each as its forward link followed by its span. */
  readonly upper: (SkipNode | null | number)[] | null;

  constructor(
    readonly member: string,
    public score: number,
    readonly form: ElementForm,
    height: number,
  ) {
    this.upper = height === 1 ? null : new Array(2 * (height - 1)).fill(null);
  }

  get height(): number {
    return this.upper === null ? 1 : this.upper.length / 2 + 1;
  }

  forwardAt(level: number): SkipNode | null {
    return level === 0 ? this.forward : ((this.upper as SkipNode[])[2 * level - 2] as SkipNode | null);
  }

  /** The members that a level's link advances by. A link to nothing counts those that are left. */
  spanAt(level: number): number {
    return level === 0 ? Number(this.forward !== null) : (this.upper as number[])[2 * level - 1];
  }

  setLevel(level: number, forward: SkipNode | null, span: number): void {
    if (level === 0) this.forward = forward;
    else if (this.upper !== null) {
      this.upper[2 * level - 2] = forward;
      this.upper[2 * level - 1] = span;
    }
  }

  precedes(score: number, member: string): boolean {
    return this.score < score || (this.score === score && this.member < member);
  }
}

/** The last search: the node at which it stepped down from each level, and how many members lie up to that node. */
const path: SkipNode[] = [];
const passed = new Float64Array(TALLEST);

export function randomHeight(random: Random): number {
  return 1 + (Math.clz32(random.uint32()) >> 1);
}

export class Skiplist {
  readonly header = new SkipNode('', 0, 'text', TALLEST);
  tail: SkipNode | null = null;
  length = 0;
  /** The levels in use. */
  height = 1;

  insert(node: SkipNode): void {
    this.search(node);
    const { height } = node;
    for (; this.height < height; this.height++) {
      path[this.height] = this.header;
      passed[this.height] = 0;
      this.header.setLevel(this.height, null, this.length);
    }
    for (let level = 0; level < this.height; level++) {
      const before = path[level];
      const between = passed[0] - passed[level];
      if (level >= height) before.setLevel(level, before.forwardAt(level), before.spanAt(level) + 1);
      else {
        node.setLevel(level, before.forwardAt(level), before.spanAt(level) - between);
        before.setLevel(level, node, between + 1);
      }
    }
    node.backward = path[0] === this.header ? null : path[0];
    if (node.forward === null) this.tail = node;
    else node.forward.backward = node;
    this.length++;
  }

  /** Unlinks `count` nodes from `first` on. They keep their own links. */
  remove(first: SkipNode, count: number): void {
    this.search(first);
    for (let node = first, left = count; left > 0; node = node.forward as SkipNode, left--) {
      for (let level = 0; level < this.height; level++) {
        const before = path[level];
        const span = before.spanAt(level) - 1;
        if (before.forwardAt(level) === node) before.setLevel(level, node.forwardAt(level), span + node.spanAt(level));
        else before.setLevel(level, before.forwardAt(level), span);
      }
      if (node.forward === null) this.tail = node.backward;
      else node.forward.backward = node.backward;
    }
    while (this.height > 1 && this.header.forwardAt(this.height - 1) === null) this.height--;
    this.length -= count;
  }

  rescore(node: SkipNode, score: number): void {
    const stays = (node.backward?.score ?? -Infinity) < score && score < (node.forward?.score ?? Infinity);
    if (!stays) this.remove(node, 1);
    node.score = score;
    if (!stays) this.insert(node);
  }

  /** Counted from 0. */
  rankOf(node: SkipNode): number {
    this.search(node);
    return passed[0];
  }

  nodeAt(rank: number): SkipNode {
    let node = this.header;
    let left = rank + 1;
    for (let level = this.height - 1; left > 0; level--) {
      for (
        let next = node.forwardAt(level);
        next !== null && node.spanAt(level) <= left;
        next = node.forwardAt(level)
      ) {
        left -= node.spanAt(level);
        node = next;
      }
    }
    return node;
  }

  /** How many members there are before the first for which `isBefore` is false. */
  countBefore(isBefore: (member: string, score: number) => boolean): number {
    let node = this.header;
    let count = 0;
    for (let level = this.height - 1; level >= 0; level--) {
      for (let next = node.forwardAt(level); next && isBefore(next.member, next.score); next = node.forwardAt(level)) {
        count += node.spanAt(level);
        node = next;
      }
    }
    return count;
  }

  /** Fills `path` and `passed` for the place where `target` is or belongs. */
  private search(target: SkipNode): void {
    const { score, member } = target;
    let node = this.header;
    let count = 0;
    for (let level = this.height - 1; level >= 0; level--) {
      for (let next = node.forwardAt(level); next?.precedes(score, member); next = node.forwardAt(level)) {
        count += node.spanAt(level);
        node = next;
      }
      path[level] = node;
      passed[level] = count;
    }
  }
}
