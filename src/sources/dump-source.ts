/** A dump as a source of keys: each is sized as the target would hold it after loading the dump. */
import type { ByteStream } from '../base/byte-stream.js';
import { DEFAULT_NOW } from '../base/clock.js';
import { AnatomyError } from '../base/error.js';
import { quote } from '../base/text.js';
import { slotOfBytes } from '../encodings/key-slot.js';
import { KeyRecord } from '../memory/key-record.js';
import { KeyspaceTally } from '../memory/keyspace-tally.js';
import { Meter } from '../memory/meter.js';
import { meterShape, whyLeftOut } from '../memory/predict/key.js';
import { SettingEvidence } from '../memory/proven-settings.js';
import type { ScanSummary } from '../memory/scan-summary.js';
import type { ValueShape } from '../memory/shape.js';
import { DumpReader } from '../rdb/dump-reader.js';
import { DumpFault } from '../rdb/input.js';
import { Sizer } from '../rdb/sizer.js';
import { hasFieldTtls } from '../rdb/values/field-times.js';
import { ownProfile } from '../target/choose-profile.js';
import { resolveTarget } from '../target/resolve.js';
import { nameOf, type Target, type TargetRequest } from '../target/target.js';
import { dumpWarnings, proveFromOpcodes } from './dump-notes.js';
import { RepeatCounter } from './dump-repeats.js';
import { type Share, secondShareFrom } from './dump-share.js';
import type { ScanOptions, Source } from './source.js';

/** The bytes that are read between two breaths. */
const BREATH_BYTES = 1024 * 1024;

/**
 * Expanding every pack would take a fifth of a scan, and a load does not look into them either. Those of the first keys
 * and a sample of the rest are read all the same, for damage and for evidence of the writer's settings.
 */
const FULLY_READ_KEYS = 20_000;
const LARGE_DUMP = { bytes: 32 * 1024 * 1024, fullyReadKeys: 500 };
const READ_ONE_IN = 256;

export interface DumpSourceOptions {
  readonly name: string;
  /** The dump's bytes, where known. */
  readonly size?: number | null;
  readonly request?: TargetRequest;
  readonly now?: number;
  readonly partial?: boolean;
  /** Visit only this share of the keys. */
  readonly share?: Share;
}

class DumpSource implements Source {
  readonly name: string;
  readonly target: Target;
  readonly now: number;
  private readonly reader: DumpReader;
  /** Whether this reader answers for the dump as a whole: its checksum, its tables and its warnings. */
  private readonly leads: boolean;
  private readonly fullyRead: number;
  private boundary = Infinity;
  private readonly warnings: string[];
  private readonly record = new KeyRecord();
  private readonly meter: Meter;
  private readonly keyspace: KeyspaceTally;
  /** The tables of the scan's other targets. */
  private otherKeyspaces: KeyspaceTally[] = [];
  /** The tallies that every key is added to. */
  private counted: KeyspaceTally[] = [];
  private repeats: RepeatCounter | null = null;
  private readonly evidence: SettingEvidence;
  private readonly expired = { keys: 0, allocated: 0 };
  private readonly leftOut = new Map<string, ScanSummary['leftOut'][number]>();

  constructor(
    stream: ByteStream,
    private readonly options: DumpSourceOptions,
  ) {
    this.name = options.name;
    this.leads = options.share !== 0;
    this.fullyRead = (options.size ?? 0) > LARGE_DUMP.bytes ? LARGE_DUMP.fullyReadKeys : FULLY_READ_KEYS;
    this.reader = new DumpReader(stream, { name: options.name, checksum: this.leads });
    ({ target: this.target, warnings: this.warnings } = resolveTarget(options.request, this.reader.origin));
    this.now = options.now ?? this.reader.facts.createdAt ?? DEFAULT_NOW;
    this.record.cost = this.meter = new Meter(this.target);
    this.keyspace = new KeyspaceTally(this.target, true);
    this.evidence = new SettingEvidence(this.target);
  }

  async scan(
    visit: (record: KeyRecord) => void,
    { alsoFor = [], breathe, repeats }: ScanOptions = {},
  ): Promise<ScanSummary> {
    const { reader } = this;
    const { writtenBy, rdbVersion } = reader.facts;
    const sizer = new Sizer([this.target, ...alsoFor], this.now);
    sizer.shape.scoreFormat = ownProfile(writtenBy, rdbVersion).profile.scoreFormat;
    this.boundary = secondShareFrom(this.options.size, alsoFor.length > 0);
    this.otherKeyspaces = alsoFor.map((target) => this.keyspace.on(target));
    if (this.leads) this.counted = [this.keyspace, ...this.otherKeyspaces.filter((other) => other.needsNames)];
    this.repeats = repeats ? new RepeatCounter(reader, this.target, this.now, repeats, this.counted) : null;
    this.record.shape = () => sizer.shape;
    this.record.findLargestElement = () => sizer.shape.largestElement;
    try {
      while (this.readSome(sizer, visit)) {
        await breathe?.({ unit: 'bytes', done: reader.input.offset, total: this.options.size ?? null });
      }
    } catch (error) {
      if (!(error instanceof DumpFault)) throw error;
      const { message } = reader.explain(error) as AnatomyError;
      if (this.options.partial) return this.summary(message);
      throw new AnatomyError(reader.keys > 1 ? `${message} --partial reports what comes before.` : message);
    }
    return this.summary(null);
  }

