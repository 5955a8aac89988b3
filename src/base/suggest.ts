/** Finds the name that a person probably meant to type. */

/** Insertions, deletions, replacements and swaps of neighbours that turn `from` into `to`. */
function editDistance(from: string, to: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const replaced = previous[column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1);
      current[column] = Math.min(replaced, previous[column] + 1, current[column - 1] + 1);
      const swapped = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      if (swapped) current[column] = Math.min(current[column], older[column - 2] + 1);
    }
    [older, previous] = [previous, current];
  }
  return previous[to.length];
}

/** The closest of `names` that is at most `tolerance` edits from `typed`. By default, one edit in three letters. */
export function closestName(
  typed: string,
  names: Iterable<string>,
  tolerance = Math.ceil(typed.length / 3),
): string | null {
  let best: string | null = null;
  let least = tolerance + 1;
  for (const name of names) {
    if (Math.abs(name.length - typed.length) >= least) continue;
    const distance = editDistance(typed.toLowerCase(), name.toLowerCase());
    if (distance < least) [best, least] = [name, distance];
  }
  return best;
}

/** A sentence to append to a message, with its leading space, or nothing when no name is close. */
export function didYouMean(typed: string, names: Iterable<string>): string {
  const name = closestName(typed, names);
  return name === null ? '' : ` Did you mean ${name}?`;
}
