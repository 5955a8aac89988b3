/** The areas that a GEO search can ask for, and the cells of the map that the server looks through for each. */
import { Cell, FINEST_STEP, type Point } from '../../../encodings/geohash.js';

const EARTH_RADIUS = 6372797.560856;
/** Half the width of the Mercator map, in metres. */
const HALF_MAP = 20037726.37;
const RADIANS = Math.PI / 180;
/** A cell is narrower towards the poles, so the search takes a coarser one past each of these latitudes. */
const NARROWING_LATITUDES = [66, 80];
/** Eastwards and northwards from the centre's cell, in the order of an unsorted reply. */
const NEIGHBOURS = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
];

interface Bounds {
  readonly west: number;
  readonly east: number;
  readonly south: number;
  readonly north: number;
}

export interface Area {
  /** What distances are measured from. */
  readonly centre: Point;
  /** Metres from the centre to the farthest corner. */
  readonly reach: number;
  readonly bounds: Bounds;
  contains(point: Point): boolean;
}

const meridianDistance = (a: Point, b: Point): number =>
  EARTH_RADIUS * Math.abs(b.latitude * RADIANS - a.latitude * RADIANS);

/** Metres along a great circle, by the haversine formula. */
export function distance(a: Point, b: Point): number {
  const across = Math.sin((b.longitude * RADIANS - a.longitude * RADIANS) / 2);
  if (across === 0) return meridianDistance(a, b);
  const [from, to] = [a.latitude * RADIANS, b.latitude * RADIANS];
  const along = Math.sin((to - from) / 2);
  return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(along * along + Math.cos(from) * Math.cos(to) * across * across));
}

function boundsAround({ longitude, latitude }: Point, halfWidth: number, halfHeight: number): Bounds {
  const up = halfHeight / EARTH_RADIUS / RADIANS;
  const poleward = latitude < 0 ? latitude - up : latitude + up;
  const out = halfWidth / EARTH_RADIUS / Math.cos(poleward * RADIANS) / RADIANS;
  return { west: longitude - out, east: longitude + out, south: latitude - up, north: latitude + up };
}

export function circle(centre: Point, radius: number): Area {
  const bounds = boundsAround(centre, radius, radius);
  return { centre, reach: radius, bounds, contains: (point) => distance(centre, point) <= radius };
}

export function box(centre: Point, width: number, height: number): Area {
  return {
    centre,
    reach: Math.hypot(width / 2, height / 2),
    bounds: boundsAround(centre, width / 2, height / 2),
    contains: (point) =>
      meridianDistance(point, centre) <= height / 2 &&
      distance(point, { ...point, longitude: centre.longitude }) <= width / 2,
  };
}

/** The direction of the sum of the vertices as vectors from the earth's centre. */
function centroid(vertices: readonly Point[]): Point {
  let [x, y, z] = [0, 0, 0];
  for (const { longitude, latitude } of vertices) {
    x += Math.cos(latitude * RADIANS) * Math.cos(longitude * RADIANS);
    y += Math.cos(latitude * RADIANS) * Math.sin(longitude * RADIANS);
    z += Math.sin(latitude * RADIANS);
  }
  return { longitude: Math.atan2(y, x) / RADIANS, latitude: Math.atan2(z, Math.hypot(x, y)) / RADIANS };
}

/** A point is inside if the line from it to the east crosses an odd number of sides. */
export function polygon(vertices: readonly Point[]): Area {
  const centre = centroid(vertices);
  const extremes = (axis: keyof Point): number[] => {
    const sorted = Float64Array.from(vertices, (vertex) => vertex[axis]).sort();
    return [sorted[0], sorted[sorted.length - 1]];
  };
  const [[west, east], [south, north]] = [extremes('longitude'), extremes('latitude')];
  const corners = [west, east].flatMap((longitude) => [south, north].map((latitude) => ({ longitude, latitude })));
  const crosses = ({ longitude, latitude }: Point, a: Point, b: Point): boolean =>
    a.latitude > latitude !== b.latitude > latitude &&
    longitude < ((b.longitude - a.longitude) * (latitude - a.latitude)) / (b.latitude - a.latitude) + a.longitude;
  return {
    centre,
    reach: Math.max(...corners.map((corner) => distance(centre, corner))),
    bounds: { west, east, south, north },
    contains: (point) => vertices.filter((a, i) => crosses(point, a, vertices.at(i - 1) as Point)).length % 2 === 1,
  };
}

function stepFor({ reach, centre }: Area): number {
  if (reach === 0) return FINEST_STEP;
  let step = -1;
  for (let metres = reach; metres < HALF_MAP; metres *= 2) step++;
  step -= NARROWING_LATITUDES.filter((latitude) => Math.abs(centre.latitude) > latitude).length;
  return Math.min(Math.max(step, 1), FINEST_STEP);
}

/** The cell of the centre and those of its eight neighbours that the area reaches into. */
export function cellsCovering(area: Area): Cell[] {
  const { west, east, south, north } = area.bounds;
  let middle = Cell.around(area.centre, stepFor(area));
  const tooFine =
    middle.moved(0, 1).north < north ||
    middle.moved(0, -1).south > south ||
    middle.moved(1, 0).east < east ||
    middle.moved(-1, 0).west > west;
  if (tooFine && middle.step > 1) middle = Cell.around(area.centre, middle.step - 1);
  const needless = ([x, y]: number[]): boolean =>
    (x > 0 && middle.east > east) ||
    (x < 0 && middle.west < west) ||
    (y > 0 && middle.north > north) ||
    (y < 0 && middle.south < south);
  const around = NEIGHBOURS.filter((way) => middle.step === 1 || !needless(way)).map(([x, y]) => middle.moved(x, y));
  // On the coarsest map, several neighbours are the same cell.
  return [middle, ...around.filter((cell, i) => cell.score !== around[i - 1]?.score)];
}
