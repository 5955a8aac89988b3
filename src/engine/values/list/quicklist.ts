/**
 * The quicklist: a chain of packs, each within list-max-listpack-size. A push fills the node at its end and then starts
 * another. An insert into a full node splits it, and the pieces then merge with their neighbours where they fit.
 * Removals never merge nodes, so a list that has been thinned out keeps them all.
 */
import { NONE } from '../../../encodings/pack.js';
import { newPack } from '../../../encodings/packs.js';
import { meterQuicklist } from '../../../memory/list.js';
import type { Meter } from '../../../memory/meter.js';
import { fitsNode, isPlainElement, mayMerge } from '../../../memory/quicklist-rules.js';
import type { RdbWriter } from '../../../rdb/writer.js';
import type { Runtime } from '../../runtime.js';
import { neighbour } from './links.js';
import { type End, type ListStore, opposite } from './list-store.js';
import { NodeChain } from './node-chain.js';
import { PackedList } from './packed-list.js';
import { QuicklistNode } from './quicklist-node.js';

/** A split may merge nodes up to this far from the one that it splits. */
const MERGE_REACH = 2;

const firstIndex = (towards: End): number => (towards === 'tail' ? 0 : -1);

export class Quicklist extends NodeChain implements ListStore {
  get encoding(): string {
    return 'quicklist';
  }

  push(runtime: Runtime, element: string, end: End): void {
    const node = end === 'head' ? this.head : this.tail;
    if (node !== null && this.fits(node, element)) this.packOf(node).push(runtime, element, end);
    else this.link(this.nodeFor(runtime, element), node, end);
    this.count++;
  }

  pop(runtime: Runtime, end: End): string {
    const node = (end === 'head' ? this.head : this.tail) as QuicklistNode;
    const contents = node.borrow(this.profile);
    const element = typeof contents === 'string' ? contents : contents.pop(runtime, end);
    this.count--;
    if (typeof contents === 'string' || contents.count === 0) this.unlink(node);
    return element;
  }

  at(index: number): string {
    const [node, within] = this.locate(index);
    const contents = node.borrow(this.profile);
    const element = typeof contents === 'string' ? contents : contents.at(within);
    this.stopAt(node);
    return element;
  }

  walk(index: number, towards: End, visit: (element: string) => boolean): void {
    let [node, within]: [QuicklistNode | null, number] = this.locate(index);
    for (let going = true; going && node !== null; node = neighbour(node, towards), within = firstIndex(towards)) {
      const contents = node.borrow(this.profile);
      going = typeof contents === 'string' ? visit(contents) : contents.walk(within, towards, visit);
      if (going) this.release(node);
      else this.stopAt(node);
    }
  }

  replace(runtime: Runtime, index: number, element: string): void {
    const [node, within] = this.locate(index);
    const contents = node.borrow(this.profile);
    const plain = this.isPlain(element);
    if (plain === node.plain) {
      if (typeof contents === 'string') node.contents = element;
      else contents.replace(runtime, within, element);
      this.release(node);
    } else if (plain) this.replaceWithPlain(runtime, node, within, element);
    else {
      this.insertAtEdge(runtime, node, 'tail', element);
      this.unlink(node);
    }
  }

  insert(runtime: Runtime, pivot: string, side: End, element: string): boolean {
    for (let node = this.head; node !== null; node = node.next) {
      const contents = node.borrow(this.profile);
      const within = typeof contents !== 'string' ? contents.indexOf(pivot) : contents === pivot ? 0 : NONE;
      if (within === NONE) {
        this.release(node);
        continue;
      }
      if (this.fits(node, element)) {
        this.packOf(node).insert(runtime, pivot, side, element);
        this.giveBack(node);
      } else if (this.countsAsEdge(node, within, side)) this.insertAtEdge(runtime, node, side, element);
      else this.insertBySplitting(runtime, node, within, side, element);
      this.count++;

      return true;
    }
    return false;
  }

  remove(runtime: Runtime, element: string, limit: number, towards: End): number {
    let removed = 0;
    let node = towards === 'tail' ? this.head : this.tail;
    for (; node !== null && removed < limit; node = neighbour(node, towards)) {
      const { count } = node;
      const contents = node.borrow(this.profile);
      const found =
        typeof contents === 'string'
          ? Number(contents === element)
          : contents.remove(runtime, element, limit - removed, towards);
      removed += found;
      if (found === count) this.unlink(node);
      else if (removed < limit) this.release(node);
      else this.stopAt(node);
    }
    this.count -= removed;
    return removed;
  }

  drop(runtime: Runtime, end: End, count: number): void {
    if (count === 0) return;
    // The server works from left to right at either end.
    let [node, kept] = this.locate(end === 'head' ? 0 : -count);
    this.count -= count;
    for (let left = count; left > 0; node = node.next as QuicklistNode, kept = 0) {
      const taken = Math.min(left, node.count - kept);
      left -= taken;
      if (taken === node.count) this.unlink(node);
      else {
        this.packOf(node).drop(runtime, end, taken);
        this.giveBack(node);
      }
    }
  }

  longest(): number {
    let longest = 0;
    for (const node of this.nodes()) {
      longest = Math.max(longest, node.plain ? node.size : (node.peek(this.profile) as PackedList).longest());
      node.rest();
    }
    return longest;
  }

