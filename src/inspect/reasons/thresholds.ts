/** The rule that hashes, sets, sorted sets and the oldest lists share: packed up to a count and a length, then expanded. */
import { formatCount, plural } from '../../base/figures.js';
import type { Table } from '../../engine/tables/table.js';
import { bucketBytes, capacityOf } from '../../memory/table.js';
import type { Limit, Reasons } from '../inspection.js';
import { label } from '../members.js';
import { type Case, type NumericSetting, withArticle } from './case.js';

export interface Longest {
  readonly length: number;
  /** Such as `the value of "bio"`. */
  readonly what: string;
}

export interface Thresholds {
  /** What is counted, such as `field`. */
  readonly noun: string;
  /** What is measured, such as `field or value`. */
  readonly measured: string;
  readonly entries: NumericSetting;
  readonly value: NumericSetting;
  readonly longest: Longest;
}

/** `walk` calls its visitor with each element. */
export function longestOf(noun: string, walk: (visit: (element: string) => void) => void): Longest {
  let longest = '';
  walk((element) => {
    if (element.length > longest.length) longest = element;
  });
  return { length: longest.length, what: `the ${noun} ${label(longest)}` };
}

function limitsOf(subject: Case, { noun, measured, entries, value, longest }: Thresholds): Limit[] {
  return [
    subject.limit(entries, subject.length, `${noun}s`),
    subject.limit(value, longest.length, `bytes, longest ${measured}`),
  ];
}

export function packedReasons(subject: Case, rule: Thresholds, remark = ''): Reasons {
  const { settings } = subject.engine;
  const { noun, measured, entries, value } = rule;
  const converted = subject.expanded();
  const excess = excessOf(subject, rule);
  const fits = `It has ${plural(subject.length, noun)}, within ${subject.setting(entries)}, and no ${measured} is longer than ${subject.setting(value)}.`;
  const kept = `It was packed under other limits and has not been converted since, though ${excess.join(', and ')}.`;
  const room = Math.max(1, settings[entries] + 1 - subject.length);
  const triggers = `${plural(room, `more ${noun}`)}, or one ${measured} of over ${plural(settings[value], 'byte')},`;
  return {
    why: `${excess.length === 0 ? fits : kept} ${remark}`.trimEnd(),
    next: `${triggers} would make it ${withArticle(converted.encoding)} for good.`,
    limits: limitsOf(subject, rule),
    alternatives: [converted],
  };
}

function excessOf(subject: Case, { noun, entries, value, longest }: Thresholds): string[] {
  const { settings } = subject.engine;
  return [
    subject.length > settings[entries] && `it has ${plural(subject.length, noun)}, over ${subject.setting(entries)}`,
    longest.length > settings[value] &&
      `${longest.what} has ${plural(longest.length, 'byte')}, over ${subject.setting(value)}`,
  ].filter((cause) => cause !== false);
}

export const sentence = (causes: readonly string[]): string =>
  `${causes.join(', and ').replace(/^./, (first) => first.toUpperCase())}.`;

export const NEVER_BACK =
  'It is within the limits now, but it was converted earlier, and a conversion is never undone.';

/** Where a table stands, and when it next grows. */
export function tableOutlook({ engine: { profile, target } }: Case, table: Table<unknown>): string {
  const [buckets, filling] = table.bucketCounts;
  const bytesOf = (count: number): string => plural(target.allocator.usable(count * bucketBytes(profile)), 'byte');
  if (table.rehashing) {
    const move = `from ${formatCount(buckets)} to ${plural(filling, 'bucket')}`;
    return `Its table is being rehashed ${move}, a step with each access. The old ${bytesOf(buckets)} are freed at the end.`;
  }
  const room = Math.max(1, capacityOf(profile, buckets) + 1 - table.size);
  return `Its table has ${plural(buckets, 'bucket')}. ${plural(room, 'more entry', 'more entries')} would start a rehash into ${formatCount(2 * buckets)}, which take ${bytesOf(2 * buckets)}.`;
}

/** `otherCauses` are those that no setting governs. */
export function expandedReasons(
  subject: Case,
  rule: Thresholds,
  table: Table<unknown> | null,
  otherCauses: readonly string[] = [],
): Reasons {
  const { settings } = subject.engine;
  const causes = [...excessOf(subject, rule), ...otherCauses];
  const raised = {
    ...(subject.length > settings[rule.entries] && { [rule.entries]: subject.length }),
    ...(rule.longest.length > settings[rule.value] && { [rule.value]: rule.longest.length }),
  };
  return {
    why: causes.length > 0 ? sentence(causes) : NEVER_BACK,
    next: table && tableOutlook(subject, table),
    limits: limitsOf(subject, rule),
    alternatives: subject.rewritten(raised),
  };
}
