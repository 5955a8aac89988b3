/** What the three encodings of a list have in common. An index is in range, and a negative one counts from the end. */
import type { Meter } from '../../../memory/meter.js';
import type { RdbWriter } from '../../../rdb/writer.js';
import type { Runtime } from '../../runtime.js';

export type End = 'head' | 'tail';

export interface ListStore {
  readonly encoding: string;
  readonly count: number;
  push(runtime: Runtime, element: string, end: End): void;
  pop(runtime: Runtime, end: End): string;
  at(index: number): string;
  /** Visits the elements from `index` on towards an end, until `visit` returns false. */
  walk(index: number, towards: End, visit: (element: string) => boolean): void;
  replace(runtime: Runtime, index: number, element: string): void;
  /** Puts `element` beside the first `pivot`, on the side of the given end. False if there is no such pivot. */
  insert(runtime: Runtime, pivot: string, side: End, element: string): boolean;
  /** Removes up to `limit` elements that equal `element`, going towards an end. Returns how many there were. */
  remove(runtime: Runtime, element: string, limit: number, towards: End): number;
  /** Removes `count` elements at one end. */
  drop(runtime: Runtime, end: End, count: number): void;
  longest(): number;
  copy(runtime: Runtime): ListStore;
  measure(meter: Meter): void;
  serialize(writer: RdbWriter): void;
}

export const opposite = (end: End): End => (end === 'head' ? 'tail' : 'head');
