/** The library. docs/library.md describes it. Whatever is not named here may change in any release. */
export type { Budget, Budgets, CheckResult, RuleResult } from './analysis/budgets/budget.js';
export type { Diff } from './analysis/diff.js';
export type { KeyRow } from './analysis/key-row.js';
export type { Report } from './analysis/report.js';
export { AnatomyError } from './base/error.js';
export { createEngine, type Engine, type Reply } from './library/engine.js';
export { keyRows } from './library/key-rows.js';
export type { AnalyzeOptions, KeyRowOptions, Options } from './library/options.js';
export { analyze, checkBudgets, diff } from './library/reports.js';
