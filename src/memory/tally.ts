/** How many things there are of each size. */
export class Tally extends Map<number, number> {
  /** Clearing a map allocates, even an empty one. */
  override clear(): void {
    if (this.size > 0) super.clear();
  }

  add(size: number, count: number): void {
    this.set(size, (this.get(size) ?? 0) + count);
  }
}
