/** Lists from a dump. A quicklist's nodes are kept as they were saved, whatever the target's own limit is. */
import type { Pack } from '../../encodings/pack.js';
import { loadPack } from '../../encodings/packs.js';
import { Container, RdbType } from '../../rdb/format.js';
import type { RdbInput } from '../../rdb/input.js';
import type { LoaderSet } from '../loader.js';
import type { Runtime } from '../runtime.js';

import type { ElementOrigin } from '../values/element-object.js';
import { ListValue, newQuicklist } from '../values/list/list-value.js';
import { PackedList } from '../values/list/packed-list.js';
import { QuicklistNode } from '../values/list/quicklist-node.js';

function readPack(input: RdbInput, { profile }: Runtime, stored: Pack['kind']): Pack {
  input.string();
  const pack = loadPack(input.block.bytes.subarray(input.start, input.end), stored, profile);
  return pack ?? input.fail(`a list's ${stored} is damaged`);
}

/** Redis 3.0 knows the count before it starts, and goes straight to a linked list if that is too high. */
function oldestList(runtime: Runtime, elements: readonly string[], origin: ElementOrigin): ListValue {
  const list = ListValue.empty(runtime);
  for (const element of elements) {
    list.outgrowZiplist(runtime, elements.length);
    list.push(runtime, element, 'tail', origin);
  }
  return list;
}

function pushedList(runtime: Runtime, elements: readonly string[], origin: ElementOrigin): ListValue | null {
  if (elements.length === 0) return null;
  if (runtime.profile.list === 'linkedlist') return oldestList(runtime, elements, origin);
  const quicklist = newQuicklist(runtime);
  for (const element of elements) quicklist.push(runtime, element, 'tail');
  return new ListValue(quicklist);
}

function loadElements(input: RdbInput, runtime: Runtime): ListValue | null {
  const elements: string[] = [];
  for (let left = input.length(); left > 0; left--) elements.push(input.latin1());
  const list = pushedList(runtime, elements, 'load');
  list?.shrink(runtime, 'when-built');
  return list;
}

/** This is the one kind of list that stays a quicklist after a load, however small it is. */
function loadZiplist(input: RdbInput, runtime: Runtime): ListValue | null {
  const pack = readPack(input, runtime, 'ziplist');
  if (pack.count === 0 || runtime.profile.list !== 'linkedlist') return pushedList(runtime, pack.values(), 'pack');
  const list = new ListValue(new PackedList(pack));
  list.outgrowZiplist(runtime, pack.count);
  return list;
}

function readNode(input: RdbInput, runtime: Runtime, rdbType: number): PackedList | string {
  if (rdbType === RdbType.LIST_QUICKLIST) return new PackedList(readPack(input, runtime, 'ziplist'));
  const container = input.length();
  if (container === Container.PACKED) return new PackedList(readPack(input, runtime, 'listpack'));
  if (container !== Container.PLAIN) input.fail(`a list node is of the unknown kind ${container}`);
  return input.latin1() || input.fail('a plain list node is empty');
}

/** A target that is older than the dump could not read it. There the list is what the same elements would make. */
function loadQuicklist(input: RdbInput, runtime: Runtime, rdbType: number): ListValue | null {
  const { profile } = runtime;
  const nodes: (PackedList | string)[] = [];
  for (let left = input.length(); left > 0; left--) nodes.push(readNode(input, runtime, rdbType));
  if (profile.list === 'linkedlist' || (rdbType === RdbType.LIST_QUICKLIST_2 && profile.pack === 'ziplist')) {
    return pushedList(
      runtime,
      nodes.flatMap((node) => (typeof node === 'string' ? node : node.pack.values())),
      'pack',
    );
  }
  const quicklist = newQuicklist(runtime);
  for (const node of nodes)
    if (typeof node === 'string' || node.count > 0) quicklist.appendNode(new QuicklistNode(node));
  const list = new ListValue(quicklist);
  list.shrink(runtime, 'when-built');
  return list.length === 0 ? null : list;
}

export const LIST_LOADERS: LoaderSet = {
  [RdbType.LIST]: loadElements,
  [RdbType.LIST_ZIPLIST]: loadZiplist,
  [RdbType.LIST_QUICKLIST]: loadQuicklist,
  [RdbType.LIST_QUICKLIST_2]: loadQuicklist,
};
