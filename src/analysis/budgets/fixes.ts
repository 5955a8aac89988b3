/** For each way that a budget can fail, what would most likely mend it. */
import { formatBytes, formatCount, formatPercent } from '../../base/figures.js';
import type { KeyType } from '../../memory/key-record.js';
import { findSetting, hasSetting, spellingOf } from '../../target/setting-specs.js';
import type { Target } from '../../target/target.js';
import { diffReports } from '../diff.js';
import { isSameFilter } from '../filter.js';
import type { KeyRow } from '../key-row.js';
import type { PatternRow, Report } from '../report.js';
import type { Evidence } from './evidence.js';
import { overlapsOf } from './overlap.js';
import { COMPACT_ENCODINGS } from './schema.js';

const HOW_TO_SHRINK: Readonly<Record<KeyType, string>> = {
  string: 'Compress the value, or keep it outside Redis and store a reference.',
  list: 'Cap the list with LTRIM after each push.',
  hash: 'Split the hash over several keys, by a hash of the field.',
  set: 'Split the set over several keys, or use a HyperLogLog if only its count matters.',
  zset: 'Trim it with ZREMRANGEBYRANK or ZREMRANGEBYSCORE, or split it by period.',
  stream: 'Cap the stream with XADD … MAXLEN ~ or XTRIM, and acknowledge pending entries.',
  array: 'Delete the ranges that are no longer read, or split the array over several keys.',
  module: 'Split the value over several keys.',
};

export const TTL_FIX = 'Give them one where they are written, with SET … EX or EXPIRE. A plain SET removes a TTL.';

export const shrinkKey = (worst: KeyRow | undefined): string =>
  worst ? HOW_TO_SHRINK[worst.type] : 'Find the key with bigkeys on the original source, and split or trim it.';

/** The pattern rows that are the budget's for certain. */
function patternsIn({ budget, report: { patterns, separator } }: Evidence): PatternRow[] {
  const overlaps = budget.match && overlapsOf(budget.match, patterns, separator);
  const isOfType = (row: PatternRow): boolean => row.types.every((type) => budget.type?.includes(type) ?? true);
  return budget.db ? [] : patterns.filter((row, at) => (overlaps?.[at] ?? 'all') === 'all' && isOfType(row));
}

/** What an analysis advises for these keys, or else where most of `figure` is. */
export function shrinkTotal(evidence: Evidence, figure: 'allocated' | 'keys'): string {
  const rows = patternsIn(evidence).sort((a, b) => b[figure] - a[figure]);
  const advice = evidence.report.advice.find(({ pattern }) =>
    pattern === null ? !evidence.budget.scope : rows.some((row) => row.pattern === pattern),
  );
  if (advice && figure === 'allocated') {
    return `${advice.pattern ?? 'All keys'}: ${advice.action} That saves ${advice.atMost ? 'up to ' : ''}${formatBytes(advice.saves)}.`;
  }
  const { least, most } = evidence.range(figure);
  const where = rows.length > 1 ? `${rows[0].pattern} has ${formatPercent(rows[0][figure], least)} of it. ` : '';
  const expire = evidence.range('withoutTtl').most > 0 ? 'Expire or delete' : 'Shorten the TTLs of';
  const other = figure === 'keys' ? 'group small values into hashes' : 'try what-if --tune for cheaper settings';
  return `${least === most ? where : ''}${expire} keys that are no longer read, or ${other}.`;
}

export function explainGrowth(evidence: Evidence, baseline: Report): string {
  const accept = 'If the growth is meant, save a new baseline.';
  if (!isSameFilter(baseline.filter, evidence.report.filter)) return accept;
  const own = new Set(patternsIn(evidence).map((row) => row.pattern));
  const grown = diffReports(baseline, evidence.report).patterns.find((row) => row.change > 0 && own.has(row.pattern));
  if (!grown) return `Run diff against the baseline to see what grew. ${accept}`;
  const cause = grown.fromKeyCount >= grown.fromKeySize ? 'more keys' : 'bigger keys';
  const how = grown.status === 'new' ? 'is new, with' : `grew most, mainly from ${cause}, by`;
  return `${grown.pattern} ${how} ${formatBytes(grown.change)}. ${accept}`;
}

/** A setting under the target's own name for it, or null where the target has none such. */
function limitOf({ profile, settings }: Target, name: string): { name: string; value: number } | null {
  const spec = findSetting(name);
  if (!spec || !hasSetting(profile, spec)) return null;
  return { name: spellingOf(profile, spec), value: Number(settings[spec.field]) };
}

function passedLimits({ type, length, largestElement }: KeyRow, target: Target): string[] {
  const limits = [
    { limit: limitOf(target, `${type}-max-listpack-entries`), figure: length, of: 'elements' },
    { limit: limitOf(target, `${type}-max-listpack-value`), figure: largestElement ?? 0, of: 'bytes in one element' },
  ];
  return limits.flatMap(({ limit, figure, of }) =>
    limit && figure > limit.value ? `${formatCount(figure)} ${of}, over ${limit.name} (${limit.value})` : [],
  );
}

export function restoreEncoding(worst: KeyRow | undefined, evidence: Evidence): string {
  if (!worst) return 'Check the original source to see which keys, and which limit they passed.';
  const { type, encoding } = worst;
  const wantsCompact = evidence.budget.requireEncoding?.some((name) =>
    [...COMPACT_ENCODINGS, 'compact'].includes(name),
  );
  if (
    !wantsCompact ||
    COMPACT_ENCODINGS.includes(encoding) ||
    !['string', 'list', 'hash', 'set', 'zset'].includes(type)
  ) {
    return `The worst is a ${type} stored as ${encoding}. Allow that encoding, or narrow the budget with type or match.`;
  }
  if (type === 'string')
    return 'A string is raw once it is too long to embed, or after APPEND or SETRANGE. SET a shorter value.';
  if (type === 'list')
    return 'A list is packed only while it fits one node, and only on some servers. Keep it shorter, or allow quicklist.';
  const target = evidence.targetOf(worst);
  const passed = passedLimits(worst, target);
  if (passed.length > 0) return `The worst has ${passed.join(', and ')}. Keep it within that, or raise the setting.`;
  const intset = limitOf(target, 'set-max-intset-entries');
  if (type === 'set' && intset && !limitOf(target, 'set-max-listpack-entries')) {
    return `On ${target.profile.name} a set is packed only if it holds integers, at most ${intset.name} (${intset.value}).`;
  }
  return 'It was past a limit once, and a key does not convert back by itself. Find the write with replay --trace.';
}
