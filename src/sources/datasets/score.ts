/** Reads a sorted set's score as people and spreadsheets write numbers. */
import { parseIsoTime } from '../../base/clock.js';
import { parseDouble } from '../../encodings/double.js';

/** The ways to write a number that are not the server's: what groups the thousands, and what marks the decimals. */
const NOTATIONS: readonly { readonly pattern: RegExp; readonly group: RegExp }[] = [
  { pattern: /^[-+]?[1-9]\d{0,2}([, '’]\d{3})+(\.\d+)?$/, group: /[, '’]/g },
  { pattern: /^[-+]?([1-9]\d{0,2}([. ]\d{3})+|\d+)(,\d+)?(e[-+]?\d+)?$/i, group: /[. ]/g },
];
const MILLISECONDS = 1000;

export type Score = { readonly text: string; readonly isDate?: true } | { readonly fault: string };

export function scoreOf(cell: string): Score {
  if (!Number.isNaN(parseDouble(cell))) return { text: cell };
  const typed = cell.normalize('NFKC').trim().replace('\u2212', '-');
  if (!Number.isNaN(parseDouble(typed))) return { text: typed };
  const [reading, other = reading] = NOTATIONS.filter(({ pattern }) => pattern.test(typed)).map(({ group }) =>
    typed.replace(group, '').replace(',', '.'),
  );
  if (reading !== other) return { fault: 'has a comma that may group thousands or mark decimals. Write 1234 or 1.234' };
  if (reading !== undefined) return { text: reading };
  const instant = parseIsoTime(typed);
  if (instant !== null) return { text: String(instant / MILLISECONDS), isDate: true };
  return { fault: 'is neither a number nor an ISO date' };
}
