/** The keys with the most of some figure. Ties go by database and name, so the order of a scan has no say. */
import { sortsBefore } from '../base/byte-order.js';
import type { KeyRecord } from '../memory/key-record.js';
import { type KeyRow, keyOf, rowOf } from './key-row.js';

export type RankedBy = 'allocated' | 'length' | 'idleSeconds' | 'frequency';

interface Entry {
  readonly figure: number;
  readonly name: Buffer;
  readonly row: KeyRow;
}

/** No name sorts before it. */
const NO_NAME = Buffer.alloc(0);

const byRank = (a: Entry, b: Entry): number => b.figure - a.figure || a.row.db - b.row.db || a.name.compare(b.name);

export function topRows(rows: readonly KeyRow[], by: RankedBy, limit: number): KeyRow[] {
  const entries = rows.map((row) => ({ figure: row[by] ?? 0, name: keyOf(row), row }));
  return entries
    .sort(byRank)
    .slice(0, limit)
    .map((entry) => entry.row);
}

export class TopKeys {
  /** No key with less can enter. Callers compare with it first, which settles nearly every key. */
  floor: number;
  private entries: Entry[] = [];
  private last: Entry | null = null;

  constructor(private readonly limit: number) {
    this.floor = limit > 0 ? 0 : Number.MAX_SAFE_INTEGER;
  }

  /** The name that a key with this figure must sort before in order to enter, now or later. Null if any name can. */
  barFor(figure: number, db: number): Buffer | null {
    const { last } = this;
    if (figure < this.floor) return NO_NAME;
    if (figure > this.floor || last === null || db < last.row.db) return null;
    return db > last.row.db ? NO_NAME : last.name;
  }

  admits(figure: number, db: number, bytes: Uint8Array, start: number, end: number): boolean {
    if (figure < this.floor) return false;
    const bar = this.barFor(figure, db);
    return bar === null || sortsBefore(bytes, start, end, bar);
  }

  offer(record: KeyRecord, figure: number, details?: Partial<KeyRow>): void {
    if (!this.admits(figure, record.db, record.keyBytes, record.keyStart, record.keyEnd)) return;
    // Sorting only when twice as many have gathered keeps a long list cheap.
    if (this.entries.push({ figure, name: record.key(), row: Object.assign(rowOf(record), details) }) < 2 * this.limit)
      return;
    this.entries = this.entries.sort(byRank).slice(0, this.limit);
    this.last = this.entries[this.limit - 1];
    this.floor = this.last.figure;
  }

  rows(): KeyRow[] {
    return this.entries
      .sort(byRank)
      .slice(0, this.limit)
      .map((entry) => entry.row);
  }
}
