/**
 * The skiplist: members in order of score and then of bytes. A node has one more level with a chance of one in four,
 * and each level's link says how many members it passes, so that a rank costs no more than a search.
 *
 *     level 2   header ─────────── 3 ───────────► c
 *     level 1   header ── 1 ─► a ────── 2 ──────► c
 *     level 0   header ── 1 ─► a ── 1 ─► b ─ 1 ─► c ◄─ tail        each node also points backward
 */
import { Random } from '../../random.js';
import { HEADER, NO_NODE, type NodeId, SkiplistNodes, TALLEST } from './skiplist-nodes.js';
import type { IsBefore } from './zset-store.js';

/** The last search: the node at which it stepped down from each level, and how many members lie up to that node. */
const path = new Int32Array(TALLEST);
const passed = new Int32Array(TALLEST);

/** One node in this many of a level reaches the next. */
const FAN_OUT = 4;

export class Skiplist extends SkiplistNodes {
  tail = NO_NODE;
  length = 0;
  /** The levels in use. */
  height = 1;

  private drawn = 0;

  constructor(
    expected: number,
    private readonly seed: number,
  ) {
    super(expected);
  }

  /**
   * The height of the next node. Of every four nodes that reach a level, exactly one, picked by chance, goes on. So even
   * a small list has the expected number of each height, and its size is close to what servers have on average.
   */
  drawHeight(): number {
    let height = 1;
    for (let turn = this.drawn++; height < TALLEST; height++) {
      const group = Math.floor(turn / FAN_OUT);
      if (new Random(this.seed + group * TALLEST + height).below(FAN_OUT) !== turn % FAN_OUT) break;
      turn = group;
    }
    return height;
  }

  get first(): NodeId {
    return this.forward(HEADER, 0);
  }

  link(node: NodeId): void {
    this.search(node);
    const height = this.heightOf(node);
    for (; this.height < height; this.height++) {
      path[this.height] = HEADER;
      passed[this.height] = 0;
      this.setLevel(HEADER, this.height, NO_NODE, this.length);
    }
    for (let level = 0; level < this.height; level++) {
      const before = path[level];
      const between = passed[0] - passed[level];
      if (level >= height) this.setLevel(before, level, this.forward(before, level), this.span(before, level) + 1);
      else {
        this.setLevel(node, level, this.forward(before, level), this.span(before, level) - between);
        this.setLevel(before, level, node, between + 1);
      }
    }
    this.setBackward(node, path[0]);
    this.pointBack(this.forward(node, 0), node);
    this.length++;
  }

  /** Unlinks `count` nodes from `first` on. They keep their own links. */
  unlink(first: NodeId, count: number): void {
    this.search(first);
    for (let node = first, left = count; left > 0; node = this.forward(node, 0), left--) {
      for (let level = 0; level < this.height; level++) {
        const before = path[level];
        const next = this.forward(before, level);
        const span = this.span(before, level) - 1;
        if (next === node) this.setLevel(before, level, this.forward(node, level), span + this.span(node, level));
        else this.setLevel(before, level, next, span);
      }
    }
    this.pointBack(this.forward(path[0], 0), path[0]);
    while (this.height > 1 && this.forward(HEADER, this.height - 1) === NO_NODE) this.height--;
    this.length -= count;
  }

  rescore(node: NodeId, score: number): void {
    const previous = this.backward(node);
    const next = this.forward(node, 0);
    const stays =
      (previous === NO_NODE || this.score(previous) < score) && (next === NO_NODE || score < this.score(next));
    if (!stays) this.unlink(node, 1);
    this.setScore(node, score);
    if (!stays) this.link(node);
  }

  /** Counted from 0. */
  rankOf(node: NodeId): number {
    this.search(node);
    return passed[0];
  }

  nodeAt(rank: number): NodeId {
    let node = HEADER;
    let left = rank + 1;
    for (let level = this.height - 1; left > 0; level--) {
      for (
        ;
        this.forward(node, level) !== NO_NODE && this.span(node, level) <= left;
        node = this.forward(node, level)
      ) {
        left -= this.span(node, level);
      }
    }
    return node;
  }

  countBefore(isBefore: IsBefore): number {
    let node = HEADER;
    let count = 0;
    for (let level = this.height - 1; level >= 0; level--) {
      for (let next = this.forward(node, level); next !== NO_NODE; next = this.forward(node, level)) {
        if (!isBefore(this.member(next), this.score(next))) break;
        count += this.span(node, level);
        node = next;
      }
    }
    return count;
  }

  private pointBack(next: NodeId, node: NodeId): void {
    if (next === NO_NODE) this.tail = node;
    else this.setBackward(next, node);
  }

  /** Fills `path` and `passed` for the place where `target` is or belongs. */
  private search(target: NodeId): void {
    const score = this.score(target);
    let node = HEADER;
    let count = 0;
    for (let level = this.height - 1; level >= 0; level--) {
      for (let next = this.forward(node, level); next !== NO_NODE; next = this.forward(node, level)) {
        const other = this.score(next);
        if (other > score || (other === score && this.member(next) >= this.member(target))) break;
        count += this.span(node, level);
        node = next;
      }
      path[level] = node;
      passed[level] = count;
    }
  }
}

/** One node as a meter's subject, for whoever draws it. */
export class SkipNode {
  constructor(
    readonly list: Skiplist,
    readonly id: NodeId,
  ) {}
}
