/**
 * How older releases find the keys of a cluster slot.
 *
 *     skiplist     a node for each key, scored by its slot, which points to an object with the name
 *     radix-tree   | slot, 2 bytes | name |   for each key, without a value
 */
import type { Target } from '../target/target.js';
import { Meter } from './meter.js';
import { RadixCounter, RadixShape, radixNodeBytes } from './radix.js';
import { meterElement, meterNewSds, OBJECT_BYTES } from './string.js';
import { meterExpectedNodes } from './zset.js';

/** The names kept to measure the tree by, each counted with what a string costs us besides. */
const SAMPLE_BYTES = 8 * 1024 * 1024;
const STRING_OVERHEAD = 32;

/** A name that a load reads is never embedded in its object. */
function meterSlotNode(meter: Meter, nameLength: number, loaded: boolean): void {
  if (loaded) {
    meter.allocate('robj', OBJECT_BYTES, 0, 0, 1);
    meterNewSds(meter, 'key', nameLength, 1);
  } else meterElement(meter, 'key', nameLength, 'text', 1);
}

/** The index for `keys` names of one length that share no prefix: a branch entry, a run and a leaf for each. */
export function estimateSlotIndex(target: Target, keys: number, nameLength: number): number {
  const { slotIndex } = target.profile;
  if (!target.settings.clusterEnabled) return 0;
  const meter = new Meter(target);
  if (slotIndex === 'skiplist') {
    meterSlotNode(meter, Math.round(nameLength), false);
    meterExpectedNodes(meter, 0, 1);
  } else if (slotIndex === 'radix-tree') {
    meter.allocate('run', radixNodeBytes(Math.round(nameLength), 1, false), 0, 0, 1);
    meter.allocate('leaf and branch', radixNodeBytes(0, 0, false), 0, 0, 2);
  }
  return meter.allocated * keys;
}

/** Takes every key of a cluster node. The tree is measured on as many whole slots as fit in the sample. */
export class SlotIndexTally {
  private keys = 0;
  private readonly objects: Meter;
  private readonly sample = new Map<number, string[]>();
  private sampleBytes = 0;
  private takesNewSlots = true;

  constructor(
    private readonly target: Target,
    private readonly loaded: boolean,
  ) {
    this.objects = new Meter(target);
  }

  add(slot: number, bytes: Buffer, start: number, end: number): void {
    this.keys++;
    const { slotIndex } = this.target.profile;
    if (slotIndex === 'skiplist') meterSlotNode(this.objects, end - start, this.loaded);
    if (slotIndex !== 'radix-tree' || this.sampleBytes > SAMPLE_BYTES) return;
    if (this.takesNewSlots && !this.sample.has(slot)) this.sample.set(slot, []);
    const names = this.sample.get(slot);
    if (names === undefined) return;
    names.push(bytes.toString('latin1', start, end));
    this.sampleBytes += end - start + STRING_OVERHEAD;
    if (this.sampleBytes > SAMPLE_BYTES) this.halveSample();
  }

  bytes(): number {
    const meter = new Meter(this.target);
    if (this.target.profile.slotIndex === 'skiplist') meterExpectedNodes(meter, 0, this.keys);
    if (this.sample.size === 0) return meter.allocated + this.objects.allocated;
    const tree = new RadixShape();
    const counter = new RadixCounter();
    counter.begin(tree, false);
    for (const [slot, names] of [...this.sample].sort(([a], [b]) => a - b)) {
      const prefix = String.fromCharCode(slot >> 8, slot & 0xff);
      for (const name of names.sort())
        counter.add(Buffer.from(prefix + name, 'latin1'), 0, prefix.length + name.length);
    }
    counter.end();
    tree.measureNodes(meter, 'raxNode');
    return (meter.allocated * this.keys) / tree.keys;
  }

  private halveSample(): void {
    this.takesNewSlots = false;
    for (const [index, [slot, names]] of [...this.sample].entries()) {
      if (index % 2 === 0) continue;
      this.sample.delete(slot);
      for (const name of names) this.sampleBytes -= name.length + STRING_OVERHEAD;
    }
  }
}
