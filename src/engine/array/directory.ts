/** The sizes of the tables through which a server finds an array's slices. memory/array.ts draws them. */
import {
  doubledTo,
  FIRST_SUPERDIR_CAPACITY,
  meterBlocks,
  meterDirectory,
  meterSuperdir,
  SLICES_PER_BLOCK,
} from '../../memory/array.js';
import type { Meter } from '../../memory/meter.js';

const blockOf = (slice: bigint): bigint => slice / BigInt(SLICES_PER_BLOCK);

export class Directory {
  /** The pointers of the flat directory, or the entries of the superdir. */
  capacity = 0;
  /** How many slices each block has. Null until a slice has lain beyond the flat directory. */
  blocks: Map<bigint, number> | null = null;

  /** Makes room for the slice with this number, beside the `others` that there are. */
  add(slice: bigint, others: number): void {
    if (this.blocks === null && slice < SLICES_PER_BLOCK) {
      this.capacity = doubledTo(this.capacity || 1, Number(slice) + 1);
      return;
    }
    if (this.blocks === null) {
      this.blocks = new Map(others > 0 ? [[0n, others]] : []);
      this.capacity = FIRST_SUPERDIR_CAPACITY;
    }
    this.blocks.set(blockOf(slice), (this.blocks.get(blockOf(slice)) ?? 0) + 1);
    this.capacity = doubledTo(this.capacity, this.blocks.size);
  }

  /** `highest` is the number of the highest slice that is left. Only a flat directory shrinks. */
  remove(slice: bigint, highest: bigint): void {
    const left = (this.blocks?.get(blockOf(slice)) ?? 0) - 1;
    if (this.blocks === null) this.capacity = doubledTo(1, Number(highest) + 1);
    else if (left > 0) this.blocks.set(blockOf(slice), left);
    else this.blocks.delete(blockOf(slice));
  }

  clone(): Directory {
    return Object.assign(new Directory(), { capacity: this.capacity, blocks: this.blocks && new Map(this.blocks) });
  }

  measure(meter: Meter, slices: number): void {
    meter.subject = this;
    if (this.blocks === null) meterDirectory(meter, this.capacity, slices);
    else {
      meterSuperdir(meter, this.capacity, this.blocks.size);
      meterBlocks(meter, slices, this.blocks.size);
    }
  }
}
