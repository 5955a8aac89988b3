import type { TableUse } from '../../target/traits/tables.js';
import type { Runtime } from '../runtime.js';
import { BucketTable } from './bucket-table.js';
import { Dict } from './dict.js';
import type { Table } from './table.js';

/** An empty table of the kind that the target uses. */
export function createTable<V>(runtime: Runtime, use: TableUse): Table<V> {
  return runtime.profile.table === 'dict' ? new Dict(runtime, use) : new BucketTable(runtime, use);
}
