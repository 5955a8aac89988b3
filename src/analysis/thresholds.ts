/** The pairs of settings that decide whether a collection is compact. */
import type { KeyType } from '../memory/key-record.js';
import type { Profile } from '../target/profile.js';
import type { Threshold } from '../target/settings.js';
import type { Target } from '../target/target.js';

export interface Family {
  readonly name: 'hash' | 'zset' | 'intset' | 'set' | 'list';
  readonly type: KeyType;
  /** The limit on elements, and the limit on the bytes of one. */
  readonly entries: Threshold;
  readonly value: Threshold | null;
  readonly noun: string;
  readonly nouns: string;
  readonly element: string;
}

export const FAMILIES: readonly Family[] = [
  {
    name: 'hash',
    type: 'hash',
    entries: 'hashMaxEntries',
    value: 'hashMaxValue',
    noun: 'hash',
    nouns: 'hashes',
    element: 'field',
  },
  {
    name: 'zset',
    type: 'zset',
    entries: 'zsetMaxEntries',
    value: 'zsetMaxValue',
    noun: 'sorted set',
    nouns: 'sorted sets',
    element: 'member',
  },
  {
    name: 'intset',
    type: 'set',
    entries: 'setMaxIntsetEntries',
    value: null,
    noun: 'set of integers',
    nouns: 'sets of integers',
    element: 'member',
  },
  {
    name: 'set',
    type: 'set',
    entries: 'setMaxEntries',
    value: 'setMaxValue',
    noun: 'set',
    nouns: 'sets',
    element: 'member',
  },
  {
    name: 'list',
    type: 'list',
    entries: 'listMaxEntries',
    value: 'listMaxValue',
    noun: 'list',
    nouns: 'lists',
    element: 'element',
  },
];

export const isExpanded = (encoding: string): boolean =>
  encoding === 'hashtable' || encoding === 'skiplist' || encoding === 'linkedlist';

export function familiesOf(profile: Profile): Family[] {
  return FAMILIES.filter(({ name }) =>
    name === 'set' ? profile.packsSets : name !== 'list' || profile.list === 'linkedlist',
  );
}

/** A target to size with, not to show: its `config` stays as it was. */
export function withLimits(target: Target, family: Family, entries: number, value: number): Target {
  const limits = { [family.entries]: entries, ...(family.value && { [family.value]: value }) };
  return { ...target, settings: { ...target.settings, ...limits } };
}
