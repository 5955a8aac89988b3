/** What the two encodings of a sorted set have in common. Ranks count from 0, and those that are given are in range. */
import type { Meter } from '../../../memory/meter.js';
import type { RdbWriter } from '../../../rdb/writer.js';
import type { Runtime } from '../../runtime.js';

export interface Scored {
  readonly member: string;
  readonly score: number;
}

/** True for the members before some point of the order, and false for all after it. */
export type IsBefore = (member: string, score: number) => boolean;

export interface ZsetStore {
  readonly encoding: string;
  readonly count: number;
  score(member: string): number | undefined;
  rank(member: string): number | undefined;
  countBefore(isBefore: IsBefore): number;
  /** `count` members from rank `start` on. */
  slice(start: number, count: number): Scored[];
  /** Adds a member that `score` has just found missing. */
  add(runtime: Runtime, member: string, score: number): void;
  /** Moves a member that `score` has just found. */
  rescore(runtime: Runtime, member: string, score: number): void;
  remove(runtime: Runtime, member: string): boolean;
  /** A pack is cut once for a range of ranks, and entry by entry for any other range. */
  removeSlice(runtime: Runtime, start: number, count: number, atOnce: boolean): void;
  longest(): number;
  copy(runtime: Runtime): ZsetStore;
  measure(meter: Meter): void;
  serialize(writer: RdbWriter): void;
}

export function byScoreThenMember(left: Scored, right: Scored): number {
  if (left.score !== right.score) return left.score < right.score ? -1 : 1;
  return left.member < right.member ? -1 : Number(left.member > right.member);
}
