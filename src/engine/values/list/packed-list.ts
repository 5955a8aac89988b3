/** A list that is one pack: a small list in Redis 3.0 or from 7.2 on, and the contents of a quicklist node. */
import { NONE, type Pack } from '../../../encodings/pack.js';
import type { Meter } from '../../../memory/meter.js';
import { meterPack } from '../../../memory/pack.js';
import { Container } from '../../../rdb/format.js';
import type { RdbWriter } from '../../../rdb/writer.js';
import type { Runtime } from '../../runtime.js';
import { traceCascade } from '../cascade.js';
import type { End, ListStore } from './list-store.js';

export class PackedList implements ListStore {
  constructor(readonly pack: Pack) {}

  get encoding(): string {
    return this.pack.kind;
  }

  get count(): number {
    return this.pack.count;
  }

  push(runtime: Runtime, element: string, end: End): void {
    this.insertAt(runtime, end === 'head' ? this.pack.headerSize : this.pack.end, element);
  }

  pop(runtime: Runtime, end: End): string {
    const at = end === 'head' ? this.pack.first() : this.pack.last();
    const element = this.pack.get(at);
    this.removeAt(runtime, at, 1);
    return element;
  }

  at(index: number): string {
    return this.pack.get(this.pack.seek(index));
  }

  /** Returns false if `visit` has stopped the walk. */
  walk(index: number, towards: End, visit: (element: string) => boolean): boolean {
    const { pack } = this;
    for (let at = pack.seek(index); at !== NONE; at = towards === 'tail' ? pack.next(at) : pack.previous(at)) {
      if (!visit(pack.get(at))) return false;
    }
    return true;
  }

  replace(runtime: Runtime, index: number, element: string): void {
    const { cascaded } = this.pack;
    this.pack.replace(this.pack.seek(index), element);
    traceCascade(runtime, this.pack, cascaded);
  }

  /** The index of the first element that equals `element`, or NONE. */
  indexOf(element: string): number {
    const found = this.pack.find(element);
    if (found === NONE) return NONE;
    let index = 0;
    for (let at = this.pack.first(); at !== found; at = this.pack.next(at)) index++;
    return index;
  }

  insert(runtime: Runtime, pivot: string, side: End, element: string): boolean {
    const at = this.pack.find(pivot);
    if (at !== NONE) this.insertAt(runtime, side === 'head' ? at : this.pack.after(at), element);
    return at !== NONE;
  }

  remove(runtime: Runtime, element: string, limit: number, towards: End): number {
    const { pack } = this;
    let removed = 0;
    for (let at = towards === 'tail' ? pack.find(element) : pack.last(); at !== NONE && removed < limit; ) {
      const previous = pack.previous(at);
      if (pack.equals(at, element)) {
        this.removeAt(runtime, at, 1);
        removed++;
      }
      at = towards === 'tail' ? pack.find(element, 0, at) : previous;
    }
    return removed;
  }

  drop(runtime: Runtime, end: End, count: number): void {
    if (count > 0) this.removeAt(runtime, this.pack.seek(end === 'head' ? 0 : -count), count);
  }

  longest(): number {
    return this.pack.longest();
  }

  copy(): PackedList {
    return new PackedList(this.pack.clone());
  }

  measure(meter: Meter): void {
    const { pack } = this;
    meter.subject = pack;
    meterPack(meter, pack.kind, pack.size, pack.payload(), pack.requested);
  }

  /** A bare listpack is saved as a quicklist of one node. */
  serialize(writer: RdbWriter): void {
    if (this.pack.kind === 'listpack') {
      writer.length(1);
      writer.length(Container.PACKED);
    }
    writer.blob(this.pack.bytes());
  }

  private insertAt(runtime: Runtime, at: number, element: string): void {
    const { cascaded } = this.pack;
    this.pack.insert(at, element);
    traceCascade(runtime, this.pack, cascaded);
  }

  private removeAt(runtime: Runtime, at: number, count: number): void {
    const { cascaded } = this.pack;
    this.pack.remove(at, count);
    traceCascade(runtime, this.pack, cascaded);
  }
}
