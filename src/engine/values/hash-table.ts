/** The fields of an expanded hash, in a dict or a bucket table. */
import { expirySlotBytes, meterExpiringField, NEVER } from '../../memory/field-expiry.js';
import { entryEmbedsValue, entryFieldBytes, meterField } from '../../memory/hash.js';
import type { Meter } from '../../memory/meter.js';
import { elementForm, embeddedSdsBytes, sharesIntegers } from '../../memory/string.js';
import { RdbType } from '../../rdb/format.js';
import { VALKEY_NO_TTL } from '../../rdb/values/field-times.js';
import type { RdbWriter } from '../../rdb/writer.js';
import type { Runtime } from '../runtime.js';
import { createTable } from '../tables/create.js';
import type { Entry, Table } from '../tables/table.js';
import { type Deadline, FieldDeadlines } from './field-deadlines.js';
import { type Fields, type FieldVisitor, KEEP_TTL, writeTime } from './hash-fields.js';
import { insert } from './insert.js';
import { integerOf } from './set.js';

/** An entry is written over if the new value fills at least this much of it. */
const LEAST_REUSE = 3 / 4;

/** A value with a TTL or a history. Most have neither, and are held as bare strings. */
export class FieldValue implements Deadline {
  expiresAt = NEVER;
  ticket = 0;
  /** Whether the field was allocated with room for a TTL. */
  hasSlot = false;
  /** The length of value that the entry was allocated for. */
  capacity: number;
  /** Whether small integers point to the shared objects although the eviction policy says not to. */
  shared = false;

  constructor(public text: string) {
    this.capacity = text.length;
  }
}

type Stored = string | FieldValue;

export const textOf = (stored: Stored): string => (typeof stored === 'string' ? stored : stored.text);
const timeOf = (stored: Stored): number => (typeof stored === 'string' ? NEVER : stored.expiresAt);

function detailed(entry: Entry<Stored>): FieldValue {
  if (typeof entry.value === 'string') entry.value = new FieldValue(entry.value);
  return entry.value;
}

export class TableFields implements Fields {
  readonly table: Table<Stored>;
  /** Null until the hash is made ready for TTLs, which it then stays. */
  deadlines: FieldDeadlines | null = null;

  constructor(private readonly runtime: Runtime) {
    this.table = createTable(runtime, 'hash');
  }

  get encoding(): string {
    return 'hashtable';
  }

  get length(): number {
    return this.table.size;
  }

  get earliest(): number {
    return this.deadlines?.earliest ?? NEVER;
  }

  allowTtls(): FieldDeadlines {
    this.deadlines ??= new FieldDeadlines(this.runtime.profile);
    return this.deadlines;
  }

  get(field: string): string | undefined {
    const entry = this.table.find(field);
    return entry && textOf(entry.value);
  }

  expiryOf(field: string): number | undefined {
    const entry = this.table.find(field);
    return entry && timeOf(entry.value);
  }

  /** Adds a field as a conversion, a copy or a load does. Returns false if it is there already. */
  append(field: string, value: string, expiresAt: number): boolean {
    const { profile, target } = this.runtime;
    const shared = profile.elementsAreObjects && !sharesIntegers(target, false);
    if (expiresAt === NEVER && !shared) return this.table.add(field, value) === undefined;
    const stored = new FieldValue(value);
    stored.shared = shared;
    if (this.table.add(field, stored) !== undefined) return false;
    this.schedule(field, stored, expiresAt);
    return true;
  }

  set(field: string, value: string, expiresAt: number): boolean {
    const existing = insert(this.table, field, value, this.runtime.profile.hashInsert);
    if (existing !== undefined) this.overwrite(existing, value, expiresAt);
    else if (expiresAt !== NEVER && expiresAt !== KEEP_TTL) this.setExpiry(field, expiresAt);
    return existing === undefined;
  }

  /** For a field that has just been looked up. */
  setExpiry(field: string, expiresAt: number): void {
    this.schedule(field, detailed(this.table.peek(field) as Entry<Stored>), expiresAt);
  }

  delete(field: string): boolean {
    const entry = this.table.remove(field);
    if (entry === undefined) return false;
    if (typeof entry.value !== 'string') this.deadlines?.change(field, entry.value, NEVER);
    this.table.shrinkIfSparse();
    return true;
  }

  expire(now: number): void {
    while (this.earliest < now) for (const field of this.allowTtls().soonest()) this.delete(field);
  }

  visit(visitor: FieldVisitor): void {
    for (const { key, value } of this.table.entries()) visitor(key, textOf(value), timeOf(value));
  }

  longest(): number {
    let longest = 0;
    for (const { key, value } of this.table.entries()) longest = Math.max(longest, key.length, textOf(value).length);
    return longest;
  }

