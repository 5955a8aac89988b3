/** Combines sorted sets. Each operation also knows how the server fills the table of a result that is no pack. */
import type { Database } from '../../database.js';
import { WRONG_TYPE } from '../../errors.js';
import type { Runtime } from '../../runtime.js';
import { isStored } from '../element-object.js';
import { SetValue } from '../set.js';
import { SkiplistZset } from './skiplist-zset.js';
import type { Scored } from './zset-store.js';
import { ZsetValue } from './zset-value.js';

export type Aggregation = 'SUM' | 'MIN' | 'MAX' | 'COUNT';

/** One input: a sorted set, a set or a missing key. */
export class Operand {
  weight = 1;
  readonly value: ZsetValue | SetValue | undefined;

  constructor(
    private readonly db: Database,
    private readonly key: string,
  ) {
    const value = db.lookup(key);
    if (value !== undefined && !(value instanceof ZsetValue || value instanceof SetValue)) throw WRONG_TYPE;
    this.value = value;
  }

  get length(): number {
    return this.value?.length ?? 0;
  }

  members(): Scored[] {
    if (this.value instanceof SetValue) return this.value.members().map((member) => ({ member, score: 1 }));
    return this.value?.members() ?? [];
  }

  score(member: string): number | undefined {
    if (this.value instanceof SetValue) return this.value.has(member) ? 1 : undefined;
    return this.value?.store.score(member);
  }

  /** Whether the member is an object that a result can share, and this key still holds. */
  lends(member: string): boolean {
    const { value } = this;
    const table =
      value instanceof SetValue ? value.table : value?.store instanceof SkiplistZset ? value.store.table : null;
    return value !== undefined && table?.peek(member) !== undefined && isStored(this.db, this.key, value);
  }

  weighted(score: number, aggregation: Aggregation): number {
    return aggregation === 'COUNT' ? this.weight : this.weight * score;
  }
}

export interface Combined {
  /** In no particular order. */
  readonly members: Scored[];
  readonly expanded: () => SkiplistZset;
}

export type Operation = (runtime: Runtime, operands: readonly Operand[], aggregation: Aggregation) => Combined;

const orZero = (score: number): number => (Number.isNaN(score) ? 0 : score);
const smallestFirst = (operands: readonly Operand[]): Operand[] => [...operands].sort((a, b) => a.length - b.length);

function aggregate(aggregation: Aggregation, soFar: number, score: number): number {
  if (aggregation === 'SUM' || aggregation === 'COUNT') return orZero(soFar + score);
  // A score that is not a number, from 0 times infinity, never wins.
  const wins = aggregation === 'MIN' ? score < soFar : score > soFar;
  return wins ? score : soFar;
}

/** Where members are objects, a result points to those of the operand that each was first seen in. */
function borrowing(runtime: Runtime, result: SkiplistZset, operands: readonly Operand[]): SkiplistZset {
  if (!runtime.profile.elementsAreObjects) return result;
  const lenders = new Map<string, Operand>();
  for (const operand of [...operands].reverse())
    for (const { member } of operand.members()) lenders.set(member, operand);
  result.isBorrowed = (member): boolean => lenders.get(member)?.lends(member) ?? false;
  return result;
}

export function union(runtime: Runtime, operands: readonly Operand[], aggregation: Aggregation): Combined {
  const sorted = smallestFirst(operands);
  const scores = new Map<string, number>();
  for (const operand of sorted) {
    for (const { member, score } of operand.members()) {
      const weighted = orZero(operand.weighted(score, aggregation));
      const soFar = scores.get(member);
      scores.set(member, soFar === undefined ? weighted : aggregate(aggregation, soFar, weighted));
    }
  }
  const members = Array.from(scores, ([member, score]) => ({ member, score }));
  const expanded = (): SkiplistZset => {
    if (!runtime.profile.unionGrowsItsResult) {
      return borrowing(runtime, new SkiplistZset(runtime, members.length).putAll(runtime, members, 'pack'), sorted);
    }
    const result = new SkiplistZset(runtime, sorted[sorted.length - 1].length);
    for (const operand of sorted) {
      for (const { member } of operand.members()) result.put(runtime, member, scores.get(member) as number, 'pack');
    }
    return result;
  };
  return { members, expanded };
}

/** Stops at `limit` members, unless that is zero. */
export function intersection(
  runtime: Runtime,
  operands: readonly Operand[],
  aggregation: Aggregation,
  limit = 0,
): Combined {
  const [smallest, ...others] = smallestFirst(operands);
  const members: Scored[] = [];
  for (const { member, score } of smallest.members()) {
    let total = orZero(smallest.weighted(score, aggregation));
    const inAll = others.every((other) => {
      const found = other.value === smallest.value ? score : other.score(member);
      if (found !== undefined) total = aggregate(aggregation, total, other.weighted(found, aggregation));
      return found !== undefined;
    });
    if (inAll && members.push({ member, score: total }) === limit) break;
  }
  const expanded = (): SkiplistZset =>
    borrowing(runtime, new SkiplistZset(runtime, 0).putAll(runtime, members, 'pack'), [smallest]);
  return { members, expanded };
}

/** The server either looks each member of the first up in the others, or copies the first and removes theirs. */
export function difference(runtime: Runtime, operands: readonly Operand[]): Combined {
  const [first, ...others] = operands;
  const candidates = others.some((other) => other.value === first.value) ? [] : first.members();
  const total = operands.reduce((sum, operand) => sum + operand.length, 0);
  if (Math.floor((candidates.length * operands.length) / 2) <= total) {
    others.sort((a, b) => b.length - a.length);
    const members = candidates.filter(({ member }) => others.every((other) => other.score(member) === undefined));
    return { members, expanded: () => new SkiplistZset(runtime, 0).putAll(runtime, members, 'pack') };
  }
  const result = new SkiplistZset(runtime, 0).putAll(runtime, candidates, 'pack');
  result.table.withoutShrinking(() => {
    for (const other of others) for (const { member } of other.members()) result.take(member);
  });
  return { members: result.slice(0, result.count), expanded: () => result };
}
