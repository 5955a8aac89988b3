/**
 * The links of a quicklist, and the rule that keeps its middle compressed. With list-compress-depth 2:
 *
 *     head ─► raw ⇄ raw ⇄ LZF ⇄ LZF ⇄ … ⇄ LZF ⇄ raw ⇄ raw ◄─ tail
 *
 * The server never sweeps the chain. After each change it looks at the node that changed and at the two borders.
 */
import type { Meter } from '../../../memory/meter.js';
import type { Profile } from '../../../target/profile.js';
import { attach, detach, neighbour } from './links.js';
import type { End } from './list-store.js';
import type { QuicklistNode } from './quicklist-node.js';

export class NodeChain {
  head: QuicklistNode | null = null;
  tail: QuicklistNode | null = null;
  nodeCount = 0;
  /** The elements of all nodes. */
  count = 0;

  constructor(
    readonly profile: Profile,
    /** list-max-listpack-size and list-compress-depth, as they were when the list was made. */
    readonly fill: number,
    readonly depth: number,
  ) {}

  *nodes(): IterableIterator<QuicklistNode> {
    for (let node = this.head; node !== null; node = node.next) yield node;
  }

  /** Adds a whole node at the tail, as a load does. */
  appendNode(node: QuicklistNode): void {
    this.link(node, this.tail, 'tail');
    this.count += node.count;
  }

  /** The node that holds element `index`, and the element's index within it. */
  protected locate(index: number): [QuicklistNode, number] {
    const forward = index < 0 ? index + this.count : index;
    const towards = forward < this.count / 2 ? 'tail' : 'head';
    let node = (towards === 'tail' ? this.head : this.tail) as QuicklistNode;
    let left = towards === 'tail' ? forward : this.count - 1 - forward;
    for (; left >= node.count; node = neighbour(node, towards) as QuicklistNode) left -= node.count;
    return [node, towards === 'tail' ? left : node.count - 1 - left];
  }

  /** The nodes up to `reach` from `center`, and whichever later take their place, to measure without the others. */
  protected surroundings(center: QuicklistNode, reach: number): { measure(meter: Meter): void } {
    let { previous: before, next: after } = center;
    for (let step = 0; step < reach; step++) {
      before = before?.previous ?? null;
      after = after?.next ?? null;
    }
    return {
      measure: (meter): void => {
        for (let node = before?.next ?? this.head; node !== null && node !== after; node = node.next)
          node.measure(meter);
      },
    };
  }

  protected link(node: QuicklistNode, beside: QuicklistNode | null, side: End): void {
    attach(this, node, beside, side);
    const lag = this.profile.quicklistDepthLags ? 1 : 0;
    this.nodeCount++;
    if (beside !== null) this.release(beside, this.nodeCount - lag);
    if (this.profile.quicklistAlwaysRecompresses) this.release(node);
  }

  protected unlink(node: QuicklistNode): void {
    detach(this, node);
    this.nodeCount--;
    this.settle(null, this.nodeCount + (this.profile.quicklistDepthLags ? 1 : 0));
  }

  /** Ends the use of a node: compresses it again, or if it lies deep enough, for the first time. */
  protected release(node: QuicklistNode, nodeCount: number = this.nodeCount): void {
    if (node.borrowed) this.giveBack(node);
    else this.settle(node, nodeCount);
    if (node !== this.head && node !== this.tail) node.rest();
  }

  /** Ends a read in the middle of a node. Older releases leave it expanded until something passes through. */
  protected stopAt(node: QuicklistNode): void {
    if (this.profile.quicklistAlwaysRecompresses || this.depth === 0) this.release(node);
  }

  /** Compresses a node again if it was expanded only to be used. */
  protected giveBack(node: QuicklistNode): void {
    if (node.borrowed) node.compress(this.profile);
  }

  /** Expands the nodes near both ends, and compresses `changed` and the first node beyond each border. */
  private settle(changed: QuicklistNode | null, nodeCount: number): void {
    if (this.depth === 0 || nodeCount < 2 * this.depth) return;
    const { profile } = this;
    const lags = profile.quicklistDepthLags;
    let front = this.head;
    let back = this.tail;
    let inner = changed;
    for (let level = 0; level < this.depth; level++) {
      if (front === null || back === null) return;
      front.expand(profile);
      back.expand(profile);
      if (inner === front || inner === back) inner = null;
      if (front === back || (!lags && front.next === back)) return;
      front = front.next;
      back = back.previous;
    }
    inner?.compress(profile);
    if (lags && this.depth === 1) return;
    front?.compress(profile);
    back?.compress(profile);
  }
}
