/** Nests patterns by their prefixes, so that `user:*` and `user:*:cart` are found together under `user:`. */
import { OTHER_PATTERN, type PatternRow } from '../../analysis/report.js';
import { plural } from '../../base/figures.js';

export interface Branch {
  readonly name: string;
  readonly keys: number;
  readonly allocated: number;
  /** Every pattern under it, largest first. */
  readonly rows: readonly PatternRow[];
  /** Empty for a single pattern. */
  readonly children: readonly Branch[];
}

/** What would be too many or too small to read becomes one branch, which a zoom spreads out. */
const MOST_CHILDREN = 30;
const LEAST_SHARE = 0.004;
const DEEPEST_PREFIX = 6;
const FIELD = /[^:|/.]*[:|/.]+|.+/gs;

function branchOf(name: string, rows: readonly PatternRow[], children: readonly Branch[]): Branch {
  const sum = (field: 'keys' | 'allocated'): number => rows.reduce((total, row) => total + row[field], 0);
  const sorted = rows.toSorted((a, b) => b.allocated - a.allocated);
  return { name, keys: sum('keys'), allocated: sum('allocated'), rows: sorted, children };
}

function gatherSmall(branches: readonly Branch[]): Branch[] {
  const sorted = branches.toSorted((a, b) => b.allocated - a.allocated);
  const whole = sorted.reduce((sum, branch) => sum + branch.allocated, 0);
  const cut = sorted.findIndex(
    ({ allocated }, at) => at > 0 && (at >= MOST_CHILDREN || allocated < whole * LEAST_SHARE),
  );
  if (cut < 0 || cut === sorted.length - 1) return sorted;
  const small = sorted.slice(cut);
  const rows = small.flatMap((branch) => branch.rows);
  return [...sorted.slice(0, cut), branchOf(plural(rows.length, 'smaller pattern'), rows, gatherSmall(small))];
}

function childrenOf(rows: readonly PatternRow[], depth: number): Branch[] {
  const byPrefix = new Map<string, PatternRow[]>();
  for (const row of rows) {
    const whole = depth > DEEPEST_PREFIX || row.pattern === OTHER_PATTERN;
    const prefix = whole ? row.pattern : (row.pattern.match(FIELD) ?? []).slice(0, depth).join('');
    byPrefix.set(prefix, [...(byPrefix.get(prefix) ?? []), row]);
  }
  if (byPrefix.size === 1 && rows.length > 1 && depth <= DEEPEST_PREFIX) return childrenOf(rows, depth + 1);
  return gatherSmall(
    Array.from(byPrefix, ([prefix, members]) =>
      members.length === 1 || depth > DEEPEST_PREFIX
        ? branchOf(members[0].pattern, members, [])
        : branchOf(`${prefix}…`, members, childrenOf(members, depth + 1)),
    ),
  );
}

export const patternTree = (rows: readonly PatternRow[]): Branch => branchOf('All keys', rows, childrenOf(rows, 1));
