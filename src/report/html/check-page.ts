/** The page of `check`. */

import type { CheckResult } from '../../analysis/budgets/budget.js';
import { describeTarget } from '../../analysis/target-text.js';
import { resultBlocks } from '../check/blocks.js';
import { summaryOf } from '../check/wording.js';
import { subjectOf } from '../sections/cells.js';
import { sectionsOf } from './blocks.js';
import { headlines, notices } from './charts.js';
import { renderPage } from './page.js';

export function renderCheckPage(check: CheckResult): string {
  const [figure, tone] = check.passed ? (['Within budget', 'good'] as const) : (['Not passed', 'bad'] as const);
  return renderPage((rows) => ({
    kind: 'Memory budgets',
    subject: subjectOf(check),
    facts: [describeTarget(check.target)],
    body: [
      headlines([{ name: 'Result', figure, remark: summaryOf(check), tone }]),
      notices(check.warnings, rows),
      sectionsOf(resultBlocks(check), rows),
    ],
  }));
}
