/**
 * A list, and the moments at which it changes its encoding.
 *
 *     Redis 3.0        ziplist ──► linkedlist       past list-max-ziplist-entries or -value
 *     3.2 to 7.0       quicklist, always
 *     7.2 on           listpack ◄──► quicklist      out past one node's limit, and back at half of it
 */
import { formatFixed } from '../../../encodings/double.js';
import { newPack } from '../../../encodings/packs.js';
import type { Meter } from '../../../memory/meter.js';
import { exceedsNode, nodeByteLimit, nodeEntryLimit, unwrapsNode } from '../../../memory/quicklist-rules.js';
import { RdbType } from '../../../rdb/format.js';
import type { RdbWriter } from '../../../rdb/writer.js';
import type { Profile } from '../../../target/profile.js';
import type { Runtime } from '../../runtime.js';
import type { Value } from '../../value.js';
import { type ElementOrigin, formOfElement, textLength } from '../element-object.js';
import { LinkedList } from './linked-list.js';
import type { End, ListStore } from './list-store.js';
import { PackedList } from './packed-list.js';
import { Quicklist } from './quicklist.js';
import { QuicklistNode } from './quicklist-node.js';

export function newQuicklist({ profile, settings }: Runtime): Quicklist {
  return new Quicklist(profile, settings.listMaxSize, settings.listCompressDepth);
}

export class ListValue implements Value {
  /** Commands read and remove through the store, and then call `shrink`. Whatever adds goes through this class. */
  constructor(public store: ListStore) {}

  static empty(runtime: Runtime): ListValue {
    const { profile } = runtime;
    return new ListValue(profile.list === 'quicklist' ? newQuicklist(runtime) : new PackedList(newPack(profile)));
  }

  get type(): 'list' {
    return 'list';
  }

  get encoding(): string {
    return this.store.encoding;
  }

  get length(): number {
    return this.store.count;
  }

  /** Wraps a bare listpack in a quicklist if `count` more elements of `bytes` in all would not fit in one node. */
  private makeRoom(runtime: Runtime, count: number, bytes: number): void {
    const { store } = this;
    if (!(store instanceof PackedList) || runtime.profile.list === 'linkedlist') return;
    const fill = runtime.settings.listMaxSize;
    const size = store.pack.size + bytes;
    if (!exceedsNode(fill, size, store.count + count)) return;
    const quicklist = newQuicklist(runtime);
    if (store.count > 0) quicklist.appendNode(new QuicklistNode(store));
    const excess =
      size > nodeByteLimit(fill)
        ? `${size} bytes are over the ${nodeByteLimit(fill)}`
        : `${store.count + count} elements are over the ${nodeEntryLimit(fill)}`;
    this.convert(runtime, quicklist, `${excess} of list-max-listpack-size ${fill}`);
  }

  /** Pushes `elements` from index `from` on, as one command does. */
  pushAll(runtime: Runtime, elements: readonly string[], from: number, end: End): void {
    let bytes = 0;
    for (let at = from; at < elements.length; at++) bytes += elements[at].length;
    this.makeRoom(runtime, elements.length - from, bytes);
    const { store } = this;
    if (end === 'tail' && store instanceof PackedList && store.pack.kind === 'listpack')
      store.pack.appendAll(elements, from);
    else for (let at = from; at < elements.length; at++) this.push(runtime, elements[at], end);
  }

  /** Pushes one element, without asking whether a bare listpack has room for it. */
  push(runtime: Runtime, element: string, end: End, origin: ElementOrigin = 'argument'): void {
    this.outgrowZiplist(runtime, this.length + 1, element);
    const { store } = this;
    if (store instanceof LinkedList) store.push(runtime, element, end, formOfElement(runtime, element, origin));
    else store.push(runtime, element, end);
  }

  insert(runtime: Runtime, pivot: string, side: End, element: string): boolean {
    this.prepareFor(runtime, element);
    if (!this.store.insert(runtime, pivot, side, element)) return false;
    this.outgrowZiplist(runtime, this.length);
    return true;
  }

