/** The engine's keys as the records that every analysis takes. */
import { writeLatin1 } from '../encodings/pack-storage.js';
import { KeyRecord } from '../memory/key-record.js';
import { Meter } from '../memory/meter.js';
import type { ValueShape } from '../memory/shape.js';
import type { Target } from '../target/target.js';
import { countsFrequency, frequencyOf, idleSecondsOf, tracksIdleTime } from './access.js';
import type { Engine } from './engine.js';
import { Shaper } from './shapes.js';
import type { StoredKey } from './stored-key.js';
import type { Value } from './value.js';
import { ModuleValue } from './values/module.js';
import { StringValue } from './values/string.js';

const HYPERLOGLOG_MAGIC = 'HYLL';
const HYPERLOGLOG_HEADER_BYTES = 16;

function holdsHyperLogLog(value: Value): boolean {
  if (!(value instanceof StringValue) || value.length <= HYPERLOGLOG_HEADER_BYTES) return false;
  return value.text(0, HYPERLOGLOG_MAGIC.length) === HYPERLOGLOG_MAGIC;
}

const subtypeOf = (value: Value): string | null =>
  value instanceof ModuleValue ? value.typeName : holdsHyperLogLog(value) ? 'hyperloglog' : null;

export interface RecordOptions {
  readonly serialize?: boolean;
  /** Other targets that shapes will be sized for. */
  readonly alsoFor?: readonly Target[];
}

export function serializeInto(record: KeyRecord, { serializer, settings }: Engine, value: Value): void {
  record.serializedLength = serializer.length(value, settings.rdbCompression);
  record.dumpSha1 = serializer.sha1(value);
}

/** Fills one record again and again. */
export class RecordFiller {
  private readonly record = new KeyRecord();
  private readonly meter: Meter;
  private value: Value | null = null;
  private shape: ValueShape | null = null;

  constructor(
    private readonly engine: Engine,
    private readonly options: RecordOptions = {},
  ) {
    this.record.cost = this.meter = new Meter(engine.target);
    const shaper = new Shaper(engine, options.alsoFor ?? []);
    this.record.shape = () => {
      this.shape ??= this.value && shaper.shapeOf(this.value);
      return this.shape;
    };
    this.record.findLargestElement = () => this.value?.largestElement() ?? null;
  }

  fill(db: number, key: string, stored: StoredKey): KeyRecord {
    const { record, engine } = this;
    const { value, expiresAt, access } = stored;
    if (record.keyBytes.length < key.length) record.keyBytes = Buffer.allocUnsafe(2 * key.length);
    writeLatin1(record.keyBytes, 0, key);
    record.keyEnd = key.length;
    record.db = db;
    record.type = value.type;
    record.subtype = subtypeOf(value);
    record.length = value.length;
    record.largestElement = undefined;
    record.expiresAt = expiresAt === null ? null : Number(expiresAt);
    record.expiresAtBeyondSafe = typeof expiresAt === 'bigint' ? expiresAt : null;
    record.idleSeconds = tracksIdleTime(engine) ? idleSecondsOf(engine, access) : null;
    record.frequency = countsFrequency(engine) ? frequencyOf(engine, access) : null;
    stored.measure(this.meter, key);
    this.value = value;
    this.shape = null;
    if (this.options.serialize) serializeInto(record, engine, value);
    return record;
  }
}

/** Every key, in one record that is filled again for each. No command may run meanwhile. */
export function* keyRecords(engine: Engine, options: RecordOptions = {}): Generator<KeyRecord> {
  const filler = new RecordFiller(engine, options);
  for (const db of engine.databases()) {
    for (const { key, value } of db.keys.entries()) yield filler.fill(db.index, key, value);
  }
}
