/** A check as JUnit XML: a test case for each rule. One that could not be checked is an error, never a skip. */
import type { CheckResult, RuleResult } from '../../analysis/budgets/budget.js';
import { describeTarget } from '../../analysis/target-text.js';
import { printable } from '../../base/text.js';
import { countOf, detailsOf, titleOf } from './wording.js';

/** XML has no way at all to write these. */
const NOT_XML = /[\ufffe\uffff]|\p{Surrogate}/gu;

const escapeLine = (text: string): string =>
  printable(text)
    .replace(NOT_XML, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const escapeLines = (text: string): string => text.split('\n').map(escapeLine).join('\n');

function attributes(values: Readonly<Record<string, string | number | null>>): string {
  return Object.entries(values)
    .map(([name, value]) => (value === null ? '' : ` ${name}="${escapeLine(String(value))}"`))
    .join('');
}

function testCase(result: RuleResult, file: string | null): string[] {
  const { status, rule, message, line } = result;
  const element = { pass: 'system-out', fail: 'failure', unknown: 'error' }[status];
  const about = status === 'pass' ? '' : attributes({ type: rule, message });
  return [
    `    <testcase${attributes({ classname: 'redis-anatomy', name: titleOf(result), file, line })}>`,
    `      <${element}${about}>${escapeLines(detailsOf(result))}</${element}>`,
    '    </testcase>',
  ];
}

export function renderJunit(check: CheckResult): string {
  const counts = { tests: check.results.length, failures: countOf(check, 'fail'), errors: countOf(check, 'unknown') };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'redis-anatomy', ...counts })}>`,
    `  <testsuite${attributes({ name: `Memory budgets (${describeTarget(check.target)})`, ...counts })}>`,
    ...check.results.flatMap((result) => testCase(result, check.budgetFile)),
    `    <system-err>${check.warnings.map(escapeLine).join('\n')}</system-err>`,
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
