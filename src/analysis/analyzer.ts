/** Gathers a tally from keys as they go by. `visit` runs for every key: it makes no string and no object. */
import type { KeyRecord, KeyType } from '../memory/key-record.js';
import type { RepeatSink } from '../memory/repeat-sink.js';
import type { ScanSummary } from '../memory/scan-summary.js';
import type { Target } from '../target/target.js';
import { type Adviser, Watch } from './advice/adviser.js';
import { advisersFor } from './advice/index.js';
import { filtered, isFiltering } from './filter.js';
import { BUCKETS, bucketOf, limitOf } from './histogram.js';
import { reportOf } from './merge.js';
import { type AnalysisOptions, DEFAULT_TOP, DEFAULT_TOP_PER_TYPE } from './options.js';
import { PatternTable } from './patterns/pattern-table.js';
import { combineRows } from './patterns/rows.js';
import { Labels } from './patterns/sheet.js';
import type { DatabaseRow, Histogram, PatternRow, Report, Totals } from './report.js';
import { nullIfUnknown } from './sums.js';
import type { Tally } from './tally.js';
import { bandOf, TimeBands } from './time-bands.js';
import { TopKeys } from './top-keys.js';

/** The columns of `Kind.sums`. Sums outgrow small integers, and a typed array takes that without recompiling. */
const MEMORY_USAGE = 0;
const LENGTH = 1;
const MAX = 2;
const HEADERS = 3;
const SPARE = 4;
const ROUNDING = 5;
const ESTIMATED_ALLOCATED = 6;
/** Then a pair for each bucket of the histogram: keys, bytes. */
const FIRST_BUCKET = 7;

/** The columns of a database's sums. */
const KEYS = 0;
const ALLOCATED = 1;
const KEYS_WITH_TTL = 2;

interface TypeTops {
  readonly biggest: TopKeys;
  readonly longest: TopKeys;
}

/** The keys of one type and encoding. */
interface Kind extends TypeTops {
  readonly type: KeyType;
  readonly subtype: string | null;
  readonly encoding: string;
  readonly label: number;
  readonly sums: Float64Array;
}

const BAND_BITS = 3;

export class Analyzer implements RepeatSink {
  readonly visit: (record: KeyRecord) => void;
  /** The other targets that advisers size keys for: what a scan takes as `alsoFor`. */
  readonly alsoFor: readonly Target[];
  /** What a scan takes as `repeats`, unless a filter or a given pattern has to see every name. */
  readonly repeats: RepeatSink | undefined;
  collect = (): void => {};
  /** What folds into a pattern depends on which keys meet, so each share of a dump has a table on any thread. */
  private readonly tables: PatternTable[];
  private table: PatternTable;
  private share = 0;
  private readonly labels = new Labels();
  private readonly watch: Watch;
  private readonly kinds: Kind[] = [];
  private readonly types = new Map<KeyType, TypeTops>();
  private readonly databases = new Map<number, Float64Array>();
  private db = -1;
  private dbSums: Float64Array = new Float64Array(0);
  private readonly ttls = new TimeBands();
  private readonly idle = new TimeBands();
  private readonly bigKeys: TopKeys;
  private readonly idleKeys: TopKeys;
  private readonly hotKeys: TopKeys;

  constructor(
    private readonly options: AnalysisOptions,
    private readonly source: { readonly now: number; readonly target: Target },
    private readonly advisers: readonly Adviser[] = advisersFor(options),
  ) {
    const { top = DEFAULT_TOP } = options;
    this.watch = new Watch(advisers, source);
    this.alsoFor = advisers.flatMap((adviser) => adviser.alsoFor?.(source.target) ?? []);
    this.table = this.newTable();
    this.tables = [this.table];
    this.repeats = isFiltering(options.filter) || options.patterns?.length ? undefined : this;
    this.bigKeys = new TopKeys(top);
    this.idleKeys = new TopKeys(top);
    this.hotKeys = new TopKeys(top);
    this.visit = filtered(options.filter, source, (record) => this.add(record));
  }

  finish(summary: ScanSummary): Report {
    return reportOf([{ tally: this.tally(), summary }], this.options, this.advisers);
  }

