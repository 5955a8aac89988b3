/** Budgets as people write them, in a file or in a test, and what checking them gives. All of it is plain data. */
import type { KeyType } from '../../memory/key-record.js';
import type { TargetName } from '../../target/target.js';
import type { KeyRow } from '../key-row.js';

/** Bytes, or text such as `10kb` or `1.5 GiB`. As in redis.conf, `1k` is 1,000 and `1kb` is 1,024. */
export type Size = number | string;

/** Rules for some keys. Without `match`, `type` and `db` it is for the whole dataset. */
export interface Budget {
  /** What reports call it. By default, the keys that it is for. */
  name?: string;
  /** A glob as `SCAN … MATCH` reads it, or several. */
  match?: string | string[];
  type?: KeyType | KeyType[];
  db?: number | number[];
  maxTotal?: Size;
  /** A share of `maxmemory`, such as `75%`. */
  maxShare?: string;
  maxKeyCount?: number;
  /** The size of any one key. */
  maxKey?: Size;
  /** The elements of any one key that is not a string. */
  maxElements?: number;
  /** Names as `OBJECT ENCODING` gives them, or `compact` for every packed encoding. */
  requireEncoding?: string | string[];
  requireTtl?: boolean;
  /** Over the baseline: a size such as `5mb`, or a share such as `10%`. */
  maxGrowth?: string;
  /** The keys that must still fit before the keyspace's next rehash: a count, or a share such as `10%`. */
  minRehashRoom?: number | string;
  /** Judges totals, counts and room as if there were this many times as many of these keys. */
  scale?: number;
  /** Passes where no key matches. */
  allowEmpty?: boolean;
}

export interface Budgets {
  budgets: Budget[];
  /** The saved report, or any other source, that `maxGrowth` compares with. */
  baseline?: string;
  /** Of each server, for `maxShare`. By default the target's own setting. */
  maxmemory?: Size;
  /** For each budget that has no `scale` of its own. */
  scale?: number;
  /** Makes a source that was not read whole a warning, where it would fail the check. */
  allowIncomplete?: boolean;
}

export const RULE_NAMES = [
  'maxTotal',
  'maxShare',
  'maxKeyCount',
  'maxKey',
  'maxElements',
  'requireEncoding',
  'requireTtl',
  'maxGrowth',
  'minRehashRoom',
] as const;
export type RuleName = (typeof RULE_NAMES)[number];

export interface RuleResult {
  /** The budget's name. */
  budget: string;
  /** `wholeSource` stands for a source that was not read whole. */
  rule: RuleName | 'wholeSource';
  /** `unknown` where the rule matched no key, or the source cannot tell. It does not pass. */
  status: 'pass' | 'fail' | 'unknown';
  /** The figure and its limit, both in `unit`. Null where there is none. */
  actual: number | null;
  limit: number | null;
  unit: 'bytes' | 'keys' | 'elements';
  /** False where `actual` is an estimate, a projection or a bound. */
  exact: boolean;
  /** The finding, in a sentence or two. */
  message: string;
  /** What would most likely make it pass. Null if it passes. */
  fix: string | null;
  /** Worst first. Empty if it passes. */
  worstKeys: KeyRow[];
  /** The rule's line in the budget file. */
  line: number | null;
}

export interface CheckResult {
  /** True if every result passes. */
  passed: boolean;
  target: TargetName;
  sources: string[];
  budgetFile: string | null;
  results: RuleResult[];
  warnings: string[];
}
