/**
 * The fields of a small hash, in one ziplist or listpack.
 *
 *     plain        | field | value | field | value | … |                 in the order in which they came
 *     listpackex   | field | value | TTL | field | value | TTL | … |     soonest first; those without a TTL (0) last
 */
import { NONE, type Pack } from '../../encodings/pack.js';
import { meterExpiringPackHeader, NEVER, NO_PACKED_TTL } from '../../memory/field-expiry.js';
import type { Meter } from '../../memory/meter.js';
import { meterPack } from '../../memory/pack.js';
import { RdbType } from '../../rdb/format.js';
import type { RdbWriter } from '../../rdb/writer.js';
import { type Fields, type FieldVisitor, KEEP_TTL, writeTime } from './hash-fields.js';

/** The database's index of hashes is not corrected for a change of less than this many milliseconds. */
const REFILING_THRESHOLD = 4000;

export class PackedFields implements Fields {
  constructor(readonly pack: Pack) {}

  /** The entries that each field takes. */
  get width(): number {
    return 2;
  }

  get encoding(): string {
    return this.pack.kind;
  }

  get length(): number {
    return this.pack.count / this.width;
  }

  get earliest(): number {
    return NEVER;
  }

  get(field: string): string | undefined {
    const at = this.find(field);
    return at === NONE ? undefined : this.pack.get(this.pack.after(at));
  }

  expiryOf(field: string): number | undefined {
    const at = this.find(field);
    return at === NONE ? undefined : this.timeAt(at);
  }

  set(field: string, value: string, _expiresAt: number): boolean {
    const at = this.find(field);
    if (at === NONE) this.append(field, value, NEVER);
    else this.pack.replace(this.pack.after(at), value);
    return at === NONE;
  }

  /** Adds a field that is known to be new. */
  append(field: string, value: string, _expiresAt: number): void {
    this.pack.append(field);
    this.pack.append(value);
  }

  delete(field: string): boolean {
    const at = this.find(field);
    if (at !== NONE) this.pack.remove(at, this.width);
    return at !== NONE;
  }

  visit(visitor: FieldVisitor): void {
    const { pack } = this;
    for (let at = pack.headerSize; at < pack.end; at = this.nextField(at)) {
      visitor(pack.get(at), pack.get(pack.after(at)), this.timeAt(at));
    }
  }

  longest(): number {
    return this.pack.longest();
  }

  copy(): PackedFields {
    return new PackedFields(this.pack.clone());
  }

  measure(meter: Meter): void {
    const { pack } = this;
    meter.subject = pack;
    meterPack(meter, pack.kind, pack.size, this.payload(), pack.requested);
  }

  rdbType(): number {
    return this.pack.kind === 'listpack' ? RdbType.HASH_LISTPACK : RdbType.HASH_ZIPLIST;
  }

  serialize(writer: RdbWriter): void {
    writer.blob(this.pack.bytes());
  }

  protected find(field: string): number {
    return this.pack.find(field, this.width - 1);
  }

  protected nextField(at: number): number {
    let next = at;
    for (let entry = 0; entry < this.width; entry++) next = this.pack.after(next);
    return next;
  }

  protected timeAt(_at: number): number {
    return NEVER;
  }

  protected payload(): number {
    return this.pack.payload();
  }
}

export class ExpiringPackedFields extends PackedFields {
  /** The time under which the database's index has this hash. It lags behind `earliest`, and a dump records it. */
  filedAt = NEVER;

  /** Gives every field of a plain pack an empty TTL, in place. */
  static widen({ pack }: PackedFields): ExpiringPackedFields {
    for (let at = pack.headerSize; at < pack.end; at = pack.after(at)) {
      at = pack.after(pack.after(at));
      pack.insert(at, NO_PACKED_TTL);
    }
    return new ExpiringPackedFields(pack);
  }

  override get width(): number {
    return 3;
  }

  override get encoding(): string {
    return 'listpackex';
  }

  override get earliest(): number {
    return this.pack.count === 0 ? NEVER : this.timeAt(this.pack.headerSize);
  }

  override set(field: string, value: string, expiresAt: number): boolean {
    const added = super.set(field, value, expiresAt);
    if (!added && expiresAt !== KEEP_TTL && this.expiryOf(field) !== NEVER) this.setExpiry(field, NEVER);
    return added;
  }

  override append(field: string, value: string, expiresAt: number): void {
    const { pack } = this;
    let at = expiresAt === NEVER ? pack.end : pack.headerSize;
    while (at < pack.end && this.timeAt(at) < expiresAt) at = this.nextField(at);
    for (const entry of [field, value, expiresAt === NEVER ? NO_PACKED_TTL : expiresAt]) {
      pack.insert(at, entry);
      at = pack.after(at);
    }
  }

  setExpiry(field: string, expiresAt: number): void {
    const value = this.get(field) as string;
    this.delete(field);
    this.append(field, value, expiresAt);
  }

  /** Corrects `filedAt` as the server does after a command that set or replaced no time before `touched`. */
  refile(touched: number): void {
    const { earliest } = this;
    if (this.filedAt >= touched && !(Math.abs(this.filedAt - earliest) < REFILING_THRESHOLD)) this.filedAt = earliest;
  }

  expire(now: number): void {
    while (this.earliest < now) this.pack.remove(this.pack.headerSize, this.width);
    this.filedAt = this.earliest;
  }

  override longest(): number {
    let longest = 0;
    this.visit((field, value) => {
      longest = Math.max(longest, field.length, value.length);
    });
    return longest;
  }

  override copy(): ExpiringPackedFields {
    const copy = new ExpiringPackedFields(this.pack.clone());
    copy.filedAt = this.filedAt;
    return copy;
  }

  override measure(meter: Meter): void {
    meter.subject = this;
    meterExpiringPackHeader(meter);
    super.measure(meter);
  }

  override rdbType(): number {
    return RdbType.HASH_LISTPACK_TTL;
  }

  override serialize(writer: RdbWriter): void {
    writeTime(writer, this.filedAt === NEVER ? NO_PACKED_TTL : this.filedAt);
    super.serialize(writer);
  }

  protected override timeAt(at: number): number {
    const { integer } = this.pack.entryAt(this.pack.after(this.pack.after(at)));
    return integer === NO_PACKED_TTL ? NEVER : integer;
  }

  /** TTLs count as headers, as they do in an expanded hash. */
  protected override payload(): number {
    const { pack } = this;
    let times = 0;
    for (let at = pack.headerSize; at < pack.end; at = this.nextField(at)) {
      times += pack.entryAt(pack.after(pack.after(at))).dataLength;
    }
    return pack.payload() - times;
  }
}
