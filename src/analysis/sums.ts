/** The arithmetic that lets summaries merge in any order. */

/** Rows with the same name become one. */
export function combine<T>(rows: readonly T[], nameOf: (row: T) => string | number, add: (a: T, b: T) => T): T[] {
  const byName = new Map<string | number, T>();
  for (const row of rows) {
    const name = nameOf(row);
    const earlier = byName.get(name);
    byName.set(name, earlier === undefined ? row : add(earlier, row));
  }
  return [...byName.values()];
}

/** `a`, with the named fields of `b` added to its own. */
export function addFields<Field extends string, T extends Record<Field, number>>(
  a: T,
  b: T,
  fields: readonly Field[],
): T {
  return { ...a, ...Object.fromEntries(fields.map((field) => [field, a[field] + b[field]])) };
}

/** A sum with an unknown part is unknown. */
export const sumOrNull = (a: number | null, b: number | null): number | null =>
  a === null || b === null ? null : a + b;

/** Typed arrays hold an unknown as NaN, which spreads through sums in the same way. */
export const nullIfUnknown = (sum: number): number | null => (Number.isNaN(sum) ? null : sum);

/** By code unit, so that an order never depends on the machine's locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Of two sorted lists. */
export function union<T extends string>(a: T[], b: T[]): T[] {
  return b.every((name) => a.includes(name)) ? a : [...new Set([...a, ...b])].sort();
}
