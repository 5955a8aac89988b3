/** A compact value as it would be after its next conversion, with the same contents. */
import type { Runtime } from '../runtime.js';
import type { Value } from '../value.js';
import { HashValue } from './hash.js';
import { ListValue, newQuicklist } from './list/list-value.js';
import { PackedList } from './list/packed-list.js';
import { QuicklistNode } from './list/quicklist-node.js';
import { SetValue } from './set.js';
import { StringValue } from './string.js';
import { ZsetValue } from './zset/zset-value.js';

const GENERAL_ENCODINGS = new Set(['raw', 'hashtable', 'skiplist', 'linkedlist', 'quicklist']);

/** Null for a value that is in the general encoding of its type already. */
export function expandedCopy(runtime: Runtime, value: Value): Value | null {
  if (GENERAL_ENCODINGS.has(value.encoding) || value.type === 'stream' || value.type === 'array') return null;
  if (value instanceof StringValue) return StringValue.raw(runtime, value.bytes());
  const copy = value.copy(runtime);
  if (copy instanceof HashValue) copy.expand(runtime, null);
  else if (copy instanceof SetValue) copy.expand(runtime, copy.length, null);
  else if (copy instanceof ZsetValue) copy.expand(runtime, copy.length, 'it is asked for');
  else if (copy instanceof ListValue && runtime.profile.list === 'linkedlist') {
    copy.outgrowZiplist(runtime, Number.POSITIVE_INFINITY);
  } else if (copy instanceof ListValue && copy.store instanceof PackedList) {
    const quicklist = newQuicklist(runtime);
    quicklist.appendNode(new QuicklistNode(copy.store));
    copy.store = quicklist;
  }
  return copy;
}