  /** Reads up to the next breath, and tells whether more is left. */
  private readSome(sizer: Sizer, visit: (record: KeyRecord) => void): boolean {
    const { reader, record, leads, boundary, repeats } = this;
    const { share } = this.options;
    const { input } = reader;
    for (const until = input.offset + BREATH_BYTES; input.offset < until; ) {
      if (reader.keys > 0)
        repeats?.pass(
          record.share === 0 ? boundary : Infinity,
          this.keysBeforeSample(),
          share !== 1 || record.share === 1,
        );
      if (!reader.next()) return false;
      const own = input.offset < boundary ? 0 : 1;
      if (own !== record.share || reader.db !== record.db) repeats?.flush();
      record.share = own;
      record.db = reader.db;
      if (share === undefined || share === own) this.take(sizer.read(input, reader.rdbType), visit);
      else if (leads) reader.skipValue();
      else return false;
      if (leads && !(reader.expiresAt < this.now)) this.count();
    }
    return true;
  }

  /** How many keys come before the next one whose pack is to be read whole. */
  private keysBeforeSample(): number {
    const { keys } = this.reader;
    return keys < this.fullyRead ? 0 : READ_ONE_IN - 1 - (keys % READ_ONE_IN);
  }

  private take(shape: ValueShape, visit: (record: KeyRecord) => void): void {
    if (!this.size(shape)) return;
    visit(this.record);
    this.repeats?.learn(this.record, shape);
  }

  private count(): void {
    const { db, keyBytes, keyLength, expiresAt } = this.reader;
    const expires = !Number.isNaN(expiresAt);
    const { counted } = this;
    for (let at = 0; at < counted.length; at++) counted[at].add(db, keyBytes, 0, keyLength, expires);
    if (!hasFieldTtls(this.reader.rdbType)) return;
    for (const tally of [this.keyspace, ...this.otherKeyspaces])
      tally.expiringHashes.add(db, slotOfBytes(keyBytes, 0, keyLength));
  }

  /** Fills in the record, and tells whether the target would hold the key. */
  private size(shape: ValueShape): boolean {
    const { reader, record, meter } = this;
    const { type } = shape;
    const expires = !Number.isNaN(reader.expiresAt);
    record.keyBytes = reader.keyBytes;
    record.keyWords = reader.keyWords;
    record.keyEnd = reader.keyLength;
    if (type !== 'string' && !this.admit(shape)) return false;
    meterShape(meter, shape, reader.keyLength, expires, 'loaded');
    if (reader.hasMetadata) meter.exact = false;
    if (reader.expiresAt < this.now) {
      this.expired.keys++;
      this.expired.allocated += meter.allocated;
      return false;
    }
    record.type = type;
    record.subtype = shape.subtype;
    record.length = shape.length;
    record.largestElement = type === 'string' || type === 'module' ? null : undefined;
    record.expiresAt = expires ? reader.expiresAt : null;
    record.expiresAtBeyondSafe = reader.expiresAtBeyondSafe;
    record.idleSeconds = reader.idle < 0 ? null : reader.idle;
    record.frequency = reader.frequency < 0 ? null : reader.frequency;
    return true;
  }

  private admit(shape: ValueShape): boolean {
    const isEmpty = shape.length === 0 && shape.type !== 'stream' && shape.type !== 'module';
    const reason = isEmpty ? 'a load drops a key without elements' : whyLeftOut(this.target, shape);
    if (reason === null) {
      const { keys } = this.reader;
      if (keys <= this.fullyRead || keys % READ_ONE_IN === 0) shape.complete();
      this.evidence.observe(shape, this.record);
      return true;
    }
    const row = this.leftOut.get(reason) ?? { reason, keys: 0, example: quote(this.record.key()) };
    this.leftOut.set(reason, row);
    row.keys++;
    return false;
  }

  private summary(partial: string | null): ScanSummary {
    const { reader, target, keyspace, evidence, leads } = this;
    this.repeats?.flush();
    const databases = keyspace.databases();
    const hints = partial === null ? reader.sizeHints : undefined;
    const otherTables = this.otherKeyspaces.map((other) => other.bytes(hints));
    if (leads) proveFromOpcodes(evidence, reader, target, databases);
    return {
      name: this.name,
      kind: 'dump',
      target: nameOf(target),
      now: this.now,
      keyspaceTables: keyspace.bytes(hints),
      ...(otherTables.length > 0 && { otherTables }),
      databases,
      expired: this.expired,
      leftOut: [...this.leftOut.values()],
      warnings: leads
        ? [...this.warnings, ...dumpWarnings(this.name, reader, target, databases, partial === null)]
        : [],
      partial,
      incomplete: [],
      dump: { ...reader.facts, bytes: reader.facts.bytes || reader.input.offset, provenSettings: evidence.list() },
    };
  }
}

/** Reads the dump's header at once, so that the target and the clock are known before the scan. */
export function openDump(stream: ByteStream, options: DumpSourceOptions): Source {
  return new DumpSource(stream, options);
}
