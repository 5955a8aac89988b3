/** The fields of an expanded hash, in a dict or a bucket table. */
import { expirySlotBytes, meterExpiringField, NEVER } from '../../memory/field-expiry.js';
import { entryEmbedsValue, entryFieldBytes, meterField } from '../../memory/hash.js';
import type { Meter } from '../../memory/meter.js';
import { type ElementForm, embeddedSdsBytes } from '../../memory/string.js';
import { RdbType } from '../../rdb/format.js';
import { VALKEY_NO_TTL } from '../../rdb/values/field-times.js';
import type { RdbWriter } from '../../rdb/writer.js';
import type { Runtime } from '../runtime.js';
import { createTable } from '../tables/create.js';
import type { Entry, Table } from '../tables/table.js';
import { type ElementOrigin, formOfElement } from './element-object.js';
import { type Deadline, FieldDeadlines } from './field-deadlines.js';
import { type Fields, type FieldVisitor, KEEP_TTL, writeTime } from './hash-fields.js';
import { insert } from './insert.js';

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
  fieldForm: ElementForm = 'text';
  valueForm: ElementForm = 'text';

  constructor(public text: string) {
    this.capacity = text.length;
  }

  get isPlain(): boolean {
    return (
      !this.hasSlot && this.capacity === this.text.length && this.fieldForm === 'text' && this.valueForm === 'text'
    );
  }

  measure(meter: Meter, field: number): void {
    const { capacity } = this;
    if (this.hasSlot) meterExpiringField(meter, field, capacity, 1);
    else meterField(meter, field, this.fieldForm, capacity, this.valueForm, 1);
    meter.payload -= capacity - this.text.length;
    meter.spare += capacity - this.text.length;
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
  append(field: string, value: string, expiresAt: number, origin: ElementOrigin): boolean {
    if (this.table.add(field, this.fresh(field, value, origin, origin)) !== undefined) return false;
    if (expiresAt !== NEVER) this.setExpiry(field, expiresAt);
    return true;
  }

  set(field: string, value: string, expiresAt: number, origin: ElementOrigin): boolean {
    const { profile } = this.runtime;
    const existing = insert(this.table, field, this.fresh(field, value, 'argument', origin), profile.hashInsert);
    if (existing !== undefined) this.overwrite(existing, value, formOfElement(this.runtime, value, origin), expiresAt);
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
    for (const { key, value } of this.table.unordered()) longest = Math.max(longest, key.length, textOf(value).length);
    return longest;
  }

  copy(): TableFields {
    const copy = new TableFields(this.runtime);
    copy.table.expand(this.length);
    if (this.deadlines !== null) copy.allowTtls();
    this.visit((field, value, expiresAt) => copy.append(field, value, expiresAt, 'argument'));
    return copy;
  }

  measure(meter: Meter): void {
    this.table.measure(meter, this.deadlines === null ? 0 : meter.profile.fieldExpiryHeaderBytes);
    for (const entry of this.table.unordered()) {
      const { key, value } = entry;
      meter.subject = entry;
      if (typeof value === 'string') meterField(meter, key.length, 'text', value.length, 'text', 1);
      else value.measure(meter, key.length);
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

  private fresh(field: string, text: string, fieldOrigin: ElementOrigin, valueOrigin: ElementOrigin): Stored {
    if (!this.runtime.profile.elementsAreObjects) return text;
    const stored = new FieldValue(text);
    stored.fieldForm = formOfElement(this.runtime, field, fieldOrigin);
    stored.valueForm = formOfElement(this.runtime, text, valueOrigin);
    return stored.isPlain ? text : stored;
  }

  /** Sets a field's time. Redis leaves the room for a TTL behind when one is taken away, and Valkey does not. */
  private schedule(field: string, stored: FieldValue, expiresAt: number): void {
    if (expiresAt === stored.expiresAt) return;
    this.allowTtls().change(field, stored, expiresAt);
    const hasSlot = expiresAt !== NEVER || this.runtime.profile.fieldExpiry === 'ebuckets';
    if (hasSlot !== stored.hasSlot) stored.capacity = stored.text.length;
    stored.hasSlot = hasSlot;
  }

  private overwrite(entry: Entry<Stored>, text: string, form: ElementForm, expiresAt: number): void {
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
    stored.valueForm = form;
    if (stored.isPlain) entry.value = text;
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
