/** The `start stop` of `LRANGE`, `ZRANGE` and their kin: both ends included, and a negative one counts from the end. */
export interface Slice {
  readonly start: number;
  readonly count: number;
}

export function sliceOf(start: number, stop: number, length: number): Slice {
  const first = Math.max(start < 0 ? start + length : start, 0);
  const last = Math.min(stop < 0 ? stop + length : stop, length - 1);
  return first > last ? { start: 0, count: 0 } : { start: first, count: last - first + 1 };
}
