/** A what-if as a document. */
import { describeTarget } from '../../analysis/target-text.js';
import type { WhatIf } from '../../analysis/what-if/result.js';
import { formatBytes, plural } from '../../base/figures.js';
import { type Block, code, paragraph, title, toned } from '../document.js';
import { faint, subjectOf } from '../sections/cells.js';
import { rehashSection } from './rehash.js';
import { patternSection, scenarioSections } from './scenarios.js';
import { tuningSections } from './tuning.js';

/** Everything but the heading and the tuning. */
export function comparisonBlocks({ scenarios }: WhatIf, top: number): Block[] {
  return [
    ...(scenarios.length > 1 ? scenarioSections(scenarios) : []),
    ...scenarios.flatMap((scenario) => patternSection(scenario, top)),
    ...rehashSection(scenarios),
  ];
}

export function whatIfDocument(result: WhatIf, top: number): Block[] {
  const { scenarios, tuning, target, partial, incomplete } = result;
  const { usedMemory, keys } = scenarios[0].totals;
  const hint = [
    faint('Compare with '),
    code('--try server=valkey-9.0'),
    faint(', '),
    code('--tune'),
    faint(' or '),
    code('--scale 3'),
    faint('.'),
  ];
  return [
    title(subjectOf(result), faint(` · ${describeTarget(target)}`)),
    paragraph(toned('strong', formatBytes(usedMemory)), ` in ${plural(keys, 'key')}`),
    ...(partial || incomplete
      ? [paragraph(toned('bad', partial ? 'Partial:' : 'Incomplete:'), ' some keys or writes are missing.')]
      : []),
    ...(scenarios.length === 1 && tuning === null ? [paragraph(...hint)] : []),
    ...comparisonBlocks(result, top),
    ...(tuning ? tuningSections(tuning) : []),
  ];
}