  tally(): Tally {
    const patterns = combineRows(this.tables.flatMap((table) => table.rows()));
    const totals = this.totalsWith(patterns);
    const ttls = this.ttls.bands();
    const idle = this.idle.bands();
    const allocatedWithTtl = ttls.reduce((sum, band) => sum + band.allocated, 0);
    const lasting = { keys: totals.keys - totals.keysWithTtl, allocated: totals.allocated - allocatedWithTtl };
    return {
      totals,
      patterns,
      databases: Array.from(
        this.databases,
        ([db, sums]): DatabaseRow => ({
          db,
          keys: sums[KEYS],
          allocated: sums[ALLOCATED],
          keysWithTtl: sums[KEYS_WITH_TTL],
        }),
      ),
      encodings: this.kinds.map(encodingRow),
      types: Array.from(this.types, ([type, tops]) => ({
        type,
        biggest: tops.biggest.rows(),
        longest: tops.longest.rows(),
      })),
      ttls: [{ name: 'none', upTo: null, ...lasting }, ...ttls],
      idle: idle.some((band) => band.keys > 0) ? idle : [],
      bigKeys: this.bigKeys.rows(),
      idleKeys: this.idleKeys.rows(),
      hotKeys: this.hotKeys.rows(),
      nearMisses: this.watch.nearMisses.rows(),
    };
  }

  groupOf(bytes: Uint8Array, words: DataView, start: number, end: number): number {
    return this.table.stencils.find(bytes, words, start, end);
  }

  bandsOf(expiresAt: number, idle: number): number {
    const ttlBand = Number.isNaN(expiresAt) ? 0 : 1 + bandOf((expiresAt - this.source.now) / 1000);
    return idle < 0 ? ttlBand : ttlBand | ((1 + bandOf(idle)) << BAND_BITS);
  }

  ranksByUse(idle: number, frequency: number, bytes: Uint8Array, start: number, end: number): boolean {
    const { db } = this;
    return this.idleKeys.admits(idle, db, bytes, start, end) || this.hotKeys.admits(frequency, db, bytes, start, end);
  }

  barForRepeatsOf(record: KeyRecord): Buffer | null {
    if (this.watch.looksInto(record)) return null;
    const { db, length, cost } = record;
    const { biggest, longest } = this.kindOf(record);
    const bars = [
      this.bigKeys.barFor(cost.allocated, db),
      biggest.barFor(cost.allocated, db),
      longest.barFor(length, db),
    ];
    return bars.reduce((a, b) => a && b && (a.compare(b) < 0 ? b : a));
  }

  addRepeats(record: KeyRecord, group: number, count: number): void {
    this.watch.keys(record, this.table.sheet.cells, this.sum(record, this.kindOf(record), group, count), count);
  }

  private add(record: KeyRecord): void {
    if (record.db !== this.db || record.share !== this.share) this.turnTo(record);
    const { table } = this;
    const kind = this.kindOf(record);
    this.watch.key(record, table.sheet.cells, this.sum(record, kind, table.lineFor(record), 1));
    const { cost, length, idleSeconds, frequency } = record;
    if (idleSeconds !== null) this.idleKeys.offer(record, idleSeconds);
    if (frequency !== null) this.hotKeys.offer(record, frequency);
    if (cost.allocated >= this.bigKeys.floor) this.bigKeys.offer(record, cost.allocated);
    if (cost.allocated >= kind.biggest.floor) kind.biggest.offer(record, cost.allocated);
    if (length >= kind.longest.floor) kind.longest.offer(record, length);
  }

  /** Adds `count` keys like `record`, and returns where the extra columns of their line start. */
  private sum(record: KeyRecord, kind: Kind, line: number, count: number): number {
    const { sums } = kind;
    const { cost, expiresAt, idleSeconds } = record;
    const { allocated } = cost;
    const bucket = FIRST_BUCKET + 2 * bucketOf(allocated);
    sums[bucket] += count;
    sums[bucket + 1] += allocated * count;
    sums[MEMORY_USAGE] += (cost.memoryUsage ?? Number.NaN) * count;
    sums[LENGTH] += record.length * count;
    sums[HEADERS] += cost.headers * count;
    sums[SPARE] += cost.spare * count;
    sums[ROUNDING] += cost.rounding * count;
    if (allocated > sums[MAX]) sums[MAX] = allocated;
    if (!cost.exact) sums[ESTIMATED_ALLOCATED] += allocated * count;
    this.dbSums[KEYS] += count;
    this.dbSums[ALLOCATED] += allocated * count;
    if (expiresAt !== null) {
      this.dbSums[KEYS_WITH_TTL] += count;
      this.ttls.add((expiresAt - this.source.now) / 1000, allocated, count);
    }
    if (idleSeconds !== null) this.idle.add(idleSeconds, allocated, count);
    return this.table.sheet.add(line, record, kind.label, count);
  }