  /** Moves an element to another list or to this one. The caller shrinks this one afterwards. */
  move(runtime: Runtime, from: End, destination: ListValue, to: End): string {
    const source = this.store;
    const form = source instanceof LinkedList ? source[from]?.form : undefined;
    const element = source.pop(runtime, from);
    destination.makeRoom(runtime, 1, source instanceof Quicklist ? textLength(element) : element.length);
    destination.push(runtime, element, to, 'pack');
    const arrived = destination.store instanceof LinkedList ? destination.store[to] : null;
    if (arrived !== null && form !== undefined) arrived.form = form;
    return element;
  }

  /** False if there is no such index. The server may have converted the list by then. */
  replace(runtime: Runtime, index: number, element: string): boolean {
    this.prepareFor(runtime, element);
    if (!this.has(index)) return false;
    this.store.replace(runtime, index, element);
    this.shrink(runtime, 'after-removal');
    return true;
  }

  has(index: number): boolean {
    return index >= -this.length && index < this.length;
  }

  /** `count` elements from `index` on towards an end. */
  range(index: number, count: number, towards: End): string[] {
    const elements: string[] = [];
    if (count > 0) this.store.walk(index, towards, (element) => elements.push(element) < count);
    return elements;
  }

  /** Unwraps a quicklist of one small node, where a list can be a bare listpack. */
  shrink(runtime: Runtime, when: 'after-removal' | 'when-built'): void {
    const { store } = this;
    if (!(store instanceof Quicklist) || store.nodeCount !== 1 || runtime.profile.list === 'quicklist') return;
    const node = store.head as QuicklistNode;
    const fill = runtime.settings.listMaxSize;
    if (node.plain || !unwrapsNode(fill, node.size, node.count, when === 'after-removal')) return;
    const packed = node.peek(runtime.profile) as PackedList;
    if (when === 'when-built') this.store = packed;
    else this.convert(runtime, packed, `one node is left, within half of list-max-listpack-size ${fill}`);
  }

  /** Redis 3.0's conversion, for a list that is to have `count` elements, `element` among them. */
  outgrowZiplist(runtime: Runtime, count: number, element = ''): void {
    const { store } = this;
    if (runtime.profile.list !== 'linkedlist' || !(store instanceof PackedList)) return;
    const { listMaxEntries, listMaxValue } = runtime.settings;
    const length = textLength(element);
    if (count <= listMaxEntries && length <= listMaxValue) return;
    const linked = new LinkedList();
    for (const element of store.pack.values())
      linked.push(runtime, element, 'tail', formOfElement(runtime, element, 'pack'));
    const cause =
      length > listMaxValue
        ? `a ${length}-byte element is over list-max-ziplist-value ${listMaxValue}`
        : `${count} elements are over list-max-ziplist-entries ${listMaxEntries}`;
    this.convert(runtime, linked, cause);
  }

  largestElement(): number {
    return this.store.longest();
  }

  copy(runtime: Runtime): ListValue {
    return new ListValue(this.store.copy(runtime));
  }

  measure(meter: Meter): void {
    this.store.measure(meter);
  }

  rdbType(profile: Profile): number {
    if (profile.list === 'linkedlist') return this.store instanceof PackedList ? RdbType.LIST_ZIPLIST : RdbType.LIST;
    return profile.pack === 'ziplist' ? RdbType.LIST_QUICKLIST : RdbType.LIST_QUICKLIST_2;
  }

  serialize(writer: RdbWriter): void {
    this.store.serialize(writer);
  }

  debugDetails(): string {
    const { store } = this;
    if (!(store instanceof Quicklist)) return '';
    let size = 0;
    for (const node of store.nodes()) size += node.size;
    return (
      ` ql_nodes:${store.nodeCount} ql_avg_node:${formatFixed(store.count / store.nodeCount, 2)}` +
      ` ql_${store.profile.pack}_max:${store.fill} ql_compressed:${Number(store.depth > 0)} ql_uncompressed_size:${size}`
    );
  }

  private prepareFor(runtime: Runtime, element: string): void {
    this.makeRoom(runtime, 1, element.length);
    this.outgrowZiplist(runtime, 0, element);
  }

  private convert({ tracer }: Runtime, store: ListStore, cause: string): void {
    tracer?.note(
      'conversion',
      `${this.encoding} → ${store.encoding}: ${cause}`,
      tracer.sizeOf(store) - tracer.sizeOf(this.store),
    );
    this.store = store;
  }
}
