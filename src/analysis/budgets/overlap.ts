/**
 * A saved report has pattern rows, not keys. This tells whether a budget's glob takes in all the keys of a row, none of
 * them, or an unknown number.
 *
 *     glob user:*         row user:*:cart   all
 *     glob user:*:cart    row user:*        none: the row's * is one id
 *     glob user:1*        row user:*        some
 */
import { Glob } from '../../base/glob.js';
import { alphabetFor, outlineOf, STRONG, WILD } from '../patterns/alphabet.js';
import { OTHER_PATTERN, type PatternRow } from '../report.js';

export type Overlap = 'all' | 'some' | 'none';

const GLOB_STEP = /\\.|\[(?:\\.|[^\]])*\]?|./gs;
const ANY_RUN = '*';
/** A whole word that no id could be: it has a letter that is not hexadecimal. */
const WORD = /(?<![a-z\d*?\]])(?=[a-f]*[g-z])[a-z]{3,}(?![a-z\d*?[])/gi;
const LETTER = /[a-z]/i;

interface Step {
  readonly isRun: boolean;
  accepts(character: string): boolean;
  /** Whether it could lie inside what the row's wildcard stands for. */
  readonly hides: boolean;
}

const latin1 = (text: string): string => Buffer.from(text).toString('latin1');

function stepsOf(glob: string, origin: PatternRow['origin'], separator: string | null): Step[] {
  const text = latin1(glob);
  const classes = alphabetFor(separator);
  const masked = text.replace(WORD, (word) => WILD.repeat(word.length));
  return Array.from(text.matchAll(GLOB_STEP), ({ 0: step, index }) => {
    const matcher = new Glob(Buffer.from(step, 'latin1'));
    const bordersWord = LETTER.test((text[index - 1] ?? '') + (text[index + 1] ?? ''));
    const endsField = classes[text.charCodeAt(index)] === STRONG && bordersWord;
    const isWord = origin === 'ids' && masked[index] === WILD;
    return {
      isRun: step === ANY_RUN,
      accepts: (character) => matcher.matches(Buffer.from(character, 'latin1')),
      hides: origin === 'given' || !(endsField || isWord),
    };
  });
}

/** Whether both can be read to their ends together. `wild` says what a wildcard of the outline may take of the glob. */
function align(steps: readonly Step[], outline: string, wild: 'only runs' | 'anything'): boolean {
  let reached = new Set([0]);
  for (let at = 0; at <= outline.length; at++) {
    const isWild = outline[at] === WILD;
    const isOpen = isWild && wild === 'anything';
    for (const step of reached) if (steps[step]?.isRun || (isOpen && steps[step]?.hides)) reached.add(step + 1);
    if (at === outline.length) break;
    const next = new Set<number>();
    for (const step of reached) {
      if (isOpen || steps[step]?.isRun) next.add(step);
      else if (!isWild && steps[step]?.accepts(outline[at])) next.add(step + 1);
    }
    reached = next;
  }
  return reached.has(steps.length);
}

/** A given pattern may hold `?` and sets too. Each is widened to a wildcard, which errs towards `some`. */
const widened = (glob: string): string =>
  latin1(glob).replace(GLOB_STEP, (step) => (/^[*?[]/.test(step) ? WILD : (step.at(-1) ?? '')));

function overlapOfRow(glob: string, { pattern, origin }: PatternRow, separator: string | null): Overlap {
  if (glob === pattern) return 'all';
  const kind = pattern === OTHER_PATTERN ? 'given' : origin;
  const outline = pattern === OTHER_PATTERN ? WILD : origin === 'given' ? widened(pattern) : outlineOf(pattern);
  const steps = stepsOf(glob, kind, separator);
  if (align(steps, outline, 'only runs')) return 'all';
  return align(steps, outline, 'anything') ? 'some' : 'none';
}

function widest(overlaps: readonly Overlap[]): Overlap {
  return overlaps.includes('all') ? 'all' : overlaps.includes('some') ? 'some' : 'none';
}

export function narrowest(overlaps: readonly Overlap[]): Overlap {
  return overlaps.includes('none') ? 'none' : overlaps.includes('some') ? 'some' : 'all';
}

/** One answer for each row. A glob that was given to `--pattern` has left none of its keys to the rows that were found. */
export function overlapsOf(globs: readonly string[], rows: readonly PatternRow[], separator: string | null): Overlap[] {
  const given = new Set(rows.filter((row) => row.origin === 'given').map((row) => row.pattern));
  return rows.map((row) =>
    widest(
      globs.map((glob) => (given.has(glob) && row.origin !== 'given' ? 'none' : overlapOfRow(glob, row, separator))),
    ),
  );
}
