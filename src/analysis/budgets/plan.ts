/** Validates budgets, from a file or from code, and turns them into numbers that rules can be judged by. */
import type { z } from 'zod';
import { AnatomyError } from '../../base/error.js';
import { didYouMean } from '../../base/suggest.js';
import { printable } from '../../base/text.js';
import type { KeyFilter } from '../filter.js';
import { RULE_NAMES, type RuleName } from './budget.js';
import { BUDGET, BUDGET_FILE } from './schema.js';

export type Path = readonly PropertyKey[];

export interface PlannedBudget extends z.output<typeof BUDGET> {
  readonly name: string;
  /** Null for the whole dataset. */
  readonly scope: Pick<KeyFilter, 'match' | 'type' | 'db'> | null;
  readonly rules: readonly { readonly rule: RuleName; readonly line: number | null }[];
}

export interface Plan extends Omit<z.output<typeof BUDGET_FILE>, 'budgets'> {
  readonly file: string | null;
  readonly budgets: readonly PlannedBudget[];
}

/** Where the budgets were written. */
export interface Origin {
  readonly file: string;
  lineOf(path: Path): number;
}

interface Fault {
  readonly path: Path;
  readonly message: string;
}

const MOST_FAULTS_SHOWN = 10;
const FILE_FIELDS = Object.keys(BUDGET_FILE.shape);
const BUDGET_FIELDS = Object.keys(BUDGET.shape);
/** Words that people reach for, which are too far from the real name for a spelling suggestion. */
const SYNONYMS = new Map(
  Object.entries({
    pattern: 'match',
    prefix: 'match',
    encoding: 'requireEncoding',
    ttl: 'requireTtl',
    maxkeys: 'maxKeyCount',
    maxkeysize: 'maxKey',
    maxsize: 'maxTotal or maxKey',
    maxlength: 'maxElements',
    rules: 'budgets',
  }),
);

function unknownField(name: string, inBudget: boolean): string {
  const [here, elsewhere] = inBudget ? [BUDGET_FIELDS, FILE_FIELDS] : [FILE_FIELDS, BUDGET_FIELDS];
  const opening = `"${name}" is not ${inBudget ? 'a rule' : 'a setting of a budget file'}.`;
  if (elsewhere.includes(name)) {
    return `${opening} It belongs ${inBudget ? 'at the top level; for a limit, use maxTotal' : 'in an entry of the list "budgets"'}.`;
  }
  const synonym = SYNONYMS.get(name.toLowerCase().replace(/[-_ ]/g, ''));
  const hint = synonym ? ` Did you mean ${synonym}?` : didYouMean(name, here);
  return opening + (hint || ` Use ${here.filter((field) => field !== '$schema').join(', ')}.`);
}

function faultsOf(issue: z.core.$ZodIssue): Fault[] {
  const { path } = issue;
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((name) => ({ path: [...path, name], message: unknownField(name, path.length > 0) }));
  }
  const isBudget = path.length === 2;
  const subject = isBudget ? 'a budget' : (path.findLast((step) => typeof step === 'string') ?? 'the top level');
  return [{ path, message: `${subject} ${issue.message}` }];
}

function refuse(faults: readonly Fault[], origin: Origin | undefined): never {
  const placed = faults.map(({ path, message }) => {
    const line = origin?.lineOf(path) ?? 0;
    const entry = path.length > 1 ? `budget ${Number(path[1]) + 1}` : 'budgets';
    return { line, text: printable(`${origin ? `${origin.file}, line ${line}` : entry}: ${message}`) };
  });
  const lines = placed.sort((a, b) => a.line - b.line).map(({ text }) => text);
  const rest = lines.length > MOST_FAULTS_SHOWN ? [`… and ${lines.length - MOST_FAULTS_SHOWN} more.`] : [];
  throw new AnatomyError([...lines.slice(0, MOST_FAULTS_SHOWN), ...rest].join('\n'));
}

function nameOf({ match, type, db }: z.output<typeof BUDGET>): string {
  const keys = match ? match.join(', ') + (type ? ` (${type.join(', ')})` : '') : `${type?.join(', ') ?? 'all'} keys`;
  return db ? `${keys} in db ${db.join(', ')}` : keys;
}

/** Throws an error that lists every fault, each with its line if there is an `origin`. */
export function planBudgets(written: unknown, origin?: Origin): Plan {
  const parsed = BUDGET_FILE.safeParse(written);
  if (!parsed.success) refuse(parsed.error.issues.flatMap(faultsOf), origin);
  const budgets = parsed.data.budgets.map((budget, index): PlannedBudget => {
    const { match, type, db } = budget;
    const rules = RULE_NAMES.filter((rule) => budget[rule] !== undefined && budget[rule] !== false)
      .map((rule) => ({ rule, line: origin?.lineOf(['budgets', index, rule]) ?? null }))
      .sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    return {
      ...budget,
      name: budget.name ?? nameOf(budget),
      scope: match || type || db ? { match, type, db } : null,
      rules,
    };
  });
  const idle = budgets.flatMap(({ name, rules }, index) =>
    rules.length > 0
      ? []
      : { path: ['budgets', index], message: `"${name}" has no rule. Give it one of ${RULE_NAMES.join(', ')}.` },
  );
  if (idle.length > 0) refuse(idle, origin);
  return { ...parsed.data, file: origin?.file ?? null, budgets };
}
