import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Cell, FINEST_STEP } from '../../src/encodings/geohash.js';
import { distance } from '../../src/engine/values/zset/geo-area.js';
import { startEngine } from '../support/engine.js';

/** The expected figures are the answers of Redis 7.0. */
function sicily(server) {
  const { run } = startEngine(server);
  run('GEOADD g 13.361389 38.115556 Palermo 15.087269 37.502669 Catania');
  return run;
}

const degrees = (limit) => fc.integer({ min: -limit * 1000, max: limit * 1000 }).map((value) => value / 1000);
const point = fc.record({ longitude: degrees(179), latitude: degrees(70) });

describe('GEO commands', () => {
  it('store a place as its geohash', () => {
    const run = sicily('redis-7.0');
    expect(run('ZSCORE g Palermo').text).toBe('3479099956230698');
    expect(run('GEOHASH g Palermo nowhere')).toEqual(['sqc8b49rny0', null]);
    expect(run('GEOPOS g Palermo')[0].map(({ text }) => text)).toEqual([
      '13.36138933897018433',
      '38.11555639549629859',
    ]);
    expect(run('GEODIST g Palermo Catania km')).toBe('166.2742');
    expect(run('GEOADD g 0 86 pole')).toBe('ERR invalid longitude,latitude pair 0.000000,86.000000');
  });

  it('search by radius and by box, and store what they find', () => {
    const run = sicily('redis-7.0');
    expect(run('GEORADIUS g 15 37 200 km WITHDIST DESC')).toEqual([
      ['Palermo', '190.4424'],
      ['Catania', '56.4413'],
    ]);
    expect(run('GEOSEARCH g FROMMEMBER Catania BYBOX 400 100 km')).toEqual(['Catania']);
    expect(run('GEOSEARCHSTORE near g FROMLONLAT 15 37 BYRADIUS 200 km COUNT 1 STOREDIST')).toBe(1);
    expect(Number(run('ZSCORE near Catania').text)).toBeCloseTo(56.4413, 4);
    expect(run('GEOSEARCH g BYRADIUS 1 km ASC WITHDIST')).toMatch(/^ERR exactly one of FROMMEMBER or FROMLONLAT/);
  });

  it('search a polygon on Valkey 9 only', () => {
    const search = 'GEOSEARCH g BYPOLYGON 3 14 37 16 37 15 39';
    expect(sicily('valkey-9.0')(search)).toEqual(['Catania']);
    expect(sicily('redis-8.6')(search)).toBe('ERR syntax error');
  });

  it('find in a radius what measuring every place finds', () => {
    const places = fc.array(point, { minLength: 30, maxLength: 60 });
    const property = fc.property(places, point, fc.integer({ min: 1, max: 2000 }), (points, centre, kilometres) => {
      const { run } = startEngine();
      for (const [name, { longitude, latitude }] of points.entries()) run('GEOADD', 'g', longitude, latitude, name);
      const near = (name) => distance(centre, Cell.around(points[name], FINEST_STEP).centre) <= kilometres * 1000;
      const found = run('GEORADIUS', 'g', centre.longitude, centre.latitude, kilometres, 'km').map(Number);
      expect(found.sort()).toEqual([...points.keys()].filter(near).sort());
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
