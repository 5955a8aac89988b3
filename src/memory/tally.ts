/** How many things there are of each size. */
export class Tally extends Map<number, number> {
  add(size: number, count: number): void {
    this.set(size, (this.get(size) ?? 0) + count);
  }
}
