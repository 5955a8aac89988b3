/** Adds up a cluster's memory by hash slot and by hash tag, in bounded memory. */
import { textOf } from '../../base/text.js';
import { hashTagOf, keySlot, SLOT_COUNT } from '../../encodings/key-slot.js';
import type { LiveFacts } from '../../memory/live-facts.js';

const LISTED = 20;
/** A heavy tag dominates its slot, so each slot keeps its few heaviest candidates and no more. */
const TAGS_PER_SLOT = 8;

interface TagWeight {
  tag: string;
  keys: number;
  allocated: number;
  /** The weight of the tags that it pushed out. It lets a tag of many small keys rise past a few large ones. */
  inherited: number;
}

export class SlotWeights {
  private readonly keys = new Float64Array(SLOT_COUNT);
  private readonly allocated = new Float64Array(SLOT_COUNT);
  private readonly nodes: string[] = new Array(SLOT_COUNT).fill('');
  private readonly tags: TagWeight[][] = Array.from({ length: SLOT_COUNT }, () => []);

  add(node: string, key: string, allocated: number): void {
    const slot = keySlot(key);
    this.keys[slot]++;
    this.allocated[slot] += allocated;
    this.nodes[slot] = node;
    const tag = hashTagOf(key);
    if (tag === null) return;
    const weight = this.tags[slot].find((each) => each.tag === tag) ?? this.admit(this.tags[slot], tag);
    weight.keys++;
    weight.allocated += allocated;
  }

  /** `scale` turns the figures of a sample into those of the whole. */
  heaviest(scale: number): Pick<LiveFacts, 'heaviestSlots' | 'heaviestTags'> {
    const listed = <Row extends { keys: number; allocated: number }>(rows: Row[]): Row[] =>
      rows
        .filter((row) => row.keys > 0)
        .sort((a, b) => b.allocated - a.allocated)
        .slice(0, LISTED)
        .map((row) => ({ ...row, keys: Math.round(row.keys * scale), allocated: Math.round(row.allocated * scale) }));
    const slots = this.nodes.map((node, slot) => ({
      slot,
      node,
      keys: this.keys[slot],
      allocated: this.allocated[slot],
    }));
    const tags = this.tags.flatMap((weights, slot) =>
      weights.map(({ tag, keys, allocated }) => ({ tag, slot, keys, allocated })),
    );
    return {
      heaviestSlots: listed(slots),
      heaviestTags: listed(tags).map((row) => ({ ...row, tag: textOf(Buffer.from(row.tag, 'latin1')) })),
    };
  }

  private admit(weights: TagWeight[], tag: string): TagWeight {
    // The tag is a slice of a whole reply, which a copy lets go of.
    const weight = { tag: Buffer.from(tag, 'latin1').toString('latin1'), keys: 0, allocated: 0, inherited: 0 };
    if (weights.length === TAGS_PER_SLOT) {
      const rank = (each: TagWeight): number => each.allocated + each.inherited;
      const lightest = weights.reduce((least, each) => (rank(each) < rank(least) ? each : least));
      weight.inherited = rank(lightest);
      weights.splice(weights.indexOf(lightest), 1);
    }
    weights.push(weight);
    return weight;
  }
}
