/**
 * A large sorted set: a skiplist for the order, and a table that finds a member's node.
 *
 *     zset ─┬─► table ───── member ────┐
 *           └─► skiplist ─► node ◄─────┘
 */
import { formatDouble } from '../../../encodings/double.js';
import type { Meter } from '../../../memory/meter.js';
import { meterSkiplistFrame, meterSkiplistMember, meterSkiplistNode } from '../../../memory/zset.js';
import { TextScore } from '../../../rdb/format.js';
import type { RdbWriter } from '../../../rdb/writer.js';
import type { Runtime } from '../../runtime.js';
import { createTable } from '../../tables/create.js';
import type { Table } from '../../tables/table.js';
import { type ElementOrigin, formOfElement } from '../element-object.js';
import { Skiplist, SkipNode } from './skiplist.js';
import { NO_NODE, type NodeId } from './skiplist-nodes.js';
import type { IsBefore, Scored, ZsetStore } from './zset-store.js';

function writeTextScore(writer: RdbWriter, score: number): void {
  if (Number.isFinite(score)) {
    const text = formatDouble(score === 0 ? 0 : score, 'printf');
    writer.byte(text.length);
    writer.raw(Buffer.from(text, 'latin1'));
  } else writer.byte(score > 0 ? TextScore.INFINITY : TextScore.MINUS_INFINITY);
}

export class SkiplistZset implements ZsetStore {
  readonly list: Skiplist;
  readonly table: Table<NodeId>;
  /** Where members are objects, tells whether a member's object is that of a key which it was copied from. */
  isBorrowed: ((member: string) => boolean) | null = null;

  /** With room for `capacity` members, unless that is zero. */
  constructor(runtime: Runtime, capacity: number) {
    this.list = new Skiplist(capacity, runtime.random.uint32());
    this.table = createTable(runtime, 'zset');
    if (capacity > 0) this.table.expand(capacity);
  }

  get encoding(): string {
    return 'skiplist';
  }

  get count(): number {
    return this.list.length;
  }

  score(member: string): number | undefined {
    const entry = this.table.find(member);
    return entry && this.list.score(entry.value);
  }

  rank(member: string): number | undefined {
    const entry = this.table.find(member);
    return entry && this.list.rankOf(entry.value);
  }

  countBefore(isBefore: IsBefore): number {
    return this.list.countBefore(isBefore);
  }

  slice(start: number, count: number): Scored[] {
    const { list } = this;
    return this.nodesFrom(start, count).map((node) => ({ member: list.member(node), score: list.score(node) }));
  }

  add(runtime: Runtime, member: string, score: number): void {
    if (runtime.profile.zsetAddReusesLookup && this.table.rehashing) {
      this.table.withoutRehashing(() => this.put(runtime, member, score, 'argument'));
    } else this.put(runtime, member, score, 'argument');
  }

  /** Adds a member without looking for it first. False if it was there. */
  put(runtime: Runtime, member: string, score: number, origin: ElementOrigin): boolean {
    const node = this.list.create(member, score, formOfElement(runtime, member, origin), this.list.drawHeight());
    const isNew = this.table.add(member, node) === undefined;
    if (isNew) this.list.link(node);
    else this.list.free(node);
    return isNew;
  }

  putAll(runtime: Runtime, members: readonly Scored[], origin: ElementOrigin): this {
    for (const { member, score } of members) this.put(runtime, member, score, origin);
    return this;
  }

  rescore(_runtime: Runtime, member: string, score: number): void {
    this.list.rescore(this.table.peek(member)?.value as NodeId, score);
  }

  remove({ profile }: Runtime, member: string): boolean {
    if (profile.zsetRemoveLooksFirst && this.table.find(member) === undefined) return false;
    if (!this.take(member)) return false;
    this.table.shrinkIfSparse();
    return true;
  }

  /** Removes a member, and leaves it to the caller to ask for a smaller table. */
  take(member: string): boolean {
    const entry = this.table.remove(member);
    if (entry === undefined) return false;
    this.list.unlink(entry.value, 1);
    this.list.free(entry.value);
    return true;
  }

  removeSlice(_runtime: Runtime, start: number, count: number): void {
    const nodes = this.nodesFrom(start, count);
    if (count > 0) this.list.unlink(nodes[0], count);
    this.table.withoutShrinking(() => {
      for (const node of nodes) {
        this.table.remove(this.list.member(node));
        this.list.free(node);
      }
    });
  }

  longest(): number {
    let longest = 0;
    for (const member of this.list.members) longest = Math.max(longest, member.length);
    return longest;
  }

  copy(runtime: Runtime): SkiplistZset {
    return new SkiplistZset(runtime, this.count).putAll(runtime, this.slice(0, this.count).reverse(), 'argument');
  }

  measure(meter: Meter): void {
    const { list } = this;
    meter.subject = list;
    meterSkiplistFrame(meter);
    this.table.measure(meter);
    for (let node = list.first; node !== NO_NODE; node = list.forward(node, 0)) {
      const member = list.member(node);
      meter.subject = new SkipNode(list, node);
      meterSkiplistNode(meter, list.heightOf(node), member.length, 1);
      if (!this.isBorrowed?.(member)) meterSkiplistMember(meter, member.length, list.form(node), 1);
    }
  }

  /** Releases with binary scores write the highest first, so that a load always inserts at the front. */
  serialize(writer: RdbWriter): void {
    const { list } = this;
    writer.length(this.count);
    if (writer.profile.savesBinaryScores) {
      for (let node = list.tail; node !== NO_NODE; node = list.backward(node)) {
        writer.string(list.member(node));
        writer.binaryDouble(list.score(node));
      }
      return;
    }
    for (const { key, value } of this.table.entries()) {
      writer.string(key);
      writeTextScore(writer, list.score(value));
    }
  }

  private nodesFrom(start: number, count: number): NodeId[] {
    const nodes: NodeId[] = [];
    if (count === 0) return nodes;
    for (let node = this.list.nodeAt(start); nodes.length < count; node = this.list.forward(node, 0)) nodes.push(node);
    return nodes;
  }
}
