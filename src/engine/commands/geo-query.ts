/** Reads the arguments of `GEOSEARCH` and of the `GEORADIUS` family. */
import type { Point } from '../../encodings/geohash.js';
import { offers } from '../../target/profile.js';
import { type Arguments, integerArgument, keyword } from '../arguments.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError } from '../reply.js';
import type { Runtime } from '../runtime.js';
import { type Area, box, circle, polygon } from '../values/zset/geo-area.js';
import type { ZsetValue } from '../values/zset/zset-value.js';
import { placeOf, pointArgument, unitArgument } from './geo.js';
import { doubleArgument } from './zset-shared.js';

const refusal = (text: string): CommandError => new CommandError(`ERR ${text}`);
const FEWEST_VERTICES = 3;
const POLYGONS_SINCE = 'valkey-9.0';
/** The centre of a search in a missing key, which is only checked for its syntax. */
const NOWHERE: Point = { longitude: 0, latitude: 0 };

type Origin = 'FROMMEMBER' | 'FROMLONLAT' | 'BYPOLYGON';
type Shape = 'BYRADIUS' | 'BYBOX' | 'BYPOLYGON';

export class GeoQuery {
  readonly extras = new Set<'WITHDIST' | 'WITHHASH' | 'WITHCOORD'>();
  order: 'ASC' | 'DESC' | null = null;
  /** Zero for all. */
  count = 0;
  /** Whether the first `count` places found will do, instead of the nearest. */
  any = false;
  destination: string | null = null;
  storesDistance = false;
  /** The metres in the query's unit. */
  unit = 1;
  private origin: Origin | null = null;
  private shape: Shape | null = null;
  private centre = NOWHERE;
  private areaAround: (centre: Point) => Area = (centre) => circle(centre, 0);

  constructor(
    private readonly runtime: Runtime,
    private readonly zset: ZsetValue | undefined,
    private readonly args: Arguments,
    private at: number,
  ) {}

  get area(): Area {
    return this.areaAround(this.centre);
  }

  /** `GEORADIUS` has its centre and radius in fixed places, and may name a destination among its options. */
  readRadiusForm(origin: Origin, mayStore: boolean): this {
    this.readOrigin(origin);
    this.shape = 'BYRADIUS';
    if (origin === 'FROMMEMBER' && this.zset === undefined) this.at += 2;
    else this.readRadius();
    this.readOptions((option) => {
      if (!mayStore || (option !== 'STORE' && option !== 'STOREDIST') || this.left < 1) throw SYNTAX_ERROR;
      this.destination = this.next();
      this.storesDistance = option === 'STOREDIST';
    });
    this.check('STORE option in GEORADIUS');
    return this;
  }

  readSearchForm(destination: string | null): this {
    this.destination = destination;
    this.readOptions((option) => this.readSearchOption(option));
    this.check('GEOSEARCHSTORE');
    return this;
  }

  private get left(): number {
    return this.args.length - this.at;
  }

  private next(): string {
    return this.args[this.at++];
  }

  private readOptions(readOther: (option: string) => void): void {
    while (this.left > 0) {
      const option = keyword(this.next());
      if (option === 'WITHDIST' || option === 'WITHHASH' || option === 'WITHCOORD') this.extras.add(option);
      else if (option === 'ASC' || option === 'DESC') this.order = option;
      else if (option === 'ANY' && offers(this.runtime.profile, 'redis-6.2')) this.any = true;
      else if (option === 'COUNT' && this.left >= 1) {
        this.count = integerArgument(this.next());
        if (this.count <= 0) throw refusal('COUNT must be > 0');
      } else readOther(option);
    }
  }

  /** An origin or a shape may be given again, but not beside another kind. */
  private readSearchOption(option: string): void {
    const asOrigin = (this.origin ?? option) === option;
    const asShape = (this.shape ?? option) === option;
    if (option === 'STOREDIST' && this.destination !== null) this.storesDistance = true;
    else if (option === 'FROMMEMBER' && asOrigin && this.left >= 1) this.readOrigin(option);
    else if (option === 'FROMLONLAT' && asOrigin && this.left >= 2) this.readOrigin(option);
    else if (option === 'BYRADIUS' && asShape && this.left >= 2) this.readRadius();
    else if (option === 'BYBOX' && asShape && this.left >= 3) this.readBox();
    else if (option === 'BYPOLYGON' && asOrigin && asShape && this.left >= 2 && this.knowsPolygons) this.readPolygon();
    else throw SYNTAX_ERROR;
  }

  private get knowsPolygons(): boolean {
    return offers(this.runtime.profile, POLYGONS_SINCE);
  }

  private readOrigin(origin: Origin): void {
    this.origin = origin;
    if (origin === 'FROMLONLAT') {
      this.centre = pointArgument(this.next(), this.next());
      return;
    }
    const member = this.next();
    const place = this.zset === undefined ? NOWHERE : placeOf(this.zset, member);
    if (place === undefined) {
      throw refusal(this.knowsPolygons ? `member ${member} does not exist` : 'could not decode requested zset member');
    }
    this.centre = place;
  }

  private readRadius(): void {
    const radius = doubleArgument(this.next(), refusal('need numeric radius'));
    if (radius < 0) throw refusal('radius cannot be negative');
    this.unit = unitArgument(this.runtime, this.next());
    this.shape = 'BYRADIUS';
    this.areaAround = (centre) => circle(centre, radius * this.unit);
  }

  private readBox(): void {
    const width = doubleArgument(this.next(), refusal('need numeric width'));
    const height = doubleArgument(this.next(), refusal('need numeric height'));
    if (width < 0 || height < 0) throw refusal('height or width cannot be negative');
    this.unit = unitArgument(this.runtime, this.next());
    this.shape = 'BYBOX';
    this.areaAround = (centre) => box(centre, width * this.unit, height * this.unit);
  }

  private readPolygon(): void {
    const count = integerArgument(this.next(), refusal('invalid number of vertices'));
    if (count < FEWEST_VERTICES || 2 * count > this.left) {
      throw refusal(`GEOSEARCH BYPOLYGON must have at least ${FEWEST_VERTICES} vertices`);
    }
    const vertices = Array.from({ length: count }, () => pointArgument(this.next(), this.next()));
    this.origin = this.shape = 'BYPOLYGON';
    this.areaAround = () => polygon(vertices);
  }

  /** `storing` is what a refusal calls the command's way to store. */
  private check(storing: string): void {
    if (this.destination !== null && this.extras.size > 0) {
      const last = offers(this.runtime.profile, 'redis-7.0') ? 'WITHCOORD' : 'WITHCOORDS';
      throw refusal(`${storing} is not compatible with WITHDIST, WITHHASH and ${last} options`);
    }
    const [name] = this.args;
    if (this.origin === null) throw refusal(`exactly one of FROMMEMBER or FROMLONLAT can be specified for ${name}`);
    if (this.shape === null) {
      const shapes = this.knowsPolygons ? 'BYRADIUS, BYBOX and BYPOLYGON' : 'BYRADIUS and BYBOX';
      throw refusal(`exactly one of ${shapes} can be specified for ${name}`);
    }
    if (this.any && this.count === 0) throw refusal('the ANY argument requires COUNT argument');
  }
}
