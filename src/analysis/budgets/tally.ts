/** Counts what the rules of one budget ask about, as the keys go by. */
import type { KeyRecord, KeyType } from '../../memory/key-record.js';
import type { DatabaseCount } from '../../memory/scan-summary.js';
import { type KeyRow, rowOf } from '../key-row.js';
import type { PlannedBudget } from './plan.js';
import { COMPACT_ENCODINGS } from './schema.js';

export const WORST_KEYS = 5;

export const NO_FIGURES = {
  keys: 0,
  allocated: 0,
  estimatedKeys: 0,
  /** Keys whose length is in elements. */
  collections: 0,
  maxAllocated: 0,
  maxElements: 0,
  wrongEncoding: 0,
  withoutTtl: 0,
};
export type Figures = typeof NO_FIGURES;

const MAXIMA: readonly (keyof Figures)[] = ['maxAllocated', 'maxElements'];

export function mapFigures(figureOf: (name: keyof Figures) => number): Figures {
  const names = Object.keys(NO_FIGURES) as (keyof Figures)[];
  return Object.fromEntries(names.map((name) => [name, figureOf(name)])) as Figures;
}

export function addFigures(parts: readonly Figures[]): Figures {
  return mapFigures((name) =>
    parts.reduce((sum, part) => (MAXIMA.includes(name) ? Math.max(sum, part[name]) : sum + part[name]), 0),
  );
}

export interface Tally {
  /** The true figures lie between these. They are the same unless a saved report is all that there is. */
  readonly least: Figures;
  readonly most: Figures;
  /** Null where a saved report does not tell. */
  readonly databases: readonly DatabaseCount[] | null;
  readonly worst: WorstKeys;
}

type KeyFacts = Pick<KeyRow, 'type' | 'encoding' | 'allocated' | 'length' | 'expiresAt'>;

export const hasElements = (type: KeyType): boolean => type !== 'string' && type !== 'module';

export function allowsEncoding({ requireEncoding }: PlannedBudget, encoding: string): boolean {
  if (!requireEncoding || requireEncoding.includes(encoding)) return true;
  return requireEncoding.includes('compact') && COMPACT_ENCODINGS.includes(encoding);
}

class Ranking {
  readonly rows: KeyRow[] = [];
  private threshold = -1;

  constructor(private readonly by: 'allocated' | 'length') {}

  /** The row is only made for a key that gets in. */
  offer(figure: number, row: () => KeyRow): void {
    if (figure <= this.threshold) return;
    const after = this.rows.findLastIndex((kept) => kept[this.by] >= figure);
    this.rows.splice(after + 1, 0, row());
    this.rows.splice(WORST_KEYS);
    if (this.rows.length === WORST_KEYS) this.threshold = this.rows[WORST_KEYS - 1][this.by];
  }
}

/** The keys that a failure of each kind would name. */
export class WorstKeys {
  readonly largest = new Ranking('allocated');
  readonly longest = new Ranking('length');
  readonly wrongEncoding = new Ranking('allocated');
  readonly withoutTtl = new Ranking('allocated');
}

export class KeyTally implements Tally {
  readonly least = { ...NO_FIGURES };
  readonly most = this.least;
  readonly worst = new WorstKeys();
  private readonly counts = new Map<number, DatabaseCount>();
  /** One object and one closure serve every record, so that a key costs no allocation. */
  private readonly facts: KeyFacts = { type: 'string', encoding: '', allocated: 0, length: 0, expiresAt: null };
  private record: KeyRecord | undefined;
  private readonly currentRow = (): KeyRow => rowOf(this.record as KeyRecord);

  constructor(private readonly budget: PlannedBudget) {}

  get databases(): DatabaseCount[] {
    return [...this.counts.values()];
  }

  addRecord(record: KeyRecord): void {
    const { facts } = this;
    this.record = record;
    facts.type = record.type;
    facts.encoding = record.cost.encoding;
    facts.allocated = record.cost.allocated;
    facts.length = record.length;
    facts.expiresAt = record.expiresAt;
    this.add(facts, record.db, record.cost.exact, this.currentRow);
  }

  addRow(row: KeyRow): void {
    this.add(row, row.db, row.exact, () => row);
  }

  /** Makes the sums of a sample stand for all the keys that it was drawn from. */
  extrapolate(factor: number): void {
    const { least: figures } = this;
    figures.keys = figures.estimatedKeys = Math.round(figures.keys * factor);
    figures.allocated = Math.round(figures.allocated * factor);
    for (const count of this.counts.values()) count.keys = Math.round(count.keys * factor);
  }

  private add(key: KeyFacts, db: number, exact: boolean, row: () => KeyRow): void {
    const { least: figures, worst } = this;
    let count = this.counts.get(db);
    if (!count) {
      count = { db, keys: 0, expires: 0 };
      this.counts.set(db, count);
    }
    count.keys++;
    figures.keys++;
    figures.allocated += key.allocated;
    figures.maxAllocated = Math.max(figures.maxAllocated, key.allocated);
    worst.largest.offer(key.allocated, row);
    if (!exact) figures.estimatedKeys++;
    if (hasElements(key.type)) {
      figures.collections++;
      figures.maxElements = Math.max(figures.maxElements, key.length);
      worst.longest.offer(key.length, row);
    }
    if (!allowsEncoding(this.budget, key.encoding)) {
      figures.wrongEncoding++;
      worst.wrongEncoding.offer(key.allocated, row);
    }
    if (key.expiresAt === null) {
      figures.withoutTtl++;
      worst.withoutTtl.offer(key.allocated, row);
    } else count.expires++;
  }
}
