/** A check as workflow commands of GitHub Actions, which show each failure on its line of the budget file. */
import path from 'node:path';
import type { CheckResult, RuleResult } from '../../analysis/budgets/budget.js';
import { describeTarget } from '../../analysis/target-text.js';
import { printable } from '../../base/text.js';
import { detailsOf, summaryOf, titleOf } from './wording.js';

const escapeMessage = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => printable(text).replace(/[%:,]/g, encodeURIComponent);

function annotation(result: RuleResult, file: string | null): string {
  const place = file === null || result.line === null ? '' : `file=${escapeProperty(file)},line=${result.line},`;
  return `::error ${place}title=${escapeProperty(titleOf(result))}::${escapeMessage(detailsOf(result))}`;
}

/** GitHub finds a file by its path from `workspace`, the root of the repository. */
export function renderAnnotations(check: CheckResult, workspace: string): string {
  const file = check.budgetFile && path.relative(workspace, check.budgetFile).replaceAll(path.sep, '/');
  return [
    ...check.warnings.map((warning) => `::warning::${escapeMessage(printable(warning))}`),
    ...check.results.filter(({ status }) => status !== 'pass').map((result) => annotation(result, file)),
    `${printable(`Memory budgets on ${describeTarget(check.target)}: ${summaryOf(check)}`)}\n`,
  ].join('\n');
}