  private newTable(): PatternTable {
    return new PatternTable(this.options, this.labels, this.watch.columns, () => this.collect());
  }

  private turnTo({ db, share }: KeyRecord): void {
    this.collect();
    this.db = db;
    this.dbSums = this.databases.get(db) ?? new Float64Array(KEYS_WITH_TTL + 1);
    this.databases.set(db, this.dbSums);
    this.share = share;
    while (this.tables.length <= share) this.tables.push(this.newTable());
    this.table = this.tables[share];
  }

  /** There are a dozen kinds at most, and the common ones come first, so a search beats building a name to look up. */
  private kindOf({ type, subtype, cost: { encoding } }: KeyRecord): Kind {
    const { kinds } = this;
    for (let at = 0; at < kinds.length; at++) {
      const kind = kinds[at];
      if (kind.encoding === encoding && kind.type === type && kind.subtype === subtype) return kind;
    }
    return this.addKind(type, subtype, encoding);
  }

  private addKind(type: KeyType, subtype: string | null, encoding: string): Kind {
    const { topPerType = DEFAULT_TOP_PER_TYPE } = this.options;
    const tops = this.types.get(type) ?? { biggest: new TopKeys(topPerType), longest: new TopKeys(topPerType) };
    this.types.set(type, tops);
    const label = this.labels.of(type, encoding);
    const sums = new Float64Array(FIRST_BUCKET + 2 * BUCKETS);
    const kind = { type, subtype, encoding, label, sums, biggest: tops.biggest, longest: tops.longest };
    this.kinds.push(kind);
    return kind;
  }

  /** What only the source knows stays zero here. */
  private totalsWith(patterns: readonly PatternRow[]): Totals {
    const ofKinds = (column: number): number => this.kinds.reduce((sum, kind) => sum + kind.sums[column], 0);
    const ofPatterns = (field: keyof Totals & keyof PatternRow): number =>
      patterns.reduce((sum, row) => sum + (row[field] ?? Number.NaN), 0);
    return {
      keys: ofPatterns('keys'),
      memoryUsage: nullIfUnknown(ofPatterns('memoryUsage')),
      allocated: ofPatterns('allocated'),
      usedMemory: ofPatterns('allocated'),
      payload: ofPatterns('payload'),
      headers: ofKinds(HEADERS),
      spare: ofKinds(SPARE),
      rounding: ofKinds(ROUNDING),
      keyspaceTables: 0,
      keyBytes: ofPatterns('keyBytes'),
      keysWithTtl: ofPatterns('keysWithTtl'),
      estimatedKeys: ofPatterns('estimatedKeys'),
      estimatedAllocated: ofKinds(ESTIMATED_ALLOCATED),
      expiredKeys: 0,
      expiredAllocated: 0,
    };
  }
}

function encodingRow({ type, subtype, encoding, sums }: Kind): Tally['encodings'][number] {
  const histogram: Histogram = [];
  for (let bucket = 0, at = FIRST_BUCKET; bucket < BUCKETS; bucket++, at += 2) {
    if (sums[at] > 0) histogram.push([limitOf(bucket), sums[at], sums[at + 1]]);
  }
  return {
    type,
    subtype,
    encoding,
    keys: histogram.reduce((sum, [, keys]) => sum + keys, 0),
    allocated: histogram.reduce((sum, [, , allocated]) => sum + allocated, 0),
    memoryUsage: nullIfUnknown(sums[MEMORY_USAGE]),
    length: sums[LENGTH],
    max: sums[MAX],
    histogram,
  };
}
