/**
 * The geohash: a place as one number, which is its score in a sorted set. The map is halved 26 times each way, and the
 * bits of the two cell numbers alternate, so that each coarser cell is one range of scores.
 *
 *     bit    51    50    49    48         1     0
 *          | lon | lat | lon | lat | … | lon | lat |
 */
export const FINEST_STEP = 26;
export const LONGITUDE_LIMIT = 180;
/** Where the Web Mercator map ends. */
export const LATITUDE_LIMIT = 85.05112878;
const POLE = 90;
const BASE_32 = '0123456789bcdefghjkmnpqrstuvwxyz';
const TEXT_DIGITS = 11;
const DIGIT_BITS = 5;

export interface Point {
  readonly longitude: number;
  readonly latitude: number;
}

/** One cell of the map after `step` halvings, counted from the south-west corner. */
export class Cell {
  constructor(
    readonly column: number,
    readonly row: number,
    readonly step: number,
  ) {}

  static around({ longitude, latitude }: Point, step: number, latitudeLimit: number = LATITUDE_LIMIT): Cell {
    const index = (degrees: number, limit: number): number => Math.floor(((degrees + limit) / (2 * limit)) * 2 ** step);
    return new Cell(index(longitude, LONGITUDE_LIMIT), index(latitude, latitudeLimit), step);
  }

  static ofScore(score: number): Cell {
    let column = 0;
    let row = 0;
    for (let rest = Math.floor(score), bit = 1; rest > 0 && bit < 2 ** 32; rest = Math.floor(rest / 4), bit *= 2) {
      row += (rest % 2) * bit;
      column += ((rest % 4) >> 1) * bit;
    }
    return new Cell(column, row, FINEST_STEP);
  }

  /** The lowest score inside the cell. The next `scores` of them are inside it too. */
  get score(): number {
    let score = 0;
    // A point on the map's far edge has one bit more than the others.
    for (let bit = this.step; bit >= 0; bit--)
      score = score * 4 + ((this.column >> bit) & 1) * 2 + ((this.row >> bit) & 1);
    return score * this.scores;
  }

  get scores(): number {
    return 4 ** (FINEST_STEP - this.step);
  }

  get west(): number {
    return this.edge(this.column, LONGITUDE_LIMIT);
  }

  get east(): number {
    return this.edge(this.column + 1, LONGITUDE_LIMIT);
  }

  get south(): number {
    return this.edge(this.row, LATITUDE_LIMIT);
  }

  get north(): number {
    return this.edge(this.row + 1, LATITUDE_LIMIT);
  }

  get centre(): Point {
    return {
      longitude: Math.min((this.west + this.east) / 2, LONGITUDE_LIMIT),
      latitude: Math.min((this.south + this.north) / 2, LATITUDE_LIMIT),
    };
  }

  /** The map wraps round in both directions. */
  moved(eastwards: number, northwards: number): Cell {
    const mask = 2 ** this.step - 1;
    return new Cell((this.column + eastwards) & mask, (this.row + northwards) & mask, this.step);
  }

  private edge(index: number, limit: number): number {
    return -limit + (index / 2 ** this.step) * (2 * limit);
  }
}

/** The usual text form, whose map runs from pole to pole. 52 bits fill ten digits, and the eleventh is always 0. */
export function geohashText(point: Point): string {
  const { score } = Cell.around(point, FINEST_STEP, POLE);
  let text = '';
  for (let digit = 1; digit < TEXT_DIGITS; digit++) {
    text += BASE_32[Math.floor(score / 2 ** (2 * FINEST_STEP - DIGIT_BITS * digit)) % BASE_32.length];
  }
  return `${text}0`;
}
