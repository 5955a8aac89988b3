/**
 * What a saved report can tell of one budget's keys. Its patterns, its encodings and its databases each divide all the
 * keys, so each gives a least and a most for every figure, and the truth lies within all three.
 */
import { Glob } from '../../base/glob.js';
import { type KeyRow, keyOf } from '../key-row.js';
import type { EncodingRow, PatternRow, Report } from '../report.js';
import { combine } from '../sums.js';
import { narrowest, type Overlap, overlapsOf } from './overlap.js';
import type { PlannedBudget } from './plan.js';
import {
  addFigures,
  allowsEncoding,
  type Figures,
  hasElements,
  KeyTally,
  mapFigures,
  NO_FIGURES,
  type Tally,
} from './tally.js';

type Bounds = Pick<Tally, 'least' | 'most'>;
/** A figure that a row does not tell is left out. */
type Known = Partial<Figures>;

const UNLIMITED = mapFigures(() => Infinity);

function overlapOf<T>(wanted: readonly T[] | undefined, present: readonly T[]): Overlap {
  if (!wanted || present.every((value) => wanted.includes(value))) return 'all';
  return present.some((value) => wanted.includes(value)) ? 'some' : 'none';
}

function boundsOf(overlap: Overlap, known: Known, least: Known = {}, most: Known = {}): Bounds {
  return {
    least: overlap === 'all' ? { ...NO_FIGURES, ...least, ...known } : NO_FIGURES,
    most: overlap === 'none' ? NO_FIGURES : { ...UNLIMITED, ...most, ...known },
  };
}

function patternBounds(row: PatternRow, overlap: Overlap, budget: PlannedBudget): Bounds {
  const { keys, allocated, estimatedKeys, maxAllocated } = row;
  const wrong = row.encodings.filter((encoding) => !allowsEncoding(budget, encoding)).length;
  const elements = { collections: keys, maxElements: row.maxLength };
  return boundsOf(
    overlap,
    { keys, allocated, estimatedKeys, maxAllocated, withoutTtl: keys - row.keysWithTtl },
    { wrongEncoding: wrong === row.encodings.length ? keys : wrong, ...(row.types.every(hasElements) && elements) },
    {
      wrongEncoding: wrong > 0 ? keys : 0,
      ...(row.types.some(hasElements) ? elements : { collections: 0, maxElements: 0 }),
    },
  );
}

function encodingBounds(row: EncodingRow, overlap: Overlap, budget: PlannedBudget, report: Report): Bounds {
  const { keys, allocated, type } = row;
  const longest = report.types.find((each) => each.type === type)?.longest[0]?.length;
  const wrongEncoding = allowsEncoding(budget, row.encoding) ? 0 : keys;
  const elements = hasElements(type)
    ? { collections: keys, ...(longest !== undefined && { maxElements: longest }) }
    : { collections: 0, maxElements: 0 };
  return boundsOf(overlap, { keys, allocated, maxAllocated: row.max, wrongEncoding, ...elements });
}

/** The keys that the report lists by name, as far as they are the budget's. */
function listedKeys(report: Report, budget: PlannedBudget): KeyTally {
  const { match, type, db } = budget;
  const globs = match?.map((glob) => new Glob(Buffer.from(glob)));
  const isMatch = (row: KeyRow): boolean =>
    !globs || (!report.redacted && globs.some((glob) => glob.matches(keyOf(row))));
  const listed = [...report.bigKeys, ...report.types.flatMap((row) => [...row.biggest, ...row.longest])];
  const tally = new KeyTally(budget);
  for (const row of combine(
    listed,
    (each) => JSON.stringify([each.source, each.db, each.key, each.allocated]),
    (first) => first,
  )) {
    if ((!type || type.includes(row.type)) && (!db || db.includes(row.db)) && isMatch(row)) tally.addRow(row);
  }
  return tally;
}

export function tallyOfReport(report: Report, budget: PlannedBudget): Tally {
  const { patterns, encodings, databases, types } = report;
  const byName = budget.match
    ? overlapsOf(budget.match, patterns, report.separator)
    : patterns.map((): Overlap => 'all');
  const ofNames = byName.every((overlap) => overlap === 'all') ? 'all' : 'some';
  const ofTypes = overlapOf(
    budget.type,
    types.map((row) => row.type),
  );
  const ofDatabases = overlapOf(
    budget.db,
    databases.map((row) => row.db),
  );
  const divisions: Bounds[][] = [
    patterns.map((row, at) =>
      patternBounds(row, narrowest([byName[at], overlapOf(budget.type, row.types), ofDatabases]), budget),
    ),
    encodings.map((row) =>
      encodingBounds(row, narrowest([ofNames, overlapOf(budget.type, [row.type]), ofDatabases]), budget, report),
    ),
    databases.map(({ db, keys, allocated, keysWithTtl }) =>
      boundsOf(narrowest([ofNames, ofTypes, overlapOf(budget.db, [db])]), {
        keys,
        allocated,
        withoutTtl: keys - keysWithTtl,
      }),
    ),
  ];
  const sums = (side: keyof Bounds): Figures[] => divisions.map((rows) => addFigures(rows.map((row) => row[side])));
  const listed = listedKeys(report, budget);
  const [lower, upper] = [[...sums('least'), listed.least], sums('most')];
  const least = mapFigures((name) => Math.max(...lower.map((figures) => figures[name])));
  const most = mapFigures((name) => Math.min(...upper.map((figures) => figures[name])));
  const isCounted = databases.length === 1 && least.keys === most.keys;
  const counts = isCounted ? [{ db: databases[0].db, keys: least.keys, expires: least.keys - least.withoutTtl }] : null;
  return { least, most, databases: counts, worst: listed.worst };
}
