/** The index from an id to the groups that wait for it. The server keeps a list of them; here their number will do. */
import type { Meter } from '../../memory/meter.js';
import { meterReferences, meterTrees, StreamTree } from '../../memory/stream.js';
import type { Profile } from '../../target/profile.js';
import { RadixTree } from '../tables/radix-tree.js';

export class GroupReferences {
  /** Made for the first pending entry, and kept from then on. */
  tree: RadixTree<{ groups: number }> | null = null;
  private total = 0;

  constructor(private readonly profile: Profile) {}

  has(key: string): boolean {
    return this.tree?.get(key) !== undefined;
  }

  add(key: string): void {
    this.tree ??= new RadixTree(this.profile);
    const known = this.tree.get(key);
    if (known) known.groups++;
    else this.tree.add(key, { groups: 1 });
    this.total++;
  }

  remove(key: string): void {
    const known = this.tree?.get(key);
    if (known && --known.groups === 0) this.tree?.delete(key);
    this.total--;
  }

  measure(meter: Meter): void {
    if (this.tree === null) return;
    meterTrees(meter, StreamTree.REFERENCES, this.tree);
    meter.subject = this;
    meterReferences(meter, this.tree.keys, this.total);
  }
}
