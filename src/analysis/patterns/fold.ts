/** Folds pattern rows into fewer: the same steps serve one scan, a merge of reports, and the two sides of a diff. */
import { OTHER_PATTERN, type PatternRow } from '../report.js';
import { compareText } from '../sums.js';
import { alphabetFor, outlineOf, patternOf, SEPARATOR, WEAK, WILD } from './alphabet.js';
import { Cover, UNCOVERED } from './cover.js';
import { CrowdFolder, type Draft, hasWord, LONE_KEYS, NOTABLE_SHARE } from './crowds.js';
import { combineRows } from './rows.js';

/** What becomes of each pattern. One that is not listed stays. */
type Plan = Map<string, Pick<PatternRow, 'pattern' | 'origin'>>;

interface Group {
  readonly outline: string;
  readonly patterns: string[];
  keys: number;
  names: boolean;
}

/** Only this many of the largest patterns take in others. */
export const MOST_COVERS = 256;
/** A key or two that a much larger pattern of ids covers are ids that happen to have a word in them. */
const STRAY_KEYS = 2;
/** Its own `-`, `_`, `+` or `/` can cut base64 into pieces that are each too short to look random. */
const CHOPPED_BASE64 = /(?=(?:[a-z\d_+/-]*[A-Z]){4})[\w+/-]{20}/;
/** `*:*` stays, but the fields of a time or of an IPv6 address become one wildcard. */
const SHORTEST_FIELD_RUN = 3;

const lettersOf = (outline: string): string => outline.replace(/[^a-z\d\x80-\xfe]/gi, '');

/** Matches `least` or more wildcards with nothing between them but separators of the given classes. */
function wildcardRuns(classes: Uint8Array, kinds: number, least: number): RegExp {
  const joiners = [...classes.keys()]
    .filter((byte) => (classes[byte] & kinds) !== 0 && !'{}'.includes(String.fromCharCode(byte)))
    .map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`);
  return new RegExp(`${WILD}(?:[${joiners.join('')}]*${WILD}){${least - 1},}`, 'g');
}

function foldCrowds(rows: readonly PatternRow[], classes: Uint8Array): Group[] {
  const drafts = rows.map(
    (row): Draft => ({ done: '', rest: outlineOf(row.pattern), keys: row.keys, names: row.origin === 'names' }),
  );
  new CrowdFolder(classes).fold(drafts);
  const runs = wildcardRuns(classes, WEAK, 2);
  const groups = new Map<string, Group>();
  for (const [at, { done, keys, names }] of drafts.entries()) {
    const outline = done.replace(runs, WILD);
    const group = groups.get(outline) ?? { outline, patterns: [], keys: 0, names };
    groups.set(outline, group);
    group.patterns.push(rows[at].pattern);
    group.keys += keys;
    group.names ||= names;
  }
  return [...groups.values()].sort((a, b) => b.keys - a.keys || compareText(a.outline, b.outline));
}

/** Whether `narrow` is just some of the names that `wide` stands for, and not a family in its own right. */
function isAmongNames(narrow: Group, wide: Group): boolean {
  if (narrow.keys <= LONE_KEYS || lettersOf(narrow.outline) === lettersOf(wide.outline)) return true;
  if (hasWord(wide.outline.slice(wide.outline.indexOf(WILD)))) return true;
  return narrow.keys < wide.keys * NOTABLE_SHARE && (hasWord(wide.outline) || !/[a-z]{3}/i.test(narrow.outline));
}

function planFold(rows: readonly PatternRow[], classes: Uint8Array): Plan {
  const found = rows.filter((row) => row.origin !== 'given' && row.pattern !== OTHER_PATTERN);
  const groups = foldCrowds(combineRows(found), classes);
  const [ofNames, ofIds] = [new Cover(classes), new Cover(classes)];
  const wides: Group[] = [];
  const homeOf = (group: Group): Group => {
    const bytes = Buffer.from(group.outline, 'latin1');
    const byNames = ofNames.find(bytes, bytes.length);
    if (byNames !== UNCOVERED && isAmongNames(group, wides[byNames])) return wides[byNames];
    const isStray = group.keys <= STRAY_KEYS && (group.outline.includes(WILD) || CHOPPED_BASE64.test(group.outline));
    const byIds = isStray ? ofIds.find(bytes, bytes.length) : UNCOVERED;
    return byIds !== UNCOVERED && wides[byIds].keys > LONE_KEYS ? wides[byIds] : group;
  };
  const plan: Plan = new Map();
  for (const group of groups) {
    const home = homeOf(group);
    if (home === group && group.outline.includes(WILD) && wides.length < MOST_COVERS) {
      (group.names ? ofNames : ofIds).add(group.outline, wides.push(group) - 1);
    }
    const folded = { pattern: patternOf(home.outline), origin: home.names ? 'names' : 'ids' } as const;
    for (const pattern of group.patterns) plan.set(pattern, folded);
  }
  return plan;
}

function follow(plan: Plan, rows: readonly PatternRow[]): PatternRow[] {
  return combineRows(rows.map((row) => (row.origin === 'given' ? row : { ...row, ...plan.get(row.pattern) })));
}

/** For a scan that goes on: every key that was counted in a row is still covered by its pattern, field by field. */
export function foldSoFar(rows: readonly PatternRow[], classes: Uint8Array): PatternRow[] {
  return follow(planFold(rows, classes), rows);
}

/** Folds all the lists in the same way, so that a pattern means the same in each. */
function foldTogether(lists: readonly (readonly PatternRow[])[], separator: string | null): PatternRow[][] {
  const classes = alphabetFor(separator);
  const plan = planFold(lists.flat(), classes);
  const runs = wildcardRuns(classes, SEPARATOR, SHORTEST_FIELD_RUN);
  for (const [from, { pattern, origin }] of plan) {
    plan.set(from, { pattern: patternOf(outlineOf(pattern).replace(runs, WILD)), origin });
  }
  return lists.map((rows) => follow(plan, rows));
}

export function foldRows(rows: readonly PatternRow[], separator: string | null): PatternRow[] {
  return foldTogether([rows], separator)[0];
}

export function foldAlike(
  before: readonly PatternRow[],
  after: readonly PatternRow[],
  separator: string | null = null,
): [PatternRow[], PatternRow[]] {
  const [left, right] = foldTogether([before, after], separator);
  return [left, right];
}
