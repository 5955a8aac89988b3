/** Sets as a load builds them. */
import { Intset, intsetFault } from '../../encodings/intset.js';
import { Listpack } from '../../encodings/listpack.js';
import { packedForm } from '../../encodings/pack.js';
import { RdbType } from '../../rdb/format.js';
import type { RdbInput } from '../../rdb/input.js';
import type { LoaderSet } from '../loader.js';
import type { Runtime } from '../runtime.js';
import { SetValue } from '../values/set.js';
import { readPack, reserveTable } from './keyed.js';

/** Leaves a compact encoding that cannot take `member`. Unlike `SADD`, a load knows the `count` that is to come. */
function makeRoom(runtime: Runtime, set: SetValue, member: string, count: number): void {
  const { profile, settings } = runtime;
  if (set.store instanceof Intset) {
    if (typeof packedForm(member) !== 'string') return;
    if (set.fitsPack(runtime, member) && set.largestElement() <= settings.setMaxValue)
      set.pack(runtime, set.length, null);
    else if (profile.presizesSpoiledSet) set.expand(runtime, count, null);
    else set.expand(runtime, set.length, null).expand(count);
  } else if (set.store instanceof Listpack && !set.fitsPack(runtime, member)) set.expand(runtime, count, null);
}

function build(input: RdbInput, runtime: Runtime, count: number, next: () => string): SetValue | null {
  if (count === 0) return null;
  const large = count > runtime.settings.setMaxIntsetEntries;
  const set = large ? SetValue.expanded(runtime, 0) : new SetValue();
  const read = set.table === null ? next : reserveTable(set.table, count, next);
  for (let index = 0; index < count; index++) {
    const member = read();
    makeRoom(runtime, set, member, count);
    if (!set.add(runtime, member, 'load')) input.fail('a set has the same member twice');
  }
  return set;
}

function limited(runtime: Runtime, set: SetValue, limit: number): SetValue | null {
  if (set.length > limit) set.expand(runtime, set.length, null);
  return set.length === 0 ? null : set;
}

export const SET_LOADERS: LoaderSet = {
  [RdbType.SET]: (input, runtime) => build(input, runtime, input.length(), () => input.latin1()),
  [RdbType.SET_INTSET]: (input, runtime) => {
    const bytes = input.stringCopy();
    const fault = intsetFault(bytes, 0, bytes.length);
    if (fault !== null) input.fail(fault);
    return limited(runtime, new SetValue(Intset.from(bytes)), runtime.settings.setMaxIntsetEntries);
  },
  [RdbType.SET_LISTPACK]: (input, runtime) => {
    const pack = readPack(input, runtime, 'listpack', 1);
    if (runtime.profile.packsSets && pack instanceof Listpack) {
      return limited(runtime, new SetValue(pack), runtime.settings.setMaxEntries);
    }
    const members = pack.values().values();
    return build(input, runtime, pack.count, () => members.next().value as string);
  },
};
