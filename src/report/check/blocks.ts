/** A check as a document: every rule in brief, then each failure in full, then the verdict. */

import type { CheckResult, RuleResult } from '../../analysis/budgets/budget.js';
import { describeTarget } from '../../analysis/target-text.js';
import { formatBytes, formatCount } from '../../base/figures.js';
import {
  type Block,
  type Cell,
  type Column,
  code,
  heading,
  paragraph,
  type Span,
  table,
  title,
  toned,
} from '../document.js';
import { figureColumn, nameColumn, subjectOf, textColumn } from '../sections/cells.js';
import { placeOf, sizeOf, summaryOf } from './wording.js';

const STATUS: Readonly<Record<RuleResult['status'], Span>> = {
  pass: toned('good', 'ok'),
  fail: toned('bad', 'FAIL'),
  unknown: toned('warn', 'UNKNOWN'),
};
const RULE_COLUMNS: readonly Column[] = [
  textColumn('Result'),
  nameColumn('Budget'),
  textColumn('Rule'),
  figureColumn('Found'),
  figureColumn('Limit', 1),
  { title: 'Used', kind: 'bar', optional: 2 },
];
const KEY_COLUMNS: readonly Column[] = [
  nameColumn('Worst keys'),
  figureColumn('Memory'),
  figureColumn('Length', 1),
  textColumn('Type', 3),
  textColumn('Encoding', 2),
];
/** A rule that passes with this much of its limit used is drawn as a warning. */
const NEARLY_FULL = 0.9;

function ruleRow({ status, budget, rule, actual, limit, unit, exact }: RuleResult): Cell[] {
  const format = (amount: number | null, mark = ''): Span =>
    amount === null ? toned('faint', '-') : mark + (unit === 'bytes' ? formatBytes(amount) : formatCount(amount));
  const [part, whole] = rule === 'minRehashRoom' ? [limit, actual] : [actual, limit];
  const used = status === 'fail' ? 1 : part && whole ? Math.max(0, part / whole) : 0;
  const tone = status === 'fail' ? 'bad' : used >= NEARLY_FULL ? 'warn' : 'good';
  return [STATUS[status], budget, rule, format(actual, exact ? '' : '~'), format(limit), { bar: used, tone }];
}

function keysTable({ worstKeys }: RuleResult): Block {
  const hasPlace = worstKeys.some((row) => placeOf(row) !== '');
  return table(
    [...KEY_COLUMNS, ...(hasPlace ? [nameColumn('In')] : [])],
    worstKeys.map((row) => [
      row.key,
      sizeOf(row),
      formatCount(row.length),
      row.type,
      row.encoding,
      ...(hasPlace ? [placeOf(row)] : []),
    ]),
  );
}

/** The rules of one budget that found no key all say the same, so they are said once. */
function failureBlocks({ results, budgetFile }: CheckResult): Block[] {
  const failures = results.filter((result) => result.status !== 'pass');
  return failures.flatMap((result) => {
    const { status, budget, message, fix, line, worstKeys } = result;
    const alike = failures.filter((other) => other.budget === budget && other.message === message);
    if (alike[0] !== result) return [];
    return [
      heading(STATUS[status], ' ', code(budget), `: ${alike.map(({ rule }) => rule).join(', ')}`),
      paragraph(message, ...(line === null ? [] : [toned('faint', ` (${budgetFile}, line ${line})`)])),
      ...(worstKeys.length > 0 ? [keysTable(result)] : []),
      paragraph(toned('strong', 'Fix:'), ` ${fix}`),
    ];
  });
}

export function resultBlocks(check: CheckResult): Block[] {
  const failuresFirst = check.results.toSorted((a, b) => Number(a.status === 'pass') - Number(b.status === 'pass'));
  return [table(RULE_COLUMNS, failuresFirst.map(ruleRow)), ...failureBlocks(check)];
}

/** A log is read from its end and a comment from its top, so the verdict goes where it is seen first. */
export function checkBlocks(check: CheckResult, medium: 'log' | 'comment'): Block[] {
  const verdict = (medium === 'log' ? heading : paragraph)(toned(check.passed ? 'good' : 'bad', summaryOf(check)));
  const head = [
    title('Memory budgets: ', code(subjectOf(check))),
    paragraph(toned('faint', describeTarget(check.target))),
  ];
  if (medium === 'log') return [...head, ...resultBlocks(check), verdict];
  const warnings = check.warnings.map((warning) => paragraph(toned('strong', 'Warning:'), ` ${warning}`));
  return [...head, verdict, ...warnings, ...resultBlocks(check)];
}
