/** What the loaders of hashes and sets share. */
import { TRUSTED_COUNT } from '../../base/limits.js';
import type { Pack } from '../../encodings/pack.js';
import { loadPack } from '../../encodings/packs.js';
import type { RdbInput } from '../../rdb/input.js';
import type { Runtime } from '../runtime.js';
import type { Table } from '../tables/table.js';

/** Reads a pack of groups of `width` entries, in the target's own format. */
export function readPack(input: RdbInput, { profile, loading }: Runtime, stored: Pack['kind'], width: number): Pack {
  input.string();
  const pack = loadPack(input.block.bytes.subarray(input.start, input.end), stored, profile);
  if (pack === null) return input.fail(`a ${stored} is damaged`);
  if (pack.count % width !== 0) input.fail(`a ${stored} of ${pack.count} entries does not hold groups of ${width}`);
  // Like a server, we look for repeats only in what a client sends. They do a dump's values no harm.
  if (!loading && new Set(pack.values().filter((_, index) => index % width === 0)).size < pack.count / width) {
    input.fail(`a ${stored} has the same name twice`);
  }
  return pack;
}

/**
 * Sizes an empty table for `count` entries, and returns what to read them with. A large count is only a claim, so its
 * elements are read first.
 */
export function reserveTable<T>(table: Table<unknown>, count: number, next: () => T): () => T {
  const ahead: T[] = [];
  if (count > TRUSTED_COUNT) while (ahead.length < count) ahead.push(next());
  if (count > 0) table.expand(count);
  let index = 0;
  return ahead.length === 0 ? next : (): T => ahead[index++];
}
