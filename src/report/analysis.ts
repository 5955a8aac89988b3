/** The report of `analyze`. Its first screen says where the memory goes, and each later section answers one more question. */
import type { Report } from '../analysis/report.js';
import type { Block } from './document.js';
import { liveBlocks } from './live.js';
import { bandSections } from './sections/bands.js';
import { databaseSection, patternSection, sourceSection, splitSection, typeSection } from './sections/breakdown.js';
import { gapSection, provenSection } from './sections/dump-facts.js';
import { headline } from './sections/headline.js';
import { keySection } from './sections/key-lists.js';
import { adviceSection, noteSection } from './sections/notes.js';

export interface Layout {
  /** The most rows in a list. */
  readonly top?: number;
  /** Whether to repeat the warnings, for a report that is read away from the terminal. */
  readonly withWarnings?: boolean;
}

/** With the headline and the split, this many patterns fill a screen of 24 lines. */
const DEFAULT_ROWS = 10;

/** How the data compares with what its server says of itself. */
export const serverSections = (report: Report): Block[] => [...gapSection(report), ...liveBlocks(report)];

export function analysisDocument(report: Report, { top = DEFAULT_ROWS, withWarnings }: Layout = {}): Block[] {
  const hasKeys = report.totals.keys > 0;
  return [
    ...headline(report),
    ...(hasKeys ? [...patternSection(report, top), ...splitSection(report)] : []),
    ...adviceSection(report, top),
    ...provenSection(report),
    ...sourceSection(report),
    ...databaseSection(report),
    ...(hasKeys ? typeSection(report) : []),
    ...keySection('Biggest keys', report.bigKeys.slice(0, top), 'allocated', report),
    ...bandSections(report),
    ...keySection('Longest unused keys', report.idleKeys.slice(0, top), 'idleSeconds', report),
    ...keySection('Hottest keys', report.hotKeys.slice(0, top), 'frequency', report),
    ...serverSections(report),
    ...noteSection(report, withWarnings ? report.warnings : []),
  ];
}
