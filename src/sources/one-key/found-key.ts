/** One key of any source, built in an engine. */
import { AnatomyError } from '../../base/error.js';
import { formatDate } from '../../base/figures.js';
import { quote } from '../../base/text.js';
import type { Engine } from '../../engine/engine.js';
import type { StoredKey } from '../../engine/stored-key.js';
import type { TurningPoint } from '../../engine/tracer.js';
import type { KeyRecord } from '../../memory/key-record.js';
import type { SourceOptions } from '../options.js';
import type { ScanOptions } from '../source.js';

export interface KeyQuery extends SourceOptions {
  /** What the user may have meant, the likeliest first, with one character for each byte. */
  readonly names: readonly string[];
  /** By default the lowest that has the key. */
  readonly db?: number;
  readonly breathe?: ScanOptions['breathe'];
}

export interface TracedPoint extends TurningPoint {
  readonly place: string;
  readonly command: string;
}

export interface FoundKey {
  readonly source: string;
  readonly engine: Engine;
  readonly db: number;
  readonly key: string;
  readonly stored: StoredKey;
  /** What the source knows better than the engine. */
  readonly facts?: Pick<KeyRecord, 'idleSeconds' | 'frequency'> & { readonly exact: boolean };
  /** For a live server: the key as it is there, and whether all its elements were read. */
  readonly live?: { readonly record: KeyRecord; readonly whole: boolean };
  /** The last turning points of keys of this name, where the source has commands. */
  readonly history: readonly TracedPoint[];
  readonly warnings: readonly string[];
}

export interface Place {
  readonly db: number;
  readonly key: string;
}

export const quoteKey = (key: string): string => quote(Buffer.from(key, 'latin1'));

export const isWanted = (query: KeyQuery, { db }: Place): boolean => query.db === undefined || query.db === db;

const databases = (places: readonly Place[]): string =>
  `database${places.length > 1 ? 's' : ''} ${places.map(({ db }) => db).join(', ')}`;

/** `seen` is wherever a key of one of the names was found. */
export function missingKey(source: string, query: KeyQuery, seen: readonly Place[], remark = ''): AnatomyError {
  const missing = `${source} has no key ${quoteKey(query.names[0])}${query.db === undefined ? '' : ` in database ${query.db}`}.`;
  const advice = seen.length > 0 ? `It is in ${databases(seen)}.` : 'The keys and bigkeys commands list what it has.';
  return new AnatomyError([missing, remark, advice].filter(Boolean).join(' '));
}

export function expiredKey(source: string, key: string, expiresAt: number, now: number): AnatomyError {
  return new AnatomyError(
    `${source}: the key ${quoteKey(key)} expired at ${formatDate(expiresAt)}, and the clock stands at ${formatDate(now)}. ` +
      'An earlier --now shows it.',
  );
}

/** A warning if the user named no database and others have the name too. */
export function namesakes(query: KeyQuery, chosen: Place, seen: readonly Place[]): string[] {
  const others = seen.filter(({ db, key }) => key === chosen.key && db !== chosen.db);
  if (query.db !== undefined || others.length === 0) return [];
  return [`This is the key of database ${chosen.db}. The name is also in ${databases(others)}; --db chooses.`];
}
