/**
 * The fast lane of a scan. It counts the short entries that repeat a visited key: the same group of names, bands of
 * time, type and length, and a value in the same size class. Each such run is sized later, once.
 */

import { sortsBefore } from '../base/byte-order.js';
import { MIXER } from '../base/mixer.js';
import { decimalLength } from '../encodings/integer.js';
import { INTSET_HEADER } from '../encodings/intset.js';
import { packPayload } from '../encodings/pack.js';
import { type PackKind, packHeaderBytes } from '../encodings/pack-survey.js';
import { KeyRecord, type KeyType } from '../memory/key-record.js';
import type { KeyspaceTally } from '../memory/keyspace-tally.js';
import { Meter } from '../memory/meter.js';
import { meterShape } from '../memory/predict/key.js';
import type { RepeatSink } from '../memory/repeat-sink.js';
import { type StoredAs, ValueShape } from '../memory/shape.js';
import { isSharable } from '../memory/string.js';
import type { DumpReader } from '../rdb/dump-reader.js';
import { RdbType } from '../rdb/format.js';
import { NOT_SHORT, ShortEntry } from '../rdb/short-entry.js';
import type { Target } from '../target/target.js';

/** Few enough to stay in the processor's cache. */
const PLACE_BITS = 14;
/** A run may be in any of this many places, which share a line of that cache. */
const WAYS = 4;
/** Below the smallest limit of a list node, so that a size class never straddles one. */
const LARGEST_PACK = 4000;
const LARGEST_STRING = 1 << 24;
/** So many packs' sizes still sum to a 32-bit integer. */
const LONGEST_RUN = 500_000;
/** After so many looks in a row have found no repeat, only one key in `REST` gets a look until one does. */
const PATIENCE = 2000;
const REST = 16;
const NONE = -1;
/** A place's cells: the two halves of a signature, and the keys and the bytes of packs that have been counted. */
const KEY = 0;
const VALUE = 1;
const COUNT = 2;
const BYTES = 3;
const CELLS = 4;
/** A bit of the first half. */
const HAS_BAR = 1 << 30;

/** What the keys of a run have in common. */
interface Model {
  readonly group: number;
  /** A name that sorts before this one has to be visited. */
  readonly bar: Buffer;
  readonly type: KeyType;
  readonly stored: StoredAs;
  readonly length: number;
  readonly integer: number;
  readonly nameLength: number;
  readonly expiresAt: number | null;
  readonly idleSeconds: number | null;
}

/** All that the cost of an integer depends on besides its digits, clear of the length of any string. */
function integerSignature(integer: number): number {
  const sort = isSharable(integer) ? 1 : (integer | 0) === integer ? 2 : 3;
  return sort * LARGEST_STRING;
}

export class RepeatCounter {
  private readonly entry = new ShortEntry();
  private readonly cells = new Int32Array(CELLS << PLACE_BITS);
  private readonly models = new Map<number, Model>();
  private readonly record = new KeyRecord();
  private readonly shape = new ValueShape();
  private readonly meter: Meter;
  /** The key that the lane has stopped at, if a run could start with it. */
  private place = NONE;
  private key = 0;
  private value = 0;
  private group = 0;
  private fruitless = 0;
  private resting = 0;

  constructor(
    private readonly reader: DumpReader,
    private readonly target: Target,
    private readonly now: number,
    private readonly sink: RepeatSink,
    /** Where every key is counted besides. */
    private readonly keyspaces: readonly KeyspaceTally[],
  ) {
    this.record.cost = this.meter = new Meter(target);
    this.record.shape = () => this.shape;
    sink.collect = () => this.flush();
  }

  /**
   * Moves the reader past repeats, up to the offset `until` and for no more than `most` keys. Unless `counts`, it
   * passes over any short entry, which is another thread's.
   */
  pass(until: number, most: number, counts: boolean): void {
    const { entry, reader, keyspaces, now } = this;
    const { window, position, filled } = reader.input.view();
    const limit = Math.min(filled, position + until - reader.input.offset) | 0;
    let at = position;
    let passed = 0;
    let nameStart = 0;
    let nameLength = 0;
    this.place = NONE;
    if (this.resting > 0) {
      this.resting--;
      return;
    }
    for (; passed < most; passed++) {
      const end = entry.read(window, at, limit);
      if (end === NOT_SHORT || entry.expiresAt < now || (counts && !this.count(window.bytes, window.words))) break;
      ({ nameStart, nameLength } = entry);
      for (let tally = 0; tally < keyspaces.length; tally++) {
        keyspaces[tally].add(reader.db, window.bytes, nameStart, nameStart + nameLength, entry.expiresAt >= now);
      }
      at = end;
    }
    if (passed > 0) reader.passed(passed, at - position, nameStart, nameLength);
    if (most > 0) this.fruitless = passed > 0 ? 0 : this.fruitless + 1;
    if (this.fruitless > PATIENCE) this.resting = REST;
  }

