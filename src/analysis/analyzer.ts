/** Gathers a tally from keys as they go by. `visit` runs for every key: it makes no string and no object. */
import type { KeyRecord, KeyType } from '../memory/key-record.js';
import type { ScanSummary } from '../memory/scan-summary.js';
import type { Target } from '../target/target.js';
import { type Adviser, Watch } from './advice/adviser.js';
import { advisersFor } from './advice/index.js';
import { filtered } from './filter.js';
import { BUCKETS, bucketOf, limitOf } from './histogram.js';
import { reportOf } from './merge.js';
import { type AnalysisOptions, DEFAULT_TOP, DEFAULT_TOP_PER_TYPE } from './options.js';
import { PatternTable } from './patterns/pattern-table.js';
import { combineRows } from './patterns/rows.js';
import { Labels } from './patterns/sheet.js';
import type { DatabaseRow, Histogram, PatternRow, Report, Totals } from './report.js';
import { nullIfUnknown } from './sums.js';
import type { Tally } from './tally.js';
import { TimeBands } from './time-bands.js';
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

export class Analyzer {
  readonly visit: (record: KeyRecord) => void;
  /** The other targets that advisers size keys for: what a scan takes as `alsoFor`. */
  readonly alsoFor: readonly Target[];
  /** What folds into a pattern depends on which keys meet, so each share of a dump has a table on any thread. */
  private readonly tables: PatternTable[] = [];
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

  private add(record: KeyRecord): void {
    const { cost, length, expiresAt, idleSeconds, frequency } = record;
    const { allocated } = cost;
    const kind = this.kindOf(record);
    const { sums } = kind;
    const bucket = FIRST_BUCKET + 2 * bucketOf(allocated);
    sums[bucket]++;
    sums[bucket + 1] += allocated;
    sums[MEMORY_USAGE] += cost.memoryUsage ?? Number.NaN;
    sums[LENGTH] += length;
    sums[HEADERS] += cost.headers;
    sums[SPARE] += cost.spare;
    sums[ROUNDING] += cost.rounding;
    if (allocated > sums[MAX]) sums[MAX] = allocated;
    if (!cost.exact) sums[ESTIMATED_ALLOCATED] += allocated;

    if (record.db !== this.db) this.select(record.db);
    this.dbSums[KEYS]++;
    this.dbSums[ALLOCATED] += allocated;
    if (expiresAt !== null) {
      this.dbSums[KEYS_WITH_TTL]++;
      this.ttls.add((expiresAt - this.source.now) / 1000, allocated);
    }
    if (idleSeconds !== null) {
      this.idle.add(idleSeconds, allocated);
      this.idleKeys.offer(record, idleSeconds);
    }
    if (frequency !== null) this.hotKeys.offer(record, frequency);
    if (allocated >= this.bigKeys.floor) this.bigKeys.offer(record, allocated);
    if (allocated >= kind.biggest.floor) kind.biggest.offer(record, allocated);
    if (length >= kind.longest.floor) kind.longest.offer(record, length);
    const table = this.tables[record.share] ?? this.addTables(record.share);
    this.watch.key(record, table.sheet.cells, table.add(record, kind.label));
  }

  private addTables(share: number): PatternTable {
    const { tables, options, labels, watch } = this;
    while (tables.length <= share) tables.push(new PatternTable(options, labels, watch.columns));
    return tables[share];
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

  private select(db: number): void {
    this.db = db;
    this.dbSums = this.databases.get(db) ?? new Float64Array(KEYS_WITH_TTL + 1);
    this.databases.set(db, this.dbSums);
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
