/** The GEO commands that name members. A place is a member of a sorted set whose score is its geohash. */
import { formatDouble, formatFixed } from '../../encodings/double.js';
import {
  Cell,
  FINEST_STEP,
  geohashText,
  LATITUDE_LIMIT,
  LONGITUDE_LIMIT,
  type Point,
} from '../../encodings/geohash.js';
import { offers } from '../../target/profile.js';
import { keyword } from '../arguments.js';
import type { Command, CommandSet } from '../command.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError, DoubleReply, NULL_ARRAY, type Reply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import { distance } from '../values/zset/geo-area.js';
import type { Scored } from '../values/zset/zset-store.js';
import type { ZsetValue } from '../values/zset/zset-value.js';
import { AddFlags, addMembers, readFlags } from './zset-add.js';
import { doubleArgument, zsetAt } from './zset-shared.js';

const METRES_IN: Readonly<Record<string, number>> = { M: 1, KM: 1000, FT: 0.3048, MI: 1609.34 };
const DISTANCE_DECIMALS = 4;
const COORDINATE_DECIMALS = 17;
/** As C's `%f` has. */
const ERROR_DECIMALS = 6;
const NOT_TRIPLES = new CommandError('ERR syntax error. Try GEOADD key [x1] [y1] [name1] [x2] [y2] [name2] ... ');

export function pointArgument(longitudeText: string, latitudeText: string): Point {
  const [longitude, latitude] = [doubleArgument(longitudeText), doubleArgument(latitudeText)];
  if (Math.abs(longitude) <= LONGITUDE_LIMIT && Math.abs(latitude) <= LATITUDE_LIMIT) return { longitude, latitude };
  const pair = [longitude, latitude].map((degrees) => formatFixed(degrees, ERROR_DECIMALS));
  throw new CommandError(`ERR invalid longitude,latitude pair ${pair.join(',')}`);
}

/** The metres in one of the unit. */
export function unitArgument({ profile }: Runtime, text: string): number {
  const anyCase = offers(profile, 'redis-7.0');
  const metres = anyCase || text === text.toLowerCase() ? METRES_IN[keyword(text)] : undefined;
  if (metres !== undefined) return metres;
  const units = Object.keys(METRES_IN).join(', ');
  throw new CommandError(`ERR unsupported unit provided. please use ${anyCase ? units : units.toLowerCase()}`);
}

export function placeOf(zset: ZsetValue | undefined, member: string): Point | undefined {
  const score = zset?.store.score(member);
  return score === undefined ? undefined : Cell.ofScore(score).centre;
}

export const distanceReply = (length: number): Reply => formatFixed(length, DISTANCE_DECIMALS);

export function pointReply({ profile }: Runtime, { longitude, latitude }: Point): Reply {
  const format = (degrees: number): string =>
    profile.coordinateFormat === 'fixed'
      ? formatFixed(degrees, COORDINATE_DECIMALS).replace(/\.?0+$/, '')
      : formatDouble(degrees, profile.coordinateFormat);
  return [new DoubleReply(format(longitude)), new DoubleReply(format(latitude))];
}

function describing(answer: (runtime: Runtime, place: Point | undefined) => Reply): Command {
  return {
    arity: -2,
    since: 'redis-3.2',
    run({ db, engine }, [, key, ...members]) {
      const zset = zsetAt(db, key);
      return members.map((member) => answer(engine, placeOf(zset, member)));
    },
  };
}

export const GEO_COMMANDS: CommandSet = {
  GEOADD: {
    arity: -5,
    write: true,
    since: 'redis-3.2',
    run(session, args) {
      const hasFlags = offers(session.engine.profile, 'redis-6.2');
      const flags = new AddFlags();
      const first = readFlags(args, hasFlags ? ['NX', 'XX', 'CH'] : [], flags);
      const words = args.length - first;
      if (words === 0 || words % 3 !== 0 || (flags.NX && flags.XX)) throw hasFlags ? SYNTAX_ERROR : NOT_TRIPLES;
      const members: Scored[] = [];
      for (let at = first; at < args.length; at += 3) {
        members.push({
          member: args[at + 2],
          score: Cell.around(pointArgument(args[at], args[at + 1]), FINEST_STEP).score,
        });
      }
      return addMembers(session, args[1], members, flags);
    },
  },
  GEOPOS: describing((runtime, place) => (place === undefined ? NULL_ARRAY : pointReply(runtime, place))),
  GEOHASH: describing((_, place) => (place === undefined ? null : geohashText(place))),
  GEODIST: {
    arity: -4,
    since: 'redis-3.2',
    run({ db, engine }, [, key, first, second, unit = 'm', ...extra]) {
      if (extra.length > 0) throw SYNTAX_ERROR;
      const metres = unitArgument(engine, unit);
      const zset = zsetAt(db, key);
      const from = placeOf(zset, first);
      const to = from && placeOf(zset, second);
      return from && to ? distanceReply(distance(from, to) / metres) : null;
    },
  },
};
