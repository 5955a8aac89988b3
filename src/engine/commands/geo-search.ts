/** `GEOSEARCH` and the `GEORADIUS` family: the places in an area, as a reply or as a new sorted set. */
import { Cell, type Point } from '../../encodings/geohash.js';
import { offers } from '../../target/profile.js';
import { keyword } from '../arguments.js';
import { type Command, type CommandSet, twoKeys } from '../command.js';
import type { Reply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import { cellsCovering, distance } from '../values/zset/geo-area.js';
import { SkiplistZset } from '../values/zset/skiplist-zset.js';
import type { Scored, ZsetStore } from '../values/zset/zset-store.js';
import { ZsetValue } from '../values/zset/zset-value.js';
import { distanceReply, pointReply } from './geo.js';
import { GeoQuery } from './geo-query.js';
import { storeResult, zsetAt } from './zset-shared.js';

interface Place extends Scored {
  readonly point: Point;
  /** From the area's centre, in the query's unit. */
  readonly distance: number;
}

function search(store: ZsetStore, { area, unit, order, count, any }: GeoQuery): Place[] {
  const places: Place[] = [];
  for (const { score: lowest, scores } of cellsCovering(area)) {
    const start = store.countBefore((_, score) => score < lowest);
    const end = store.countBefore((_, score) => score < lowest + scores);
    for (const { member, score } of store.slice(start, end - start)) {
      if (any && places.length === count) break;
      const point = Cell.ofScore(score).centre;
      if (area.contains(point)) places.push({ member, score, point, distance: distance(area.centre, point) / unit });
    }
  }
  if (order === 'DESC') places.sort((a, b) => b.distance - a.distance);
  else if (order === 'ASC' || (count > 0 && !any)) places.sort((a, b) => a.distance - b.distance);
  return count > 0 ? places.slice(0, count) : places;
}

function placeReply(runtime: Runtime, place: Place, { extras }: GeoQuery): Reply {
  const items: Reply[] = [place.member];
  if (extras.has('WITHDIST')) items.push(distanceReply(place.distance));
  if (extras.has('WITHHASH')) items.push(Math.trunc(place.score));
  if (extras.has('WITHCOORD')) items.push(pointReply(runtime, place.point));
  return extras.size === 0 ? place.member : items;
}

function answer({ db, engine }: Session, zset: ZsetValue | undefined, query: GeoQuery): Reply {
  const places = zset === undefined ? [] : search(zset.store, query);
  if (query.destination === null) return places.map((place) => placeReply(engine, place, query));
  const members = query.storesDistance
    ? places.map((place) => ({ member: place.member, score: place.distance }))
    : places;
  engine.tracer?.focus(db.index, query.destination);
  const result = ZsetValue.of(engine, members, () => new SkiplistZset(engine, 0).putAll(engine, members, 'pack'));
  return storeResult(db, query.destination, result);
}

function radius(origin: 'FROMLONLAT' | 'FROMMEMBER', mayStore: boolean): Command {
  const fixedWords = origin === 'FROMLONLAT' ? 6 : 5;
  return {
    arity: -fixedWords,
    write: mayStore,
    since: 'redis-3.2',
    keys: (args) => args.filter((_, at) => at === 1 || (at > fixedWords && keyword(args[at - 1]).startsWith('STORE'))),
    run(session, args) {
      const zset = zsetAt(session.db, args[1]);
      if (zset === undefined && !offers(session.engine.profile, 'redis-6.2')) return [];
      return answer(session, zset, new GeoQuery(session.engine, zset, args, 2).readRadiusForm(origin, mayStore));
    },
  };
}

export const GEO_SEARCH_COMMANDS: CommandSet = {
  GEORADIUS: radius('FROMLONLAT', true),
  GEORADIUS_RO: radius('FROMLONLAT', false),
  GEORADIUSBYMEMBER: radius('FROMMEMBER', true),
  GEORADIUSBYMEMBER_RO: radius('FROMMEMBER', false),
  GEOSEARCH: {
    arity: -7,
    since: 'redis-6.2',
    run(session, args) {
      const zset = zsetAt(session.db, args[1]);
      return answer(session, zset, new GeoQuery(session.engine, zset, args, 2).readSearchForm(null));
    },
  },
  GEOSEARCHSTORE: {
    arity: -8,
    write: true,
    since: 'redis-6.2',
    keys: twoKeys,
    run(session, args) {
      const zset = zsetAt(session.db, args[2]);
      return answer(session, zset, new GeoQuery(session.engine, zset, args, 3).readSearchForm(args[1]));
    },
  },
};
