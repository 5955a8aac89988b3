/**
 * A set. It starts in the smallest encoding that fits, and never goes back to a smaller one.
 *
 *     intset ── a member that is no integer ──► listpack (from Redis 7.2) ── too many, or too long ──► hashtable
 *        └────────────────────────── too many, or no listpack ────────────────────────────────────────────┘
 */
import { INTSET_HEADER, Intset } from '../../encodings/intset.js';
import { LISTPACK_EMPTY, Listpack, listpackIntegerSize } from '../../encodings/listpack.js';
import { NONE, PACK_SAFE_BYTES, packedForm } from '../../encodings/pack.js';
import type { Meter } from '../../memory/meter.js';
import { meterPack } from '../../memory/pack.js';
import { type ElementForm, meterElement } from '../../memory/string.js';
import { RdbType } from '../../rdb/format.js';
import type { RdbWriter } from '../../rdb/writer.js';
import type { Runtime } from '../runtime.js';
import { createTable } from '../tables/create.js';
import type { Table } from '../tables/table.js';
import type { Value } from '../value.js';
import { type ElementOrigin, formOfElement } from './element-object.js';
import { insert } from './insert.js';

/** Tells whether the set that a member was taken from still holds it. */
export type Lender = (member: string) => boolean;

/** How a table holds a member. Where members are objects, the result of a set operation borrows its operands'. */
type Holding = ElementForm | Lender;

export type SetStore = Intset | Listpack | Table<Holding>;

export class SetValue implements Value {
  constructor(public store: SetStore = new Intset()) {}

  /** An empty set for `count` members, of which `first` is the first. */
  static for(runtime: Runtime, first: string, count: number): SetValue {
    const { profile, settings } = runtime;
    const expected = profile.sizesForArguments ? count : 0;
    if (typeof packedForm(first) !== 'string' && expected <= settings.setMaxIntsetEntries) return new SetValue();
    if (profile.packsSets && expected <= settings.setMaxEntries) return new SetValue(new Listpack(profile));
    return SetValue.expanded(runtime, expected);
  }

  /** An empty table, with room for `capacity` members unless that is zero. */
  static expanded(runtime: Runtime, capacity: number): SetValue {
    const table = createTable<Holding>(runtime, 'set');
    if (capacity > 0) table.expand(capacity);
    return new SetValue(table);
  }

  get type(): 'set' {
    return 'set';
  }

  get encoding(): 'intset' | 'listpack' | 'hashtable' {
    return this.store instanceof Intset ? 'intset' : this.store instanceof Listpack ? 'listpack' : 'hashtable';
  }

  get table(): Table<Holding> | null {
    return this.store instanceof Intset || this.store instanceof Listpack ? null : this.store;
  }

  get length(): number {
    const { store } = this;
    return store instanceof Intset ? store.length : store instanceof Listpack ? store.count : store.size;
  }

  /** Every member, in the server's order. */
  members(): string[] {
    const { store } = this;
    if (store instanceof Intset) return Array.from({ length: store.length }, (_, index) => String(store.at(index)));
    return store instanceof Listpack ? store.values() : Array.from(store.entries(), (entry) => entry.key);
  }

  has(member: string): boolean {
    const { store } = this;
    if (store instanceof Listpack) return store.find(member) !== NONE;
    if (!(store instanceof Intset)) return store.find(member) !== undefined;
    const integer = packedForm(member);
    return typeof integer !== 'string' && store.has(integer);
  }

  /** Any member. */
  random({ random }: Runtime): string {
    const { store } = this;
    if (store instanceof Intset) return String(store.at(random.below(store.length)));
    return store instanceof Listpack ? store.get(store.seek(random.below(store.count))) : store.random().key;
  }

  /** Converts at once if a command brings more members than the encoding could hold. */
  prepareFor(runtime: Runtime, count: number): void {
    if (!runtime.profile.sizesForArguments || this.table !== null) return;
    const { setMaxIntsetEntries, setMaxEntries } = runtime.settings;
    const limit = this.store instanceof Intset ? setMaxIntsetEntries : setMaxEntries;
    if (count > limit) this.expand(runtime, count, this.tooMany(count, limit));
  }

  /** Returns false if `member` was there already. */
  add(runtime: Runtime, member: string, origin: ElementOrigin | Lender = 'argument'): boolean {
    const { profile, settings } = runtime;
    if (this.store instanceof Intset) {
      const integer = packedForm(member);
      if (typeof integer !== 'string') return this.addInteger(runtime, this.store, integer);
      const reason = 'a member is not an integer';
      if (this.fitsPack(runtime, member) && this.largestElement() <= settings.setMaxValue) {
        this.pack(runtime, 0, reason).append(member);
        return true;
      }
      this.expand(runtime, this.length + Number(profile.presizesSpoiledSet), reason);
    } else if (this.store instanceof Listpack) {
      if (this.store.find(member) !== NONE) return false;
      if (this.fitsPack(runtime, member)) {
        this.store.append(member);
        return true;
      }
      const tooLong = `a ${member.length}-byte member is over set-max-listpack-value ${settings.setMaxValue}`;
      const count = this.length + 1;
      this.expand(
        runtime,
        count,
        count > settings.setMaxEntries ? this.tooMany(count, settings.setMaxEntries) : tooLong,
      );
    }
    const form = formOfElement(runtime, member, typeof origin === 'function' ? 'argument' : origin);
    const holding = typeof origin === 'function' && form !== 'shared' ? origin : form;
    return insert(this.store as Table<Holding>, member, holding, profile.setInsert) === undefined;
  }

