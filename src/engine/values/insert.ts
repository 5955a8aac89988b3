/** Stores an element in a table with the same operations as the server, so that a rehash comes just as far. */
import type { InsertCalls } from '../../target/traits/hashes.js';
import type { Entry, Table } from '../tables/table.js';

/** Adds `key` and returns undefined, or returns the entry that has it already and leaves that as it is. */
export function insert<V>(table: Table<V>, key: string, value: V, calls: InsertCalls): Entry<V> | undefined {
  if (calls === 'add') return table.add(key, value);
  if (calls === 'add-then-find') return table.add(key, value) && table.find(key);
  const existing = table.find(key);
  if (existing !== undefined) return existing;
  if (calls === 'link' && table.rehashing) table.withoutRehashing(() => table.add(key, value));
  else {
    table.add(key, value);
    if (calls === 'link' && table.rehashing) table.find(key);
  }
  return undefined;
}
