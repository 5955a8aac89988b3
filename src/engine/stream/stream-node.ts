/** One listpack of a stream, to read and edit. encodings/stream-node.ts draws its layout. */
import { Listpack } from '../../encodings/listpack.js';
import type { PackRules } from '../../encodings/pack.js';
import { msOf, type StreamId, sequenceOf, streamId } from '../../encodings/stream-id.js';
import { EntryFlag, entryItems } from '../../encodings/stream-node.js';

/** An entry that is not deleted. It stays valid while its node exists. */
export interface StreamEntry {
  readonly id: StreamId;
  readonly node: StreamNode;
  /** Its distance from the node's first entry, which no edit changes. */
  readonly offset: number;
}

/** The items of a node before the master's fields, and of an entry before its fields or values. */
const LEADING_ITEMS = 3;

export class StreamNode {
  live: number;
  deleted: number;
  private readonly masterFields: number;
  /** Where the first entry starts. It moves when a count in the master entry changes its width. */
  private entriesAt: number;
  /** The entry that was last looked for, from which a search for a later one goes on. */
  private bookmarkId: StreamId;
  private bookmarkOffset = 0;

  /** `pack` must be a well-formed node. */
  constructor(
    readonly id: StreamId,
    readonly pack: Listpack,
  ) {
    this.live = this.integerAt(pack.first());
    this.deleted = this.integerAt(this.skip(pack.first(), 1));
    this.masterFields = this.integerAt(this.skip(pack.first(), 2));
    this.entriesAt = this.skip(pack.first(), LEADING_ITEMS + this.masterFields + 1);
    this.bookmarkId = id;
  }

  /** An empty node whose master has the fields of `pairs`, in a block of `capacity` bytes if it needs no more. */
  static startingWith(id: StreamId, pairs: readonly string[], rules: PackRules, capacity: number): StreamNode {
    const pack = new Listpack(rules, capacity);
    for (const count of [0, 0, pairs.length / 2]) pack.append(count);
    for (let i = 0; i < pairs.length; i += 2) pack.append(pairs[i]);
    pack.append(0);
    return new StreamNode(id, pack);
  }

  /** `pairs` is field, value, field, value. */
  append(id: StreamId, pairs: readonly string[]): void {
    const { pack } = this;
    const fields = pairs.length / 2;
    const same = this.hasMasterFields(pairs);
    this.setCount(0, ++this.live);
    pack.append(same ? EntryFlag.SAME_FIELDS : 0);
    pack.append(BigInt.asIntN(64, msOf(id) - msOf(this.id)));
    pack.append(BigInt.asIntN(64, id - this.id));
    if (!same) pack.append(fields);
    for (let i = Number(same); i < pairs.length; i += same ? 2 : 1) pack.append(pairs[i]);
    pack.append(entryItems(fields, same));
  }

  /** The entries from `start` on. They may be marked on the way. */
  *entries(start: StreamId): Generator<StreamEntry> {
    let found = false;
    let offset = start >= this.bookmarkId ? this.bookmarkOffset : 0;
    while (this.entriesAt + offset < this.pack.end) {
      const at = this.entriesAt + offset;
      const id = this.idAt(at);
      if (id >= start && (this.integerAt(at) & EntryFlag.DELETED) === 0) {
        if (!found) [this.bookmarkId, this.bookmarkOffset, found] = [id, offset, true];
        yield { id, node: this, offset };
      }
      offset = this.endOf(this.entriesAt + offset) - this.entriesAt;
    }
  }

  /** The id of the last entry, deleted or not. */
  lastId(): StreamId {
    let at = this.pack.last();
    if (at < this.entriesAt) return this.id;
    for (let items = this.integerAt(at); items > 0; items--) at = this.pack.previous(at);
    return this.idAt(at);
  }

  /** Field, value, field, value. */
  pairsOf({ offset }: StreamEntry): string[] {
    const { pack } = this;
    const same = (this.integerAt(this.entriesAt + offset) & EntryFlag.SAME_FIELDS) !== 0;
    const pairs: string[] = [];
    let at = this.skip(this.entriesAt + offset, LEADING_ITEMS);
    if (same) {
      for (
        let field = this.skip(pack.first(), LEADING_ITEMS);
        pairs.length < 2 * this.masterFields;
        at = pack.after(at)
      ) {
        pairs.push(pack.get(field), pack.get(at));
        field = pack.after(field);
      }
      return pairs;
    }
    for (let left = 2 * this.integerAt(at); left > 0; left--) {
      at = pack.after(at);
      pairs.push(pack.get(at));
    }
    return pairs;
  }

  /** Flags an entry as deleted. Its bytes stay. */
  mark({ offset }: StreamEntry): void {
    const at = this.entriesAt + offset;
    this.pack.replace(at, this.integerAt(at) | EntryFlag.DELETED);
    this.setCount(0, --this.live);
    this.setCount(1, ++this.deleted);
  }

  private hasMasterFields(pairs: readonly string[]): boolean {
    if (pairs.length !== 2 * this.masterFields) return false;
    let at = this.skip(this.pack.first(), LEADING_ITEMS);
    for (let i = 0; i < pairs.length; i += 2, at = this.pack.after(at))
      if (!this.pack.equals(at, pairs[i])) return false;
    return true;
  }

  private setCount(item: number, count: number): void {
    const before = this.pack.size;
    this.pack.replace(this.skip(this.pack.first(), item), count);
    this.entriesAt += this.pack.size - before;
  }

  private idAt(entryAt: number): StreamId {
    const msAt = this.pack.after(entryAt);
    const ms = msOf(this.id) + BigInt(this.pack.value(msAt));
    return streamId(BigInt.asUintN(64, ms), sequenceOf(this.id + BigInt(this.pack.value(this.pack.after(msAt)))));
  }

  private endOf(entryAt: number): number {
    const same = (this.integerAt(entryAt) & EntryFlag.SAME_FIELDS) !== 0;
    const fields = same ? this.masterFields : this.integerAt(this.skip(entryAt, LEADING_ITEMS));
    return this.skip(entryAt, entryItems(fields, same) + 1);
  }

  private integerAt(at: number): number {
    return this.pack.entryAt(at).integer;
  }

  private skip(from: number, items: number): number {
    let at = from;
    for (let i = 0; i < items; i++) at = this.pack.after(at);
    return at;
  }
}
