/** How every view spells an allocation's heading, a field's bytes and its value. */
import { formatCount } from '../../base/figures.js';
import type { Allocation, Field, Inspection } from '../../inspect/inspection.js';
import { exactBytes } from './summary.js';

const UNKNOWN_BYTE = '??';
const UNUSED_BYTE = '··';
/** Of a longer run of unknown bytes, only so many are drawn. */
const DRAWN_UNKNOWNS = 8;

export interface Drawn {
  /** Two characters for each byte that is drawn. */
  readonly pairs: readonly string[];
  /** The bytes that are not. */
  readonly omitted: number;
}

export function drawnBytes({ hex, length, role, folded }: Field): Drawn {
  const count = folded ? 0 : Math.min(length, DRAWN_UNKNOWNS);
  const pairs = hex?.match(/../g) ?? new Array<string>(count).fill(role === 'unused' ? UNUSED_BYTE : UNKNOWN_BYTE);
  return { pairs, omitted: length - pairs.length };
}

/** Raw: whoever draws it escapes it. */
export function valueText({
  value,
  text,
  chance,
  folded,
  role,
  length,
}: Pick<Field, 'value'> & Partial<Field>): string {
  const mark = chance ? '~' : '';
  if (value === null) return role === 'unused' && length !== undefined ? mark + exactBytes(length) : '?';
  return text ? `"${value}${folded ? '…' : ''}"` : `${mark}${value}`;
}

export const allocationName = ({ name, of, count }: Allocation): string =>
  count === undefined ? [name, of].filter(Boolean).join(' · ') : `${name} × ${formatCount(count)} more`;

export const allocationSize = ({ requested, allocated }: Allocation): string =>
  requested === allocated ? exactBytes(allocated) : `${formatCount(requested)} B in ${exactBytes(allocated)}`;

/** Fields in runs: those of one group, or one alone. */
export function groupsOf(fields: readonly Field[]): Field[][] {
  const groups: Field[][] = [];
  for (const [at, field] of fields.entries()) {
    if (field.group === undefined || field.group !== fields[at - 1]?.group) groups.push([]);
    groups[groups.length - 1].push(field);
  }
  return groups;
}

/** What the marks in the bytes mean, of those that occur. */
export function legendOf({ allocations }: Inspection): string {
  const any = (test: (field: Field) => boolean): boolean => allocations.some(({ fields }) => fields.some(test));
  return [
    `${UNKNOWN_BYTE} cannot be known`,
    any(({ role, hex, folded }) => role === 'unused' && hex === null && !folded) && `${UNUSED_BYTE} unused`,
    any(({ chance }) => chance === true) && '~ one outcome of chance (--seed)',
    any(({ folded }) => folded === true) && '--all unfolds',
  ]
    .filter((entry) => entry !== false)
    .join(', ');
}
