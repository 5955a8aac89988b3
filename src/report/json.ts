/** JSON with a line for each row, so that a saved report is short and a change to it reads well in a diff. */

/** What is nested deeper than this stays on one line. */
const SPREAD_DEPTH = 2;
/** `JSON.stringify` leaves these as they are, and a terminal would act on them. */
const UNSAFE = /[\u007f-\u009f\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** `value` on one line. */
export function jsonLine(value: unknown): string {
  return JSON.stringify(value).replace(UNSAFE, (unsafe) => `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function spread(value: unknown, depth: number): string {
  if (depth === SPREAD_DEPTH || typeof value !== 'object' || value === null) return jsonLine(value);
  const isList = Array.isArray(value);
  const indent = '  '.repeat(depth);
  const lines = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([name, member]) => `${indent}  ${isList ? '' : `${jsonLine(name)}: `}${spread(member, depth + 1)}`);
  const inside = lines.length === 0 ? '' : `\n${lines.join(',\n')}\n${indent}`;
  return isList ? `[${inside}]` : `{${inside}}`;
}

export function renderJson(value: object): string {
  return `${spread(value, 0)}\n`;
}