  copy(): Quicklist {
    const copy = new Quicklist(this.profile, this.fill, this.depth);
    for (const node of this.nodes()) copy.appendNode(node.copy());
    return copy;
  }

  measure(meter: Meter): void {
    meter.subject = this;
    meterQuicklist(meter);
    for (let node = this.head; node !== null; node = node.next) {
      node.measure(meter);
      if (node !== this.head && node !== this.tail) node.rest();
    }
  }

  serialize(writer: RdbWriter): void {
    writer.length(this.nodeCount);
    for (const node of this.nodes()) {
      node.serialize(writer);
      node.rest();
    }
  }

  private isPlain(element: string): boolean {
    return isPlainElement(this.profile, this.fill, element.length);
  }

  private fits(node: QuicklistNode, element: string): boolean {
    return !node.plain && fitsNode(this.profile, this.fill, node.size, node.count, element.length);
  }

  private packOf(node: QuicklistNode): PackedList {
    return node.borrow(this.profile) as PackedList;
  }

  private nodeFor(runtime: Runtime, element: string): QuicklistNode {
    if (this.isPlain(element)) return new QuicklistNode(element);
    const contents = new PackedList(newPack(this.profile));
    contents.push(runtime, element, 'tail');
    return new QuicklistNode(contents);
  }

  /** Older releases see only the left edge, and only with a node beyond it. Elsewhere they split off an empty node. */
  private countsAsEdge(node: QuicklistNode, within: number, side: End): boolean {
    if (within !== (side === 'head' ? 0 : node.count - 1)) return false;
    return this.profile.quicklistSeesBothEdges || (side === 'head' && node.previous !== null);
  }

  /** Puts an element just outside a full node: into the neighbour if that has room, else into a new node. */
  private insertAtEdge(runtime: Runtime, node: QuicklistNode, side: End, element: string): void {
    const beyond = neighbour(node, side);
    if (beyond === null || !this.fits(beyond, element)) {
      this.link(this.nodeFor(runtime, element), node, side);
      return;
    }
    this.packOf(beyond).push(runtime, element, opposite(side));
    this.giveBack(beyond);
    if (this.profile.quicklistAlwaysRecompresses) this.giveBack(node);
  }

  private insertBySplitting(runtime: Runtime, node: QuicklistNode, within: number, side: End, element: string): void {
    const { nodeCount } = this;
    const nearby = this.surroundings(node, MERGE_REACH);
    const before = runtime.tracer?.sizeOf(nearby) ?? 0;
    const { count } = node;
    const piece = this.splitOff(runtime, node, within, side);
    if (this.isPlain(element)) {
      const plain = new QuicklistNode(element);
      this.link(plain, node, side);
      this.link(piece, plain, side);
    } else {
      this.packOf(piece).push(runtime, element, opposite(side));
      this.link(piece, node, side);
      this.mergeAround(node);
    }
    runtime.tracer?.note(
      'node-split',
      `an insert split a full node of ${count} elements: ${nodeCount} → ${this.nodeCount} nodes after merging`,
      runtime.tracer.sizeOf(nearby) - before,
    );
  }

  private replaceWithPlain(runtime: Runtime, node: QuicklistNode, within: number, element: string): void {
    const contents = this.packOf(node);
    const rest = within < node.count - 1 ? this.splitOff(runtime, node, within, 'tail') : null;
    const plain = new QuicklistNode(element);
    contents.pop(runtime, 'tail');
    this.link(plain, node, 'tail');
    if (rest !== null) this.link(rest, plain, 'tail');
    if (node.count === 0) this.unlink(node);
    else this.mergeAround(plain);
  }

  /** Moves the elements on one side of element `within` into a new node, which is not linked yet. */
  private splitOff(runtime: Runtime, node: QuicklistNode, within: number, side: End): QuicklistNode {
    const kept = this.packOf(node);
    const moved = kept.copy();
    const count = side === 'head' ? within : kept.count - within - 1;
    moved.drop(runtime, opposite(side), kept.count - count);
    kept.drop(runtime, side, count);
    return new QuicklistNode(moved);
  }

  /** Tries the pair on each side of `center`, and then `center` with each neighbour. */
  private mergeAround(center: QuicklistNode): void {
    this.merge(center.previous?.previous ?? null, center.previous);
    this.merge(center.next, center.next?.next ?? null);
    const middle = this.merge(center.previous, center) ?? center;
    this.merge(middle, middle.next);
  }

  /** Returns the node that holds both, or null if they do not fit in one. */
  private merge(left: QuicklistNode | null, right: QuicklistNode | null): QuicklistNode | null {
    const { profile } = this;
    if (left === null || right === null || left.plain || right.plain) return null;
    if (!mayMerge(profile, this.fill, left.size + right.size, left.count + right.count)) return null;
    left.expand(profile);
    right.expand(profile);
    // The server grows the larger of the two, and frees the other.
    const keepsLeft = profile.pack === 'ziplist' ? left.count >= right.count : left.size >= right.size;
    const kept = keepsLeft ? left : right;
    this.packOf(left).pack.concat(this.packOf(right).pack);
    kept.contents = left.contents;
    this.unlink(keepsLeft ? right : left);
    this.release(kept);
    return kept;
  }
}
