/** The words that every format of a check shares. */
import type { CheckResult, RuleResult } from '../../analysis/budgets/budget.js';
import type { KeyRow } from '../../analysis/key-row.js';
import { formatBytes, formatCount, plural } from '../../base/figures.js';
import { printable } from '../../base/text.js';
import { shorten } from '../text-width.js';

const LONGEST_KEY = 120;

export const countOf = ({ results }: CheckResult, status: RuleResult['status']): number =>
  results.filter((result) => result.status === status).length;

export const titleOf = ({ budget, rule }: RuleResult): string => `${budget}: ${rule}`;

export function summaryOf(check: CheckResult): string {
  const [failed, unknown, passed] = (['fail', 'unknown', 'pass'] as const).map((status) => countOf(check, status));
  if (check.passed) return `${plural(passed, 'rule')} passed.`;
  const parts = [
    failed > 0 && `${plural(failed, 'rule')} failed`,
    unknown > 0 && `${failed > 0 ? formatCount(unknown) : plural(unknown, 'rule')} could not be checked`,
    `${formatCount(passed)} passed`,
  ];
  return `${parts.filter(Boolean).join(', ')}.`;
}

export const sizeOf = ({ allocated, exact }: KeyRow): string => (exact ? '' : '~') + formatBytes(allocated);

/** `db 3`, `shard-2.rdb`, both or nothing. */
export const placeOf = ({ db, source }: KeyRow): string => [source, db !== 0 && `db ${db}`].filter(Boolean).join(', ');

function keyLine(row: KeyRow): string {
  const facts = [sizeOf(row), `${row.type} as ${row.encoding}`, `length ${formatCount(row.length)}`, placeOf(row)];
  return `  ${shorten(printable(row.key), LONGEST_KEY)} (${facts.filter(Boolean).join(', ')})`;
}

/** A result as lines of plain text, none of which holds a control character. */
export function detailsOf({ message, worstKeys, fix }: RuleResult): string {
  const keys = worstKeys.length > 0 ? ['Worst keys:', ...worstKeys.map(keyLine)] : [];
  return [message, ...keys, ...(fix === null ? [] : [`Fix: ${fix}`])].map(printable).join('\n');
}