  /** Returns false if `member` was not there. */
  remove(member: string): boolean {
    const { store } = this;
    if (store instanceof Intset) {
      const integer = packedForm(member);
      return typeof integer !== 'string' && store.delete(integer);
    }
    if (store instanceof Listpack) {
      const at = store.find(member);
      if (at !== NONE) store.remove(at);
      return at !== NONE;
    }
    if (store.remove(member) === undefined) return false;
    store.shrinkIfSparse();
    return true;
  }

  /** Whether a listpack of the present members has room for `member`. */
  fitsPack({ profile, settings }: Runtime, member: string): boolean {
    const size = this.store instanceof Listpack ? this.store.size : 0;
    const short = member.length <= settings.setMaxValue && size + member.length <= PACK_SAFE_BYTES;
    return profile.packsSets && short && this.length < settings.setMaxEntries;
  }

  /** Makes an intset a listpack, with room reserved for `capacity` integers as wide as its widest. */
  pack(runtime: Runtime, capacity: number, reason: string | null): Listpack {
    const members = this.members();
    const widest = members.reduce((size, member) => Math.max(size, listpackIntegerSize(Number(member))), 0);
    const pack = new Listpack(runtime.profile, LISTPACK_EMPTY + widest * capacity);
    for (const member of members) pack.append(member);
    this.become(runtime, pack, reason);
    return pack;
  }

  /** Moves the members into a table with room for `capacity`. */
  expand(runtime: Runtime, capacity: number, reason: string | null): Table<Holding> {
    const table = createTable<Holding>(runtime, 'set');
    table.expand(capacity);
    for (const member of this.members()) table.add(member, formOfElement(runtime, member, 'pack'));
    this.become(runtime, table, reason);
    return table;
  }

  largestElement(): number {
    const { store } = this;
    if (store instanceof Listpack) return store.longest();
    if (store instanceof Intset) {
      return store.length === 0 ? 0 : Math.max(`${store.at(0)}`.length, `${store.at(store.length - 1)}`.length);
    }
    let longest = 0;
    for (const { key } of store.unordered()) longest = Math.max(longest, key.length);
    return longest;
  }

  copy(runtime: Runtime): SetValue {
    const { store } = this;
    if (store instanceof Intset) return new SetValue(store.copy());
    if (store instanceof Listpack) return new SetValue(store.clone());
    const copy = SetValue.expanded(runtime, store.size);
    for (const { key } of store.entries()) copy.add(runtime, key);
    return copy;
  }

  measure(meter: Meter): void {
    const { store } = this;
    meter.subject = store;
    if (store instanceof Intset) meterPack(meter, 'intset', store.byteLength, store.byteLength - INTSET_HEADER);
    else if (store instanceof Listpack) meterPack(meter, 'listpack', store.size, store.payload(), store.requested);
    else {
      store.measure(meter);
      for (const entry of store.unordered()) {
        const { key, value: holding } = entry;
        meter.subject = entry;
        if (typeof holding === 'string') meterElement(meter, 'member', key.length, holding, 1);
        else if (!holding(key)) meterElement(meter, 'member', key.length, 'text', 1);
      }
    }
  }

  rdbType(): number {
    if (this.store instanceof Intset) return RdbType.SET_INTSET;
    return this.store instanceof Listpack ? RdbType.SET_LISTPACK : RdbType.SET;
  }

  serialize(writer: RdbWriter): void {
    const { store } = this;
    if (store instanceof Intset) writer.blob(store.toBytes());
    else if (store instanceof Listpack) writer.blob(store.bytes());
    else {
      writer.length(store.size);
      for (const { key } of store.entries()) writer.string(key);
    }
  }

  private addInteger(runtime: Runtime, intset: Intset, integer: number | bigint): boolean {
    const { width, byteLength } = intset;
    if (!intset.add(integer)) return false;
    if (runtime.tracer !== null && intset.width > width && intset.length > 1) {
      const { allocator } = runtime.target;
      const bytes = allocator.usable(intset.byteLength) - allocator.usable(byteLength);
      runtime.tracer.note('intset-upgrade', `${width} → ${intset.width} bytes a member, to hold ${integer}`, bytes);
    }
    const limit = runtime.settings.setMaxIntsetEntries;
    if (intset.length > limit) this.expand(runtime, intset.length, this.tooMany(intset.length, limit));
    return true;
  }

  private tooMany(count: number, limit: number): string {
    return `${count} members are over set-max-${this.encoding}-entries ${limit}`;
  }

  /** A conversion without a reason, or of an empty set, is no turning point. */
  private become({ tracer }: Runtime, store: SetStore, reason: string | null): void {
    if (tracer === null || reason === null || this.length === 0) {
      this.store = store;
      return;
    }
    const [from, before] = [this.encoding, tracer.sizeOf(this)];
    this.store = store;
    tracer.note('conversion', `${from} → ${this.encoding}: ${reason}`, tracer.sizeOf(this) - before);
  }
}
