/** What a server does between commands, ten times a second: it expires keys by sampling, and tends its tables. */
import type { Database } from './database.js';
import type { StoredKey } from './stored-key.js';
import type { Entry } from './tables/table.js';

export const TICK_MILLISECONDS = 100;
const SAMPLE_SIZE = 20;
/** A sample gives up after this many buckets for each key that it wants. */
const BUCKETS_PER_SAMPLED_KEY = 20;
/** The cycle takes another sample while more than this share of the last one had expired. */
const TOLERATED_SHARE = 0.1;
const TABLES_PER_TICK = 16;
/** About the buckets that a server moves in the millisecond that a tick may spend. */
const REHASH_STEPS_PER_TICK = 10_000;

/** Expires what is due among the next few keys that have a TTL, and returns their share. */
function expireSample(db: Database): number {
  const sample: Entry<StoredKey>[] = [];
  let buckets = SAMPLE_SIZE * BUCKETS_PER_SAMPLED_KEY;
  do db.expiryCursor = db.expires.scan(db.expiryCursor, (entry) => sample.push(entry));
  while (db.expiryCursor !== 0 && sample.length < SAMPLE_SIZE && --buckets > 0);
  // A cursor may give an entry twice, so each is looked up again.
  const due = sample.filter(({ key, value }) => db.hasExpired(value) && db.inspect(key) === undefined);
  return due.length / Math.max(1, sample.length);
}

function expireAll(db: Database): void {
  const due: Entry<StoredKey>[] = [];
  for (const entry of db.expires.entries()) if (db.hasExpired(entry.value)) due.push(entry);
  for (const { key } of due) db.inspect(key);
}

/** Looks at up to `count` watched keys. Each goes to the back of the line if it still has a field with a TTL. */
function expireFields(db: Database, count: number): void {
  let left = Math.min(count, db.watched.size);
  for (const key of db.watched) {
    if (left-- === 0) return;
    db.watched.delete(key);
    const value = db.inspect(key)?.value;
    if (value?.expireFields?.(db.runtime)) db.watchFields(key);
    else if (value?.expireFields !== undefined && value.length === 0) db.delete(key);
  }
}

function tendTables({ runtime, keys, expires }: Database, ticks: number): void {
  if (runtime.forked) return;
  for (const table of [...keys.inTurn(ticks * TABLES_PER_TICK), ...expires.inTurn(ticks * TABLES_PER_TICK)]) {
    // A rehash that ends may leave a table that is due for the next.
    for (let round = 0; round < 2; round++) {
      table.shrinkIfSparse();
      if (runtime.profile.cronGrowsFullTables && table.size > 0) table.growIfFull();
      if (runtime.settings.activeRehashing) table.rehash(ticks * REHASH_STEPS_PER_TICK);
    }
  }
}

/** Does the work of `ticks` ticks. With `Infinity`, all that an idle server would do in the end. */
export function runCron(db: Database, ticks: number): void {
  const { tracer } = db.runtime;
  if (tracer !== null) tracer.byCron = true;
  tracer?.focus(db.index, null);
  if (!db.runtime.loading) {
    if (ticks * SAMPLE_SIZE >= db.expires.size) expireAll(db);
    else for (let left = ticks; left > 0; ) if (expireSample(db) <= TOLERATED_SHARE) left--;
    expireFields(db, ticks * SAMPLE_SIZE);
  }
  tendTables(db, ticks);
  if (tracer !== null) tracer.byCron = false;
}
