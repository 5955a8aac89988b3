/** Loads one key of a dump and passes over the others. It reads to the end, where the checksum vouches for the bytes. */
import { DEFAULT_NOW } from '../../base/clock.js';
import { AnatomyError } from '../../base/error.js';
import { loadKey } from '../../engine/dump-load.js';
import { Engine } from '../../engine/engine.js';
import type { DumpReader } from '../../rdb/dump-reader.js';
import { DumpFault } from '../../rdb/input.js';
import { resolveTarget } from '../../target/resolve.js';
import { dumpWarnings } from '../dump-notes.js';
import { dumpReaderOf } from '../dump-parts.js';
import type { Part } from '../parts.js';
import {
  expiredKey,
  type FoundKey,
  isWanted,
  type KeyQuery,
  missingKey,
  namesakes,
  type Place,
  quoteKey,
} from './found-key.js';

/** The bytes that are read between two breaths. */
const BREATH_BYTES = 1024 * 1024;

class Search {
  readonly seen: Place[] = [];
  found: Pick<FoundKey, 'db' | 'key' | 'stored' | 'facts'> | null = null;
  /** Why a key that has the name cannot be shown. */
  refusal: AnatomyError | null = null;

  constructor(
    private readonly name: string,
    private readonly reader: DumpReader,
    private readonly engine: Engine,
    private readonly query: KeyQuery,
  ) {}

  /** Reads up to the next breath, and tells whether more is left. */
  readSome(): boolean {
    const { reader } = this;
    const names = this.query.names.map((name) => Buffer.from(name, 'latin1'));
    const isHere = (name: Buffer): boolean => {
      if (name.length !== reader.keyLength) return false;
      // From the end, where the keys of one pattern differ.
      for (let at = name.length - 1; at >= 0; at--) if (name[at] !== reader.keyBytes[at]) return false;
      return true;
    };
    for (const until = reader.input.offset + BREATH_BYTES; reader.input.offset < until; ) {
      if (!reader.next()) return false;
      const rank = names.findIndex(isHere);
      if (rank < 0 || !this.take(rank)) reader.skipValue();
    }
    return true;
  }

  /** Tells whether it has read the value. */
  private take(rank: number): boolean {
    const { reader, engine, query, found } = this;
    const place = { db: reader.db, key: query.names[rank] };
    if (reader.expiresAt < engine.now) {
      if (isWanted(query, place)) this.refusal ??= expiredKey(this.name, place.key, reader.expiresAt, engine.now);
      return false;
    }
    this.seen.push(place);
    if (!isWanted(query, place) || (found !== null && query.names.indexOf(found.key) <= rank)) return false;
    const { idle, frequency, hasMetadata } = reader;
    const facts = {
      idleSeconds: idle < 0 ? null : idle,
      frequency: frequency < 0 ? null : frequency,
      exact: !hasMetadata,
    };
    const stored = loadKey(engine, reader);
    if (typeof stored !== 'string') this.found = { ...place, stored, facts };
    else this.refusal ??= new AnatomyError(`${this.name}: the key ${quoteKey(place.key)} is left out: ${stored}.`);
    return true;
  }
}

/** Returns what is wrong with the dump, if anything. */
async function readAll({ input }: Part, reader: DumpReader, search: Search, query: KeyQuery): Promise<string | null> {
  try {
    while (search.readSome()) await query.breathe?.(input.progress());
    return input.damage;
  } catch (error) {
    if (!(error instanceof DumpFault)) throw input.explain(error);
    return (input.explain(reader.explain(error)) as AnatomyError).message;
  }
}

export async function findInDump(part: Part, query: KeyQuery): Promise<FoundKey> {
  const { name } = part.input;
  try {
    const reader = dumpReaderOf(part);
    const { target, warnings } = resolveTarget(query.target, reader.origin);
    const engine = new Engine(target, { now: query.now ?? reader.facts.createdAt ?? DEFAULT_NOW, seed: query.seed });
    const search = new Search(name, reader, engine, query);
    const damage = await readAll(part, reader, search, query);
    const { found, seen, refusal } = search;
    if (found === null) throw damage === null ? (refusal ?? missingKey(name, query, seen)) : new AnatomyError(damage);
    if (damage !== null && !query.partial)
      throw new AnatomyError(`${damage} The key comes before that, and --partial shows it.`);
    engine.settle();
    warnings.push(...dumpWarnings(name, reader, target, [], damage === null), ...namesakes(query, found, seen));
    return {
      source: name,
      engine,
      ...found,
      history: [],
      warnings: damage === null ? warnings : [damage, ...warnings],
    };
  } finally {
    part.input.close();
  }
}
