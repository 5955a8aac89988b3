/** Replays a script, an append-only file or a dataset, and notes the turning points of one key on the way. */
import { plural } from '../../base/figures.js';
import { replayOf } from '../open.js';
import type { Part } from '../parts.js';
import type { ReplayOptions } from '../replay.js';
import {
  expiredKey,
  type FoundKey,
  isWanted,
  type KeyQuery,
  missingKey,
  namesakes,
  type TracedPoint,
} from './found-key.js';

/** A set can convert twice. Of any other kind of turning point, the last is enough. */
const KEPT_CONVERSIONS = 2;

export async function findInCommands(name: string, parts: readonly Part[], query: KeyQuery): Promise<FoundKey> {
  const points: TracedPoint[] = [];
  const trace: ReplayOptions['trace'] = (point, place, args) => {
    if (point.key === null || !query.names.includes(point.key)) return;
    const alike = points.filter(({ kind, db, key }) => kind === point.kind && db === point.db && key === point.key);
    if (alike.length === (point.kind === 'conversion' ? KEPT_CONVERSIONS : 1))
      points.splice(points.indexOf(alike[0]), 1);
    points.push({ ...point, place, command: args[0]?.toUpperCase() ?? '' });
  };
  const replay = await replayOf(name, parts, { ...query, trace });
  await replay.run(query.breathe);
  const { engine } = replay;
  const held = query.names.flatMap((key) =>
    engine.databases().flatMap((db) => {
      const stored = db.keys.find(key)?.value;
      return stored ? [{ db: db.index, key, stored, expired: db.hasExpired(stored) }] : [];
    }),
  );
  const expiredEarlier = engine.expired.keys;
  engine.settle();
  const seen = held.filter(({ db, key }) => engine.database(db).inspect(key) !== undefined);
  const found = seen.find((place) => isWanted(query, place));
  if (found === undefined) {
    const gone = held.find((place) => place.expired && isWanted(query, place));
    if (gone) throw expiredKey(name, gone.key, Number(gone.stored.expiresAt), engine.now);
    const expiries =
      expiredEarlier > 0 ? [`It may be among the ${plural(expiredEarlier, 'key')} that expired on the way.`] : [];
    throw missingKey(name, query, seen, [replay.partial ?? [], expiries, replay.tally.warnings()].flat().join(' '));
  }
  const history = points.filter(({ db, key }) => db === found.db && key === found.key);
  const warnings = [replay.partial ?? [], replay.warnings, namesakes(query, found, seen)].flat();
  return { source: name, engine, db: found.db, key: found.key, stored: found.stored, history, warnings };
}
