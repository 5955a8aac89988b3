/** Which keys a command looks at. */
import { Glob } from '../base/glob.js';
import type { KeyRecord } from '../memory/key-record.js';

/** A key must pass every field that is given, and any one entry of a list. */
export interface KeyFilter {
  readonly db?: readonly number[];
  /** Types, `hyperloglog`, or names of module types. */
  readonly type?: readonly string[];
  /** Globs. */
  readonly match?: readonly string[];
  /** The least `allocated`. */
  readonly minSize?: number;
  /** Keys without a TTL, with any, or with a number of seconds left that is in a range. */
  readonly ttl?: 'none' | 'any' | { readonly min?: number; readonly max?: number };
}

export type KeyTest = (record: KeyRecord) => boolean;

export function isFiltering(filter: KeyFilter | null | undefined): filter is KeyFilter {
  return Object.values(filter ?? {}).some((value) => value !== undefined);
}

export function isSameFilter(a: KeyFilter | null, b: KeyFilter | null): boolean {
  const written = (filter: KeyFilter | null): string =>
    JSON.stringify([filter?.db, filter?.type, filter?.match, filter?.minSize, filter?.ttl]);
  return written(a) === written(b);
}

function matchTest(patterns: readonly string[]): KeyTest {
  const globs = patterns.map((pattern) => new Glob(Buffer.from(pattern)));
  return (record) => {
    for (const glob of globs) if (glob.matches(record.keyBytes, record.keyStart, record.keyEnd)) return true;
    return false;
  };
}

function ttlTest(ttl: NonNullable<KeyFilter['ttl']>, clock: { readonly now: number }): KeyTest {
  if (ttl === 'none') return (record) => record.expiresAt === null;
  if (ttl === 'any') return (record) => record.expiresAt !== null;
  const { min = -Infinity, max = Infinity } = ttl;
  return ({ expiresAt }) => {
    if (expiresAt === null) return false;
    const seconds = (expiresAt - clock.now) / 1000;
    return seconds >= min && seconds <= max;
  };
}

/** Puts `filter` in front of `visit`. The clock is read for each key, as a source may settle it late. */
export function filtered(
  filter: KeyFilter | null | undefined,
  clock: { readonly now: number },
  visit: (record: KeyRecord) => void,
): (record: KeyRecord) => void {
  if (!isFiltering(filter)) return visit;
  const { db, type, match, minSize, ttl } = filter;
  const tests: KeyTest[] = [];
  if (db) tests.push((record) => db.includes(record.db));
  if (type) tests.push((record) => type.includes(record.type) || type.includes(record.subtype ?? record.type));
  if (minSize !== undefined) tests.push((record) => record.cost.allocated >= minSize);
  if (ttl) tests.push(ttlTest(ttl, clock));
  if (match) tests.push(matchTest(match));
  return (record) => {
    for (const test of tests) if (!test(record)) return;
    visit(record);
  };
}
