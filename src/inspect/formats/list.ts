/** A linked list and a quicklist. memory/list.ts draws them. */
import type { LinkedList, ListNode } from '../../engine/values/list/linked-list.js';
import type { Quicklist } from '../../engine/values/list/quicklist.js';
import { Compressed, type QuicklistNode } from '../../engine/values/list/quicklist-node.js';
import { Container } from '../../rdb/format.js';
import type { FieldWriter } from '../field-writer.js';
import { flag, label, pointer, RUNNING_TOTAL, size, state, tag, unknown } from '../members.js';
import type { Formats, Part } from './format.js';

const NodeEncoding = { RAW: 1, LZF: 2 } as const;

function positionOf(node: QuicklistNode): number {
  let position = 0;
  for (let before = node.previous; before !== null; before = before.previous) position++;
  return position;
}

export const ofQuicklistNode = ({ subject }: Part<QuicklistNode>): string => `node ${positionOf(subject)}`;

function writeLinkedList(out: FieldWriter, { subject: { head, tail, count } }: Part<LinkedList>): void {
  out.struct('list', {
    head: pointer(head && label(head.element), 'the first node'),
    tail: pointer(tail && label(tail.element), 'the last node'),
    dup: pointer(null, 'how to copy an element'),
    free: pointer('function', 'how to free an element'),
    match: pointer(null, 'how to compare elements'),
    len: size(count, 'elements'),
  });
}

function writeListNode(out: FieldWriter, { subject: { previous, next, element } }: Part<ListNode>): void {
  out.struct('listNode', {
    prev: pointer(previous && label(previous.element), 'the node before'),
    next: pointer(next && label(next.element), 'the node after'),
    value: pointer(label(element), "the element's object"),
  });
}

function writeQuicklist(out: FieldWriter, { subject: list }: Part<Quicklist>): void {
  out.struct('quicklist', {
    head: pointer('node 0', 'the first node'),
    tail: pointer(`node ${list.nodeCount - 1}`, 'the last node'),
    count: size(list.count, 'elements in all nodes'),
    len: size(list.nodeCount, 'nodes'),
    alloc_size: RUNNING_TOTAL,
    fill: state(list.fill, 'entries a node; -1 to -5: 4 to 64 KiB'),
    compress: state(list.depth, 'raw nodes at each end; 0 is all'),
    bookmark_count: unknown('state', 'used while defragmenting'),
  });
}

function writeQuicklistNode(out: FieldWriter, { subject: node, profile, index }: Part<QuicklistNode>): void {
  const compressed = node.contents instanceof Compressed;
  const container = node.plain ? 'plain' : profile.pack;
  const contents = pointer(compressed ? 'quicklistLZF' : container, "the node's elements");
  out.struct('quicklistNode', {
    prev: pointer(node.previous && `node ${index - 1}`, 'the node before'),
    next: pointer(node.next && `node ${index + 1}`, 'the node after'),
    zl: contents,
    entry: contents,
    sz: size(node.size, 'their bytes, uncompressed'),
    count: size(node.count, 'elements in this node'),
    encoding: tag(compressed ? NodeEncoding.LZF : NodeEncoding.RAW, compressed ? 'LZF' : 'raw', 'compressed or not'),
    container: tag(node.plain ? Container.PLAIN : Container.PACKED, container, 'a pack, or one large element'),
    recompress: flag(node.borrowed, 'whether it is expanded only for now'),
    extra: unknown('unused', 'further flags, and spare bits'),
  });
}

function writeCompressed(out: FieldWriter, { subject, profile }: Part<QuicklistNode>): void {
  const { data } = subject.contents as Compressed;
  out.put('sz', profile.quicklistLzfHeaderBytes, size(data.length, 'bytes of LZF data'));
  out.bytes('compressed', data, "the node's elements, compressed", false);
}

export const LIST_FORMATS: Formats = {
  list: { write: writeLinkedList },
  listNode: { under: ['list'], write: writeListNode },
  quicklist: { write: writeQuicklist },
  quicklistNode: { under: ['quicklist'], of: ({ index }) => `node ${index}`, write: writeQuicklistNode },
  quicklistLZF: { under: ['quicklistNode'], of: ofQuicklistNode, write: writeCompressed },
  plain: {
    title: 'plain element',
    under: ['quicklistNode'],
    of: ofQuicklistNode,
    write: (out, { subject }: Part<QuicklistNode>) =>
      out.bytes('data', subject.contents as string, 'too large for a pack'),
  },
};
