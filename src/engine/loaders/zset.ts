/** Sorted sets from a dump. A saved pack is held to the limit on entries only, so one with long members stays a pack. */
import { RdbType } from '../../rdb/format.js';
import type { RdbInput } from '../../rdb/input.js';
import type { LoaderSet } from '../loader.js';
import type { Runtime } from '../runtime.js';
import { PackedZset } from '../values/zset/packed-zset.js';
import { SkiplistZset } from '../values/zset/skiplist-zset.js';
import type { Scored } from '../values/zset/zset-store.js';
import { ZsetValue } from '../values/zset/zset-value.js';
import { readPack } from './keyed.js';

const NOT_A_NUMBER = 'a score is not a number';

function loadMembers(input: RdbInput, runtime: Runtime, rdbType: number): ZsetValue | null {
  const members: Scored[] = [];
  for (let left = input.length(); left > 0; left--) {
    const member = input.latin1();
    const score = rdbType === RdbType.ZSET_2 ? input.double() : input.textDouble();
    if (Number.isNaN(score)) input.fail(NOT_A_NUMBER);
    members.push({ member, score });
  }
  if (members.length === 0) return null;
  const capacity = runtime.profile.loadPresizesZset ? members.length : 0;
  const expanded = new SkiplistZset(runtime, capacity).putAll(runtime, members, 'load');
  if (expanded.count < members.length) input.fail('a sorted set has the same member twice');
  return ZsetValue.of(runtime, members, () => expanded);
}

function loadPacked(input: RdbInput, runtime: Runtime, rdbType: number): ZsetValue | null {
  const pack = readPack(input, runtime, rdbType === RdbType.ZSET_ZIPLIST ? 'ziplist' : 'listpack', 2);
  if (pack.count === 0) return null;
  const zset = new ZsetValue(new PackedZset(pack));
  const members = zset.members();
  if (members.some(({ score }) => Number.isNaN(score))) input.fail(NOT_A_NUMBER);
  // A target that is older than the dump could not read it. There the scores are written in its own way.
  if (rdbType === RdbType.ZSET_LISTPACK && pack.kind === 'ziplist') {
    return ZsetValue.of(runtime, members, () => new SkiplistZset(runtime, 0).putAll(runtime, members, 'load'));
  }
  zset.prepareFor(runtime, members.length, 0);
  return zset;
}

export const ZSET_LOADERS: LoaderSet = {
  [RdbType.ZSET]: loadMembers,
  [RdbType.ZSET_2]: loadMembers,
  [RdbType.ZSET_ZIPLIST]: loadPacked,
  [RdbType.ZSET_LISTPACK]: loadPacked,
};
