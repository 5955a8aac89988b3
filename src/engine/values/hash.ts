/**
 * A hash. It starts as a pack and never goes back to one.
 *
 *     ziplist or listpack ── a TTL, on Redis ──► listpackex ── too many fields, or a long one ──► hashtable
 *        └───────────────── too many fields, a long one, or a TTL on Valkey ─────────────────────────┘
 */
import { PACK_SAFE_BYTES } from '../../encodings/pack.js';
import { newPack } from '../../encodings/packs.js';
import { NEVER } from '../../memory/field-expiry.js';
import type { Meter } from '../../memory/meter.js';
import type { RdbWriter } from '../../rdb/writer.js';
import type { Runtime } from '../runtime.js';
import type { Value } from '../value.js';
import type { ElementOrigin } from './element-object.js';
import { KEEP_TTL } from './hash-fields.js';
import { ExpiringPackedFields, PackedFields } from './hash-pack.js';
import { TableFields } from './hash-table.js';

const FIRST_TTL = 'a field is given a TTL';

export class HashValue implements Value {
  constructor(public fields: PackedFields | TableFields) {}

  static empty({ profile }: Runtime): HashValue {
    return new HashValue(new PackedFields(newPack(profile)));
  }

  get type(): 'hash' {
    return 'hash';
  }

  get encoding(): string {
    return this.fields.encoding;
  }

  get length(): number {
    return this.fields.length;
  }

  /** Converts at once if the fields and values from `args[from]` on could not all go into the pack. */
  prepareFor(runtime: Runtime, args: readonly string[], from: number): void {
    if (!(this.fields instanceof PackedFields)) return;
    const count = (args.length - from) / 2;
    if (runtime.profile.sizesForArguments && count > runtime.settings.hashMaxEntries) {
      this.expand(runtime, tooMany(runtime, count)).table.expand(count);
      return;
    }
    let longest = 0;
    let bytes = this.fields.pack.size;
    for (let at = from; at < args.length; at++) {
      longest = Math.max(longest, args[at].length);
      bytes += args[at].length;
    }
    if (longest > runtime.settings.hashMaxValue) this.expand(runtime, tooLong(runtime, longest));
    else if (bytes > PACK_SAFE_BYTES) this.expand(runtime, 'a pack may not grow past 1 GiB');
  }

  /** Returns whether the field is new. `expiresAt` is `NEVER` or `KEEP_TTL`, or on Valkey any time. */
  set(
    runtime: Runtime,
    field: string,
    value: string,
    expiresAt: number = NEVER,
    origin: ElementOrigin = 'argument',
  ): boolean {
    if (expiresAt !== NEVER && expiresAt !== KEEP_TTL) this.allowTtls(runtime);
    const { fields } = this;
    const added = fields.set(field, value, expiresAt, origin);
    if (fields instanceof PackedFields && fields.length > runtime.settings.hashMaxEntries) {
      this.expand(runtime, tooMany(runtime, fields.length));
    }
    return added;
  }

  /** Moves to an encoding in which fields can have TTLs. */
  allowTtls(runtime: Runtime, reason: string | null = FIRST_TTL): ExpiringPackedFields | TableFields {
    const { fields } = this;
    if (fields instanceof ExpiringPackedFields) return fields;
    if (fields instanceof PackedFields && runtime.profile.fieldExpiry === 'ebuckets') {
      return this.convert(runtime, reason, () => ExpiringPackedFields.widen(fields));
    }
    const expanded = this.expand(runtime, reason);
    expanded.allowTtls();
    return expanded;
  }

  /** Moves the fields into a table, unless they are in one. */
  expand(runtime: Runtime, reason: string | null): TableFields {
    const { fields } = this;
    if (fields instanceof TableFields) return fields;
    return this.convert(runtime, reason, () => {
      const expanded = new TableFields(runtime);
      if (fields instanceof ExpiringPackedFields) expanded.allowTtls();
      if (runtime.profile.presizesConvertedHash) expanded.table.expand(fields.length);
      fields.visit((field, value, expiresAt) => expanded.append(field, value, expiresAt, 'pack'));
      return expanded;
    });
  }

  expireFields({ now, loading }: Runtime): boolean {
    const { fields } = this;
    if (fields.earliest < now && !loading) (fields as ExpiringPackedFields | TableFields).expire(now);
    return fields.earliest !== NEVER;
  }

  largestElement(): number {
    return this.fields.longest();
  }

  copy(): HashValue {
    return new HashValue(this.fields.copy());
  }

  measure(meter: Meter): void {
    this.fields.measure(meter);
  }

  rdbType(): number {
    return this.fields.rdbType();
  }

  serialize(writer: RdbWriter): void {
    this.fields.serialize(writer);
  }

  /** A conversion without a reason is no turning point. */
  private convert<T extends PackedFields | TableFields>({ tracer }: Runtime, reason: string | null, build: () => T): T {
    const from = this.encoding;
    const before = reason === null ? undefined : tracer?.sizeOf(this);
    const fields = build();
    this.fields = fields;
    if (before !== undefined)
      tracer?.note('conversion', `${from} → ${this.encoding}: ${reason}`, tracer.sizeOf(this) - before);
    return fields;
  }
}

function tooMany({ profile, settings }: Runtime, count: number): string {
  return `${count} fields are over hash-max-${profile.pack}-entries ${settings.hashMaxEntries}`;
}

function tooLong({ profile, settings }: Runtime, length: number): string {
  return `a ${length}-byte field or value is over hash-max-${profile.pack}-value ${settings.hashMaxValue}`;
}
