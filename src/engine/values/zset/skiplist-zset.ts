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
import { randomHeight, Skiplist, SkipNode } from './skiplist.js';
import type { IsBefore, Scored, ZsetStore } from './zset-store.js';

function writeTextScore(writer: RdbWriter, score: number): void {
  if (Number.isFinite(score)) {
    const text = formatDouble(score === 0 ? 0 : score, 'printf');
    writer.byte(text.length);
    writer.raw(Buffer.from(text, 'latin1'));
  } else writer.byte(score > 0 ? TextScore.INFINITY : TextScore.MINUS_INFINITY);
}

export class SkiplistZset implements ZsetStore {
  readonly list = new Skiplist();
  readonly table: Table<SkipNode>;
  /** Where members are objects, tells whether a member's object is that of a key which it was copied from. */
  isBorrowed: ((member: string) => boolean) | null = null;

  /** With room for `capacity` members, unless that is zero. */
  constructor(runtime: Runtime, capacity: number) {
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
    return this.table.find(member)?.value.score;
  }

  rank(member: string): number | undefined {
    const entry = this.table.find(member);
    return entry && this.list.rankOf(entry.value);
  }

  countBefore(isBefore: IsBefore): number {
    return this.list.countBefore(isBefore);
  }

  slice(start: number, count: number): SkipNode[] {
    const found: SkipNode[] = [];
    if (count === 0) return found;
    for (let node = this.list.nodeAt(start); found.length < count; node = node.forward as SkipNode) found.push(node);
    return found;
  }

  add(runtime: Runtime, member: string, score: number): void {
    if (runtime.profile.zsetAddReusesLookup && this.table.rehashing) {
      this.table.withoutRehashing(() => this.put(runtime, member, score, 'argument'));
    } else this.put(runtime, member, score, 'argument');
  }

  /** Adds a member without looking for it first. False if it was there. */
  put(runtime: Runtime, member: string, score: number, origin: ElementOrigin): boolean {
    const node = new SkipNode(member, score, formOfElement(runtime, member, origin), randomHeight(runtime.random));
    if (this.table.add(member, node) !== undefined) return false;
    this.list.insert(node);
    return true;
  }

  putAll(runtime: Runtime, members: readonly Scored[], origin: ElementOrigin): this {
    for (const { member, score } of members) this.put(runtime, member, score, origin);
    return this;
  }

  rescore(_runtime: Runtime, member: string, score: number): void {
    this.list.rescore(this.table.peek(member)?.value as SkipNode, score);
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
    if (entry !== undefined) this.list.remove(entry.value, 1);
    return entry !== undefined;
  }

  removeSlice(_runtime: Runtime, start: number, count: number): void {
    const nodes = this.slice(start, count);
    if (count > 0) this.list.remove(nodes[0], count);
    this.table.withoutShrinking(() => {
      for (const { member } of nodes) this.table.remove(member);
    });
  }

  longest(): number {
    let longest = 0;
    for (let node = this.list.tail; node !== null; node = node.backward)
      longest = Math.max(longest, node.member.length);
    return longest;
  }

  copy(runtime: Runtime): SkiplistZset {
    return new SkiplistZset(runtime, this.count).putAll(runtime, this.slice(0, this.count).reverse(), 'argument');
  }

  measure(meter: Meter): void {
    meter.subject = this.list;
    meterSkiplistFrame(meter);
    this.table.measure(meter);
    for (let node = this.list.header.forward; node !== null; node = node.forward) {
      meter.subject = node;
      meterSkiplistNode(meter, node.height, node.member.length, 1);
      if (!this.isBorrowed?.(node.member)) meterSkiplistMember(meter, node.member.length, node.form, 1);
    }
  }

  /** Releases with binary scores write the highest first, so that a load always inserts at the front. */
  serialize(writer: RdbWriter): void {
    writer.length(this.count);
    if (writer.profile.savesBinaryScores) {
      for (let node = this.list.tail; node !== null; node = node.backward) {
        writer.string(node.member);
        writer.binaryDouble(node.score);
      }
      return;
    }
    for (const { key, value } of this.table.entries()) {
      writer.string(key);
      writeTextScore(writer, value.score);
    }
  }
}
