/** An inspection as Markdown: the summary, and a table of fields for each allocation. */

import type { Allocation, Field, Inspection } from '../../inspect/inspection.js';
import { type Block, type Cell, code, heading, item, paragraph, table } from '../document.js';
import { renderMarkdown } from '../markdown.js';
import { figureColumn, textColumn } from '../sections/cells.js';
import { allocationName, allocationSize, drawnBytes, legendOf, valueText } from './cells.js';
import { summaryBlocks } from './summary.js';

const COLUMNS = [
  figureColumn('Offset'),
  textColumn('Bytes'),
  textColumn('Field'),
  textColumn('Value'),
  textColumn('Meaning'),
] as const;
/** A longer string takes several rows. */
const BYTES_PER_ROW = 16;

function fieldRows(field: Field): Cell[][] {
  const { offset, name, group, about } = field;
  const { pairs, omitted } = drawnBytes(field);
  return Array.from({ length: Math.max(1, Math.ceil(pairs.length / BYTES_PER_ROW)) }, (_, row) => {
    const from = row * BYTES_PER_ROW;
    const cut = omitted > 0 && from + BYTES_PER_ROW >= pairs.length ? ['…'] : [];
    const texts = row > 0 ? ['', '', ''] : [group ? `${group}.${name}` : name, code(valueText(field)), about];
    return [String(offset + from), code([...pairs.slice(from, from + BYTES_PER_ROW), ...cut].join(' ')), ...texts];
  });
}

function allocationBlocks(allocation: Allocation): Block[] {
  const size = `: ${allocationSize(allocation)}`;
  if (allocation.count !== undefined) return [item(allocationName(allocation), size)];
  return [paragraph(code(allocationName(allocation)), size), table(COLUMNS, allocation.fields.flatMap(fieldRows))];
}

export function inspectionMarkdown(inspection: Inspection): string {
  return renderMarkdown([
    ...summaryBlocks(inspection, true),
    heading('Bytes'),
    paragraph(legendOf(inspection)),
    ...inspection.allocations.flatMap(allocationBlocks),
  ]);
}
