/**
 * Redis 3.0's large list: a node and an object for every element.
 *
 *     head ─► | previous | next | value | ⇄ | previous | next | value | ◄─ tail
 *                                 └─► robj                    └─► robj
 */
import { meterLinkedElement, meterLinkedList } from '../../../memory/list.js';
import type { Meter } from '../../../memory/meter.js';
import type { ElementForm } from '../../../memory/string.js';
import type { RdbWriter } from '../../../rdb/writer.js';
import type { Runtime } from '../../runtime.js';
import { formOfElement } from '../element-object.js';
import { attach, detach, neighbour } from './links.js';
import type { End, ListStore } from './list-store.js';

/** An element's object that two lists point to. It is counted with its keeper for as long as that holds it. */
interface SharedObject {
  keeper: ListNode | null;
  /** Whether the keeper's list is still in the keyspace. */
  readonly isKept: () => boolean;
}

export class ListNode {
  previous: ListNode | null = null;
  next: ListNode | null = null;
  shared: SharedObject | null = null;

  constructor(
    public element: string,
    public form: ElementForm,
  ) {}

  get isCountedElsewhere(): boolean {
    const { shared } = this;
    return shared !== null && shared.keeper !== null && shared.keeper !== this && shared.isKept();
  }

  letGo(): void {
    if (this.shared?.keeper === this) this.shared.keeper = null;
    this.shared = null;
  }
}

export class LinkedList implements ListStore {
  head: ListNode | null = null;
  tail: ListNode | null = null;
  count = 0;

  get encoding(): string {
    return 'linkedlist';
  }

  push(
    runtime: Runtime,
    element: string,
    end: End,
    form: ElementForm = formOfElement(runtime, element, 'argument'),
  ): void {
    this.link(new ListNode(element, form), this[end], end);
  }

  pop(_runtime: Runtime, end: End): string {
    const node = this[end] as ListNode;
    this.unlink(node);
    return node.element;
  }

  at(index: number): string {
    return this.nodeAt(index).element;
  }

  walk(index: number, towards: End, visit: (element: string) => boolean): void {
    let node: ListNode | null = this.nodeAt(index);
    while (node !== null && visit(node.element)) node = neighbour(node, towards);
  }

  replace(runtime: Runtime, index: number, element: string): void {
    const node = this.nodeAt(index);
    node.letGo();
    node.element = element;
    node.form = formOfElement(runtime, element, 'argument');
  }

  insert(runtime: Runtime, pivot: string, side: End, element: string): boolean {
    let node = this.head;
    while (node !== null && node.element !== pivot) node = node.next;
    if (node !== null) this.link(new ListNode(element, formOfElement(runtime, element, 'argument')), node, side);
    return node !== null;
  }

  remove(_runtime: Runtime, element: string, limit: number, towards: End): number {
    let removed = 0;
    let node = towards === 'tail' ? this.head : this.tail;
    for (; node !== null && removed < limit; node = neighbour(node, towards)) {
      if (node.element !== element) continue;
      this.unlink(node);
      removed++;
    }
    return removed;
  }

  drop(runtime: Runtime, end: End, count: number): void {
    for (let i = 0; i < count; i++) this.pop(runtime, end);
  }

  /** Makes the last `count` elements the very objects that equal elements of `source` are, as `SORT … STORE` does. */
  shareWith(source: LinkedList, count: number, isKept: () => boolean): void {
    const originals = new Map<string, ListNode[]>();
    for (let node = source.head; node !== null; node = node.next) {
      const equal = originals.get(node.element);
      if (equal === undefined) originals.set(node.element, [node]);
      else equal.push(node);
    }
    for (let node = this.tail, left = count; node !== null && left > 0; node = node.previous, left--) {
      const original = originals.get(node.element)?.pop();
      if (original === undefined) continue;
      node.form = original.form;
      if (!original.isCountedElsewhere) original.shared = { keeper: node, isKept };
      node.shared = original.shared;
    }
  }

  longest(): number {
    let longest = 0;
    for (let node = this.head; node !== null; node = node.next) longest = Math.max(longest, node.element.length);
    return longest;
  }

  copy(): LinkedList {
    const copy = new LinkedList();
    for (let node = this.head; node !== null; node = node.next) {
      copy.link(new ListNode(node.element, node.form), copy.tail, 'tail');
    }
    return copy;
  }

  measure(meter: Meter): void {
    meter.subject = this;
    meterLinkedList(meter);
    for (let node = this.head; node !== null; node = node.next) {
      meter.subject = node;
      meterLinkedElement(meter, node.element.length, node.isCountedElsewhere ? 'shared' : node.form, 1);
    }
  }

  serialize(writer: RdbWriter): void {
    writer.length(this.count);
    for (let node = this.head; node !== null; node = node.next) writer.string(node.element);
  }

  private nodeAt(index: number): ListNode {
    const forward = index < 0 ? index + this.count : index;
    const fromHead = forward < this.count / 2;
    let node = (fromHead ? this.head : this.tail) as ListNode;
    for (let left = fromHead ? forward : this.count - 1 - forward; left > 0; left--) {
      node = (fromHead ? node.next : node.previous) as ListNode;
    }
    return node;
  }

  private link(node: ListNode, beside: ListNode | null, side: End): void {
    attach(this, node, beside, side);
    this.count++;
  }

  private unlink(node: ListNode): void {
    detach(this, node);
    node.letGo();
    this.count--;
  }
}
