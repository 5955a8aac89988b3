/** Why a hash, a set or a sorted set has its encoding. */
import { plural } from '../../base/figures.js';
import { Intset, type IntsetMember, intsetWidthFor } from '../../encodings/intset.js';
import { parseInt64 } from '../../engine/arguments.js';
import type { Table } from '../../engine/tables/table.js';
import type { HashValue } from '../../engine/values/hash.js';
import { TableFields } from '../../engine/values/hash-table.js';
import { SetValue } from '../../engine/values/set.js';
import { SkiplistZset } from '../../engine/values/zset/skiplist-zset.js';
import type { ZsetValue } from '../../engine/values/zset/zset-value.js';
import { NEVER } from '../../memory/field-expiry.js';
import type { Reasons } from '../inspection.js';
import { label } from '../members.js';
import type { Case } from './case.js';
import {
  expandedReasons,
  type Longest,
  longestOf,
  NEVER_BACK,
  packedReasons,
  sentence,
  type Thresholds,
  tableOutlook,
} from './thresholds.js';

const WIDEST_MEMBER = 8;

function longestInHash({ fields }: HashValue): Longest {
  let longest = { length: 0, what: '' };
  fields.visit((field, value) => {
    if (field.length > longest.length) longest = { length: field.length, what: `the field ${label(field)}` };
    if (value.length > longest.length) longest = { length: value.length, what: `the value of ${label(field)}` };
  });
  return longest;
}

export function hashReasons(subject: Case, hash: HashValue): Reasons {
  const { fields } = hash;
  const { profile } = subject.engine;
  const rule: Thresholds = {
    noun: 'field',
    measured: 'field or value',
    entries: 'hashMaxEntries',
    value: 'hashMaxValue',
    longest: longestInHash(hash),
  };
  if (!(fields instanceof TableFields)) {
    return packedReasons(
      subject,
      rule,
      hash.encoding === 'listpackex' ? 'Since a field was given a TTL, each has a third entry for one.' : '',
    );
  }
  const ttlsExpand = profile.fieldExpiry === 'vset' && fields.earliest !== NEVER;
  return expandedReasons(
    subject,
    rule,
    fields.table,
    ttlsExpand ? [`a field has a TTL, which ${profile.name} cannot pack`] : [],
  );
}

export function zsetReasons(subject: Case, zset: ZsetValue): Reasons {
  const { store } = zset;
  const expanded = store instanceof SkiplistZset ? store : null;
  const members = expanded?.list.members ?? zset.members().map(({ member }) => member);
  const longest = longestOf('member', (visit) => members.forEach(visit));
  const rule: Thresholds = {
    noun: 'member',
    measured: 'member',
    entries: 'zsetMaxEntries',
    value: 'zsetMaxValue',
    longest,
  };
  return expanded ? expandedReasons(subject, rule, expanded.table) : packedReasons(subject, rule);
}

function intsetReasons(subject: Case, intset: Intset): Reasons {
  const { engine } = subject;
  const { width, length } = intset;
  const ends = [intset.at(length - 1), intset.at(0)];
  const widest = ends.find((member) => intsetWidthFor(member) === width);
  const need = widest === undefined ? 'for a member that has gone: it never narrows' : `as ${widest} needs`;
  const alternatives = [subject.expanded()];
  const room = Math.max(1, engine.settings.setMaxIntsetEntries + 1 - length);
  const packed = new SetValue(intset.copy());
  const packs = packed.fitsPack(engine, '');
  const next = packs
    ? [`${plural(room, 'more member')} would make it a hashtable, and one that is no integer a listpack.`]
    : [`${plural(room, 'more member')}, or one that is no integer, would make it a hashtable for good.`];
  if (packs) {
    packed.pack(engine, 0, null);
    alternatives.unshift(subject.holding(packed, 'Once converted'));
  }
  if (width < WIDEST_MEMBER) {
    const members = Array.from({ length }, (_, index): IntsetMember => intset.at(index));
    const wider = new Intset(width === 2 ? 4 : WIDEST_MEMBER, members);
    next.push(`An integer of over ${8 * width} bits would widen every member.`);
    alternatives.unshift(subject.holding(new SetValue(wider), `At ${wider.width} bytes a member`));
  }
  return {
    why: `It has only integers, and no more than ${subject.setting('setMaxIntsetEntries')}. Each takes ${width} bytes, ${need}.`,
    next: next.join(' '),
    limits: [subject.limit('setMaxIntsetEntries', length, 'members')],
    alternatives,
  };
}

/** A set of integers that is no intset, or any other on a release that has no listpack for it. */
function unpackedSetReasons(subject: Case, table: Table<unknown>, text: string | undefined): Reasons {
  const { settings, profile } = subject.engine;
  const { length } = subject;
  const tooMany = text === undefined && length > settings.setMaxIntsetEntries;
  const cause =
    text === undefined
      ? `it has ${plural(length, 'integer')}, over ${subject.setting('setMaxIntsetEntries')}`
      : `the member ${label(text)} is no integer, and ${profile.name} has no compact form for such a set`;
  return {
    why: text !== undefined || tooMany ? sentence([cause]) : NEVER_BACK,
    next: tableOutlook(subject, table),
    limits: text === undefined ? [subject.limit('setMaxIntsetEntries', length, 'members')] : [],
    alternatives: subject.rewritten(tooMany ? { setMaxIntsetEntries: length } : {}),
  };
}

export function setReasons(subject: Case, set: SetValue): Reasons {
  const { store, table } = set;
  if (store instanceof Intset) return intsetReasons(subject, store);
  let text: string | undefined;
  const longest = longestOf('member', (visit) => {
    for (const { key } of table?.unordered() ?? set.members().map((key) => ({ key }))) {
      if (text === undefined && parseInt64(key) === null) text = key;
      visit(key);
    }
  });
  if (table && (text === undefined || !subject.engine.profile.packsSets))
    return unpackedSetReasons(subject, table, text);
  const rule: Thresholds = {
    noun: 'member',
    measured: 'member',
    entries: 'setMaxEntries',
    value: 'setMaxValue',
    longest,
  };
  if (table) return expandedReasons(subject, rule, table);
  const spoiler = text === undefined ? 'a member that has gone was' : `${label(text)} is`;
  return packedReasons(subject, rule, `It is no intset because ${spoiler} no integer.`);
}
