/** What must hold for every inspection. */
export const foundIn = (engine, key, db = 0) => ({
  source: 'test',
  engine,
  db,
  key,
  stored: engine.database(db).inspect(key),
  history: [],
  warnings: [],
});

const sumOf = (branches) =>
  branches.reduce((sum, { allocated, children = [] }) => sum + allocated + sumOf(children), 0);

export function faultsOf({ allocated, allocations, tree, why, next }) {
  const faults = [];
  if (sumOf(allocations) !== allocated) faults.push(`the allocations sum to ${sumOf(allocations)}, not ${allocated}`);
  if (sumOf(tree) !== allocated) faults.push(`the tree sums to ${sumOf(tree)}, not ${allocated}`);
  if (/undefined|NaN|Infinity/.test(`${why} ${next}`)) faults.push(`the reasons read: ${why} ${next}`);
  for (const allocation of allocations) {
    let end = 0;
    for (const { name, offset, length, value, hex, folded } of allocation.fields) {
      const whole = hex === null || folded || hex.length === 2 * length;
      const sound = offset === end && length > 0 && whole && name !== 'undescribed' && value !== undefined;
      if (!sound) faults.push(`${allocation.name}.${name} of ${length} bytes at ${offset}`);
      end += length;
    }
    if (end !== allocation.allocated) faults.push(`the fields of ${allocation.name} end at ${end}`);
  }
  return faults;
}