  /** Starts a run with the key that the lane stopped at, which has now been visited. */
  learn(record: KeyRecord, shape: ValueShape): void {
    const { cells, place } = this;
    if (place === NONE) return;
    const { type, stored, length, integer, unread } = shape;
    const isByNumbers =
      type === 'string' || (stored === 'intset' ? record.cost.encoding === 'intset' : unread !== null);
    const bar = isByNumbers ? this.sink.barForRepeatsOf(record) : null;
    if (bar === null) return;
    this.settle(place);
    const { expiresAt, idleSeconds, keyEnd, keyStart } = record;
    this.models.set(place, {
      group: this.group,
      bar,
      type,
      stored,
      length,
      integer,
      nameLength: keyEnd - keyStart,
      expiresAt,
      idleSeconds,
    });
    cells[place * CELLS + KEY] = this.key | (bar.length > 0 ? HAS_BAR : 0);
    cells[place * CELLS + VALUE] = this.value;
  }

  /** Hands over all that has been counted, and forgets the runs. */
  flush(): void {
    for (const place of this.models.keys()) {
      this.settle(place);
      this.cells[place * CELLS + KEY] = 0;
    }
    this.models.clear();
    this.place = NONE;
  }

  private count(bytes: Buffer, words: DataView): boolean {
    const { entry, sink, cells } = this;
    const { nameStart, nameLength, rdbType, integer } = entry;
    const nameEnd = nameStart + nameLength;
    const group = sink.groupOf(bytes, words, nameStart, nameEnd);
    const { idle, frequency } = entry;
    if ((idle >= 0 || frequency >= 0) && sink.ranksByUse(idle, frequency, bytes, nameStart, nameEnd)) return false;
    const bands = sink.bandsOf(entry.expiresAt, idle);
    const isString = rdbType === RdbType.STRING;
    if (group < 0 || nameLength > 0xff || entry.bytes >= (isString ? LARGEST_STRING : LARGEST_PACK)) return false;
    let value = entry.bytes;
    if (!isString) value = (rdbType << 26) | (entry.entries << 13) | this.target.allocator.usable(value);
    else if (!Number.isNaN(integer)) value = integerSignature(integer) + (value || decimalLength(integer));
    const key = ((group + 1) << 16) | (bands << 8) | nameLength;
    const home = (Math.imul(Math.imul(key, MIXER) + value, MIXER) >>> (32 - PLACE_BITS)) & -WAYS;
    let quietest = home;
    for (let place = home; place < home + WAYS; place++) {
      const at = place * CELLS;
      if ((cells[at + KEY] & ~HAS_BAR) === key && cells[at + VALUE] === value) {
        const isBarred =
          cells[at + KEY] !== key && sortsBefore(bytes, nameStart, nameEnd, (this.models.get(place) as Model).bar);
        quietest = place;
        if (isBarred || cells[at + COUNT] === LONGEST_RUN) break;
        cells[at + COUNT]++;
        cells[at + BYTES] += isString ? 0 : entry.bytes;
        return true;
      }
      if (cells[at + KEY] === 0) {
        quietest = place;
        break;
      }
      if (cells[at + COUNT] < cells[quietest * CELLS + COUNT]) quietest = place;
    }
    this.place = quietest;
    this.key = key;
    this.value = value;
    this.group = group;
    return false;
  }

  /** Within a size class every figure of a pack is linear in its bytes, so the two sizes around the mean sum alike. */
  private settle(place: number): void {
    const { cells } = this;
    const count = cells[place * CELLS + COUNT];
    if (count === 0) return;
    const bytes = cells[place * CELLS + BYTES];
    const model = this.models.get(place) as Model;
    const larger = bytes % count;
    const mean = (bytes - larger) / count;
    cells[place * CELLS + COUNT] = cells[place * CELLS + BYTES] = 0;
    this.handOver(model, mean, count - larger);
    if (larger > 0) this.handOver(model, mean + 1, larger);
  }

  private handOver(model: Model, packBytes: number, count: number): void {
    const { record, shape } = this;
    describe(shape, model, packBytes);
    meterShape(this.meter, shape, model.nameLength, model.expiresAt !== null, 'loaded');
    record.type = model.type;
    record.length = model.length;
    record.keyEnd = model.nameLength;
    record.expiresAt = model.expiresAt;
    record.idleSeconds = model.idleSeconds;
    this.sink.addRepeats(record, model.group, count);
  }
}

/** Fills in as much of a shape as a sizing by numbers asks for. */
function describe(shape: ValueShape, { type, stored, length, integer }: Model, packBytes: number): void {
  shape.begin(type, stored);
  shape.length = length;
  shape.integer = integer;
  if (type === 'string') return;
  const kind: PackKind = stored.startsWith('ziplist') ? 'ziplist' : 'listpack';
  const entries = type === 'list' ? length : 2 * length;
  shape.blobBytes = packBytes;
  shape.blobPayload =
    stored === 'intset' ? packBytes - INTSET_HEADER : packPayload(packBytes, packHeaderBytes(kind), entries);
  if (type !== 'list') return;
  shape.nodes.clear();
  const piece = shape.nodes.add(kind, packBytes);
  piece.entries = entries;
  piece.payload = shape.blobPayload;
}
