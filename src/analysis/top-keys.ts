/** The keys with the most of some figure. Ties go by database and name, so the order of a scan has no say. */
import type { KeyRecord } from '../memory/key-record.js';
import { type KeyRow, keyOf, rowOf } from './key-row.js';

export type RankedBy = 'allocated' | 'length' | 'idleSeconds' | 'frequency';

interface Entry {
  readonly figure: number;
  readonly name: Buffer;
  readonly row: KeyRow;
}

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

  offer(record: KeyRecord, figure: number, details?: Partial<KeyRow>): void {
    if (figure < this.floor || (figure === this.floor && this.last !== null && !precedes(record, this.last))) return;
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

function precedes({ db, keyBytes, keyStart, keyEnd }: KeyRecord, { name, row }: Entry): boolean {
  if (db !== row.db) return db < row.db;
  const shared = Math.min(keyEnd - keyStart, name.length);
  for (let at = 0; at < shared; at++)
    if (keyBytes[keyStart + at] !== name[at]) return keyBytes[keyStart + at] < name[at];
  return keyEnd - keyStart < name.length;
}