  copy(): TableFields {
    const copy = new TableFields(this.runtime);
    copy.table.expand(this.length);
    if (this.deadlines !== null) copy.allowTtls();
    this.visit((field, value, expiresAt) => copy.append(field, value, expiresAt));
    return copy;
  }

  measure(meter: Meter): void {
    this.table.measure(meter, this.deadlines === null ? 0 : meter.profile.fieldExpiryHeaderBytes);
    const asObjects = meter.profile.elementsAreObjects;
    const sharing = asObjects && sharesIntegers(meter.target, false);
    for (const entry of this.table.entries()) {
      const { key, value } = entry;
      const text = textOf(value);
      const details = typeof value === 'string' ? null : value;
      const capacity = details?.capacity ?? text.length;
      meter.subject = entry;
      if (details?.hasSlot) meterExpiringField(meter, key.length, capacity, 1);
      else if (!asObjects) meterField(meter, key.length, 'text', capacity, 'text', 1);
      else {
        const [fieldForm, valueForm] = [key, text].map((part) =>
          elementForm(integerOf(part), sharing || !!details?.shared),
        );
        meterField(meter, key.length, fieldForm, capacity, valueForm, 1);
      }
      meter.payload -= capacity - text.length;
      meter.spare += capacity - text.length;
    }
    this.deadlines?.index.measure(meter);
  }

  rdbType(): number {
    if (this.earliest === NEVER) return RdbType.HASH;
    return this.runtime.profile.fieldExpiry === 'vset' ? RdbType.VALKEY_HASH_TTL : RdbType.HASH_TTL;
  }

  serialize(writer: RdbWriter): void {
    const { earliest } = this;
    const layout = earliest === NEVER ? 'none' : writer.profile.fieldExpiry;
    if (layout === 'ebuckets') writeTime(writer, earliest);
    writer.length(this.length);
    this.visit((field, value, expiresAt) => {
      if (layout === 'ebuckets') writer.length(expiresAt === NEVER ? 0 : expiresAt - earliest + 1);
      writer.string(field);
      writer.string(value);
      if (layout === 'vset') writeTime(writer, expiresAt === NEVER ? VALKEY_NO_TTL : expiresAt);
    });
  }

  /** Sets a field's time. Redis leaves the room for a TTL behind when one is taken away, and Valkey does not. */
  private schedule(field: string, stored: FieldValue, expiresAt: number): void {
    if (expiresAt === stored.expiresAt) return;
    this.allowTtls().change(field, stored, expiresAt);
    const hasSlot = expiresAt !== NEVER || this.runtime.profile.fieldExpiry === 'ebuckets';
    if (hasSlot !== stored.hasSlot) stored.capacity = stored.text.length;
    stored.hasSlot = hasSlot;
  }

  private overwrite(entry: Entry<Stored>, text: string, expiresAt: number): void {
    const { expirySlotOutlives } = this.runtime.profile;
    const stored = detailed(entry);
    const hadSlot = stored.hasSlot;
    if (expiresAt !== KEEP_TTL) this.schedule(entry.key, stored, expiresAt);
    const outlives =
      expirySlotOutlives === 'every-write' || (expirySlotOutlives === 'increments' && expiresAt === KEEP_TTL);
    stored.hasSlot &&= outlives || stored.expiresAt !== NEVER;
    const reused = stored.hasSlot === hadSlot && this.reuses(entry.key.length, stored, text.length);
    stored.capacity = reused ? Math.max(stored.capacity, text.length) : text.length;
    stored.text = text;
    stored.shared = false;
    if (!stored.hasSlot && stored.capacity === text.length) entry.value = text;
  }

  /** Whether a value of `length` bytes goes into the allocation that holds the field and its old value. */
  private reuses(field: number, { capacity, hasSlot }: FieldValue, length: number): boolean {
    const { profile, target } = this.runtime;
    const slot = hasSlot ? expirySlotBytes(profile) : 0;
    if (profile.hashEntry !== 'entry' || !entryEmbedsValue(profile, field, Math.max(capacity, length), slot))
      return false;
    // An entry that has taken the allocator's rounding as capacity is compared whole; otherwise only its value is.
    const whole = profile.usage?.hashEntry === 'allocated';
    const front = whole ? slot + entryFieldBytes(profile, field, hasSlot) : 0;
    const requested = front + embeddedSdsBytes(profile, capacity);
    const room = whole ? target.allocator.usable(requested) : requested;
    const needed = front + embeddedSdsBytes(profile, length);
    return needed <= room && needed >= Math.floor(room * LEAST_REUSE);
  }
}
