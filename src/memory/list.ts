/**
 * An expanded list.
 *
 *     linkedlist   list ─► listNode ─► an object for each element
 *     quicklist    quicklist ─► quicklistNode ─► a pack, or one large element as it is; either may be LZF-compressed
 */
import type { Meter } from './meter.js';
import { type ElementForm, meterElement, POINTER_BYTES } from './string.js';

/** Head, tail, three function pointers and a length. */
const LINKED_LIST_BYTES = 6 * POINTER_BYTES;
const LIST_NODE_BYTES = 3 * POINTER_BYTES;

export function meterLinkedList(meter: Meter): void {
  meter.allocate('list', LINKED_LIST_BYTES, 0, 0, 1);
}

export function meterLinkedElement(meter: Meter, length: number, form: ElementForm, count: number): void {
  meter.allocate('listNode', LIST_NODE_BYTES, 0, 0, count);
  meterElement(meter, 'element', length, form, count);
}

export function meterQuicklist(meter: Meter): void {
  const requested = meter.profile.quicklistBytes;
  const allocated = meter.allocate('quicklist', requested, 0, 0, 1);
  meter.reported += meter.usage.roundsStructs ? allocated : requested;
}

export interface NodeSizes {
  /** `ziplist`, `listpack` or `plain`. */
  readonly name: string;
  readonly elements: number;
  /** Before compression. */
  readonly size: number;
  /** Larger than `size` if room was reserved. */
  readonly requested: number;
  readonly payload: number;
  /** The bytes of LZF data, or 0 for a node that is not compressed. */
  readonly compressed: number;
}

export function meterQuicklistNode(meter: Meter, node: NodeSizes): void {
  const { profile, usage } = meter;
  const struct = meter.allocate('quicklistNode', profile.quicklistNodeBytes, 0, 0, 1);
  const lzfBytes = profile.quicklistLzfHeaderBytes + node.compressed;
  const allocated =
    node.compressed > 0
      ? meter.allocate('quicklistLZF', lzfBytes, node.compressed, 0, 1)
      : meter.allocate(node.name, node.requested, node.payload, node.requested - node.size, 1);
  // Asked for the size of a compressed ziplist, the server reads the LZF header as if it were the ziplist's.
  const size = node.compressed === 0 ? node.size : profile.pack === 'ziplist' ? node.compressed : lzfBytes;
  meter.sampled +=
    (usage.roundsStructs ? struct : profile.quicklistNodeBytes) + (usage.pack === 'size' ? size : allocated);
  meter.samples += usage.averages === 'by-element' ? node.elements : 1;
}
