/**
 * The keys, or the expiry times, of one database: one table, or in cluster mode on later releases one for each slot.
 * A `SCAN` cursor then carries the slot in its low 14 bits.
 */
import { keySlot, SLOT_COUNT } from '../../encodings/key-slot.js';
import type { Runtime } from '../runtime.js';
import { createTable } from './create.js';
import type { Entry, Table } from './table.js';

export class KeyTables<V> {
  size = 0;
  readonly perSlot: boolean;
  /** By slot. A slot's table is made with its first key and freed with its last. */
  readonly tables = new Map<number, Table<V>>();
  /** The only table, where there is not one for each slot. */
  private readonly single: Table<V> | null;
  private turn = this.tables.values();

  constructor(
    private readonly runtime: Runtime,
    readonly use: 'keys' | 'expires',
  ) {
    this.perSlot = runtime.settings.clusterEnabled && runtime.profile.slotIndex === 'table-per-slot';
    this.single = this.perSlot ? null : this.tableAt(0);
  }

  find(key: string): Entry<V> | undefined {
    return (this.single ?? this.tables.get(keySlot(key)))?.find(key);
  }

  /** Adds a key that is not there. */
  add(key: string, value: V): void {
    (this.single ?? this.tableAt(keySlot(key))).add(key, value);
    this.size++;
  }

  /** Removes a key that is there. */
  remove(key: string): void {
    const table = this.single ?? this.tableAt(keySlot(key));
    table.remove(key);
    this.size--;
    if (this.perSlot && table.size === 0) this.tables.delete(keySlot(key));
  }

  /** Sizes each table as if room had been made for its keys in advance. */
  fit(): void {
    for (const table of this.tables.values()) {
      table.rehash(Number.POSITIVE_INFINITY);
      if (table.size > 0) table.expand(table.size);
      table.rehash(Number.POSITIVE_INFINITY);
    }
  }

  /** Every entry, roughly in the order of insertion within each table. No key may be added or removed meanwhile. */
  entries(): IterableIterator<Entry<V>> {
    return this.single?.unordered() ?? this.entriesBySlot();
  }

  scan(cursor: number, visit: (entry: Entry<V>) => void): number {
    if (this.single !== null) return this.single.scan(cursor, visit);
    const slot = this.slotFrom(cursor % SLOT_COUNT);
    const next = this.tables.get(slot)?.scan(Math.floor(cursor / SLOT_COUNT), visit) ?? 0;
    return next === 0 ? this.slotFrom(slot + 1) % SLOT_COUNT : next * SLOT_COUNT + slot;
  }

  /** Up to `count` tables, going on where the last call stopped. */
  inTurn(count: number): Table<V>[] {
    const tables: Table<V>[] = [];
    while (tables.length < Math.min(count, this.tables.size)) {
      const { done, value } = this.turn.next();
      if (done) this.turn = this.tables.values();
      else tables.push(value);
    }
    return tables;
  }

  /** Any entry. There must be one. */
  random(): Entry<V> {
    if (this.single !== null) return this.single.random();
    const slot = this.slotFrom(this.runtime.random.below(SLOT_COUNT));
    return this.tableAt(slot === SLOT_COUNT ? this.slotFrom(0) : slot).random();
  }

  private *entriesBySlot(): IterableIterator<Entry<V>> {
    for (const table of this.tables.values()) yield* table.unordered();
  }

  /** The first slot from `first` on that has keys, or `SLOT_COUNT`. */
  private slotFrom(first: number): number {
    let slot = first;
    while (slot < SLOT_COUNT && !this.tables.has(slot)) slot++;
    return Math.min(slot, SLOT_COUNT);
  }

  private tableAt(slot: number): Table<V> {
    let table = this.tables.get(slot);
    if (table === undefined) {
      table = createTable(this.runtime, this.use);
      this.tables.set(slot, table);
    }
    return table;
  }
}
