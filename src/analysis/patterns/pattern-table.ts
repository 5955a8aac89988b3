/**
 * Sums keys by pattern in bounded memory.
 *
 * Each outline gets a line of the sheet. When the lines run out, the rows are folded and put aside, and the patterns of
 * names that the fold found take in new outlines from then on. Such an outline first waits on a spare line: if it
 * comes again and again it is a family, not a name, and moves to a line of its own with all that it has gathered.
 *
 *     lines:  | outlines … | waiting … | (other) | --pattern … |
 */
import { Glob } from '../../base/glob.js';
import type { KeyRecord } from '../../memory/key-record.js';
import { OTHER_PATTERN, type PatternRow } from '../report.js';
import { alphabetFor, outlineOf, patternOf } from './alphabet.js';
import { Cover, UNCOVERED } from './cover.js';
import { foldSoFar, MOST_COVERS } from './fold.js';
import { ABSENT, OutlineIndex } from './outline-index.js';
import { Outliner } from './outliner.js';
import { combineRows, limitRows } from './rows.js';
import { type Labels, Sheet } from './sheet.js';
import { Stencils } from './stencils.js';

export interface PatternOptions {
  /** Globs that get a row each. A key counts in the first that it matches, and patterns are found among the rest. */
  readonly patterns?: readonly string[];
  /** The only ASCII characters that separate the parts of a key. By default any punctuation does. */
  readonly separator?: string;
}

const OUTLINE_LINES = 2048;
/** A fold keeps no more rows than this, so that there is room to go on. */
const KEPT_ROWS = OUTLINE_LINES / 2;
const WAITING_LINES = 512;
const FIRST_KEYS_OF_A_FAMILY = 3;
const OTHER_LINE = OUTLINE_LINES + WAITING_LINES;
const FIRST_GIVEN_LINE = OTHER_LINE + 1;

export class PatternTable {
  readonly sheet: Sheet;
  private readonly classes: Uint8Array;
  private readonly outliner: Outliner;
  readonly stencils: Stencils;
  private readonly given: readonly string[];
  private readonly globs: Glob[];
  private readonly index: OutlineIndex;
  /** For each waiting line, the hash of its outline and the line that it is added to if another needs the place. */
  private readonly waitingHash = new Int32Array(WAITING_LINES);
  private readonly waitingHome = new Int32Array(WAITING_LINES);
  private folded: PatternRow[] = [];
  private learned: Cover;
  /** True once folding has failed to make room, after which a new outline has to earn its line. */
  private crowded = false;
  /** Rises with each fold, or a few thousand busy names would earn lines and force folds without end. */
  private keysOfAFamily = FIRST_KEYS_OF_A_FAMILY;

  /** `extraColumns` names further sums, which the caller adds to `sheet.cells` and finds in each row's `extra`. */
  constructor(
    options: PatternOptions,
    labels: Labels,
    extraColumns: readonly string[],
    private readonly beforeFolding: () => void,
  ) {
    this.classes = alphabetFor(options.separator ?? null);
    this.outliner = new Outliner(this.classes);
    this.index = new OutlineIndex(OUTLINE_LINES, this.outliner.outline);
    this.stencils = new Stencils(this.classes);
    this.learned = new Cover(this.classes);
    this.given = options.patterns ?? [];
    this.globs = this.given.map((pattern) => new Glob(Buffer.from(pattern)));
    this.sheet = new Sheet(FIRST_GIVEN_LINE + this.given.length, labels, extraColumns);
  }

  /** The rows so far, not yet folded. */
  rows(): PatternRow[] {
    const { sheet, index } = this;
    for (let place = 0; place < WAITING_LINES; place++) sheet.move(OUTLINE_LINES + place, this.waitingHome[place]);
    const rows = [
      ...Array.from({ length: index.size }, (_, line) => sheet.rowOn(line, patternOf(index.outlineAt(line)), 'ids')),
      sheet.rowOn(OTHER_LINE, OTHER_PATTERN, 'ids'),
      ...this.given.map((pattern, at) => sheet.rowOn(FIRST_GIVEN_LINE + at, pattern, 'given')),
    ];
    return combineRows([...this.folded, ...rows.filter((row) => row.keys > 0)]);
  }

  /** The key's line of the sheet. */
  lineFor(record: KeyRecord): number {
    const { globs, outliner } = this;
    for (let at = 0; at < globs.length; at++) {
      if (globs[at].matches(record.keyBytes, record.keyStart, record.keyEnd)) return FIRST_GIVEN_LINE + at;
    }
    const known = this.stencils.find(record.keyBytes, record.keyWords, record.keyStart, record.keyEnd);
    if (known !== ABSENT) return known;
    outliner.read(record.keyBytes, record.keyStart, record.keyEnd);
    const line = this.index.find(outliner.length);
    if (line === ABSENT) return this.lineForNew(record);
    this.stencils.offer(record, line);
    return line;
  }

  private lineForNew(record: KeyRecord): number {
    const { index, sheet } = this;
    const { hash } = index;
    const { outline, length } = this.outliner;
    if (!index.hasRoomFor(length)) {
      this.makeRoom();
      return this.lineFor(record);
    }
    const covering = this.learned.find(outline, length);
    if (covering === UNCOVERED && !this.crowded) return index.add(length);
    const home = covering === UNCOVERED ? OTHER_LINE : covering;
    const place = hash % WAITING_LINES;
    const waiting = OUTLINE_LINES + place;
    if (this.waitingHash[place] !== hash || this.waitingHome[place] !== home) {
      sheet.move(waiting, this.waitingHome[place]);
      this.waitingHash[place] = hash;
      this.waitingHome[place] = home;
    }
    if (sheet.keysOn(waiting) + 1 < this.keysOfAFamily) return waiting;
    const line = index.add(length);
    sheet.move(waiting, line);
    return line;
  }

  private makeRoom(): void {
    this.beforeFolding();
    const rows = foldSoFar(this.rows(), this.classes);
    this.keysOfAFamily++;
    this.crowded ||= rows.length > KEPT_ROWS;
    this.folded = limitRows(rows, KEPT_ROWS);
    this.sheet.clear();
    this.index.clear();
    this.stencils.clear();
    this.learned = new Cover(this.classes);
    let covers = 0;
    for (const row of this.folded.toSorted((a, b) => b.keys - a.keys)) {
      if (row.origin === 'given' || row.pattern === OTHER_PATTERN) continue;
      const outline = outlineOf(row.pattern);
      this.outliner.outline.set(Buffer.from(outline, 'latin1'));
      this.index.find(outline.length);
      const line = this.index.add(outline.length);
      if (row.origin === 'names' && covers++ < MOST_COVERS) this.learned.add(outline, line);
    }
  }
}
