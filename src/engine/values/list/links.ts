/** The pointers of a doubly linked list, for a linked list's elements and for a quicklist's nodes. */
import type { End } from './list-store.js';

export interface Linked<T> {
  previous: T | null;
  next: T | null;
}

export type Ends<T> = Record<End, T | null>;

export const neighbour = <T>(node: Linked<T>, towards: End): T | null =>
  towards === 'tail' ? node.next : node.previous;

/** Puts `node` on one side of `beside`, which is null only in an empty list. */
export function attach<T extends Linked<T>>(list: Ends<T>, node: T, beside: T | null, side: End): void {
  node.previous = side === 'tail' ? beside : (beside?.previous ?? null);
  node.next = side === 'head' ? beside : (beside?.next ?? null);
  if (node.previous === null) list.head = node;
  else node.previous.next = node;
  if (node.next === null) list.tail = node;
  else node.next.previous = node;
}

/** Takes `node` out. It keeps its own pointers, so a walk can go on from it. */
export function detach<T extends Linked<T>>(list: Ends<T>, node: T): void {
  if (node.previous === null) list.head = node.next;
  else node.previous.next = node.next;
  if (node.next === null) list.tail = node.previous;
  else node.next.previous = node.previous;
}
