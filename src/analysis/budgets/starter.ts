/** `check --init`: budgets that today's data meets, with room to grow. */
import { Document, isMap, isScalar, isSeq } from 'yaml';
import { AnatomyError } from '../../base/error.js';
import type { Report } from '../report.js';
import { isAnonymous } from '../saved/redact.js';
import { describeTarget } from '../target-text.js';
import type { Budget } from './budget.js';
import { planBudgets } from './plan.js';
import { tallyOfReport } from './saved-tally.js';

const TOTAL_HEADROOM = 1.25;
/** One key grows in steps, as its table doubles. */
const KEY_HEADROOM = 2;
const MOST_PATTERNS = 10;
const LEAST_PATTERN_SHARE = 0.01;
const SIZE_UNITS = ['b', 'kb', 'mb', 'gb', 'tb'];
const SCHEMA_PATH = './node_modules/redis-anatomy/schema/budgets.schema.json';

/** To two significant digits. */
function roundUp(amount: number): number {
  const step = 10 ** (Math.floor(Math.log10(Math.max(1, amount))) - 1);
  return Number((Math.ceil(amount / step) * step).toPrecision(2));
}

function sizeAbove(bytes: number): string {
  const power = SIZE_UNITS.findLastIndex((_, at) => bytes >= 1024 ** at);
  return `${roundUp(bytes / 1024 ** power)}${SIZE_UNITS[power]}`;
}

/** A glob also matches keys of other rows, as `user:*` does `user:1:cart`, so the limits come from all that it may. */
function budgetFor(match: string, report: Report): Budget {
  const [probe] = planBudgets({ budgets: [{ match, requireEncoding: 'compact' }] }).budgets;
  const { most } = tallyOfReport(report, probe);
  return {
    match,
    maxTotal: sizeAbove(most.allocated * TOTAL_HEADROOM),
    maxKey: sizeAbove(most.maxAllocated * KEY_HEADROOM),
    ...(most.wrongEncoding === 0 && most.collections > 0 && { requireEncoding: 'compact' }),
    ...(most.withoutTtl === 0 && { requireTtl: true }),
  };
}

function starterBudgets(report: Report): Budget[] {
  const { totals, patterns, types } = report;
  if (totals.keys === 0) throw new AnatomyError('The source holds no keys, so there is nothing to base budgets on.');
  const whole = {
    maxTotal: sizeAbove(totals.usedMemory * TOTAL_HEADROOM),
    maxKeyCount: Math.ceil(roundUp(totals.keys * TOTAL_HEADROOM)),
    maxKey: sizeAbove(Math.max(...types.map((row) => row.max)) * KEY_HEADROOM),
  };
  const notable = patterns.filter((row) => isAnonymous(row) && row.allocated >= totals.allocated * LEAST_PATTERN_SHARE);
  return [whole, ...notable.slice(0, MOST_PATTERNS).map((row) => budgetFor(row.pattern, report))];
}

export function starterFile(report: Report, format: 'yaml' | 'json'): string {
  const budgets = starterBudgets(report);
  if (format === 'json') return `${JSON.stringify({ $schema: SCHEMA_PATH, budgets }, null, 2)}\n`;
  const document = new Document({ budgets });
  const list = document.get('budgets');
  for (const entry of isSeq(list) ? list.items.slice(1) : []) {
    if (!isMap(entry)) continue;
    entry.spaceBefore = true;
    const match = entry.get('match', true);
    if (isScalar(match)) match.type = 'QUOTE_SINGLE';
  }
  document.commentBefore = [
    ` yaml-language-server: $schema=${SCHEMA_PATH}`,
    ` Memory budgets for "redis-anatomy check", sized on ${describeTarget(report.target)}.`,
    ` Totals have ${100 * (TOTAL_HEADROOM - 1)}% of headroom, and a single key may grow to ${KEY_HEADROOM} times the largest.`,
  ].join('\n');
  return document.toString({ lineWidth: 0 });
}
