/**
 * A string that is edited in place. When it runs out of room it takes twice what it needs, or from 1 MiB on, 1 MiB
 * more. It never gives room back.
 *
 *     | header | bytes … length | spare … capacity | 0 |
 */
import { writeLatin1 } from '../../encodings/pack-storage.js';
import { newSdsHeader, SdsHeader, sdsHeaderFor, sdsLargestCapacity } from '../../encodings/sds.js';
import type { Meter } from '../../memory/meter.js';
import { meterSds } from '../../memory/string.js';
import type { Target } from '../../target/target.js';
import type { Runtime } from '../runtime.js';

const LARGEST_SPARE = 1024 * 1024;
const LENGTH_PER_TOLERATED_SPARE = 10;
const LINE_END_BYTES = 2;
const WIDER: Readonly<Record<number, number>> = {
  [SdsHeader.TYPE_8]: SdsHeader.TYPE_16,
  [SdsHeader.TYPE_16]: SdsHeader.TYPE_32,
  [SdsHeader.TYPE_32]: SdsHeader.TYPE_64,
};

const withSpare = (needed: number): number => needed + Math.min(needed, LARGEST_SPARE);

export class Sds {
  /** The content is `bytes[0 … length)`. Growing may replace the buffer. */
  bytes: Buffer;
  length: number;
  /** One of `SdsHeader`. */
  header = 0;
  /** The header's `alloc`. */
  capacity = 0;

  /** A string made at its full length. It takes `bytes` over. */
  constructor(target: Target, bytes: Buffer) {
    this.bytes = bytes;
    this.length = bytes.length;
    this.allocate(target, newSdsHeader(target.profile.sdsHeader, bytes.length), bytes.length);
  }

  /** The input buffer in which a long argument arrived with its line end, as it is stored. */
  static ofInputBuffer(target: Target, bytes: Buffer): Sds {
    const { longArguments, sdsHeader } = target.profile;
    const sds = new Sds(target, bytes);
    if (longArguments === 'trimmed') return sds;
    const needed = bytes.length + LINE_END_BYTES;
    const capacity = longArguments === 'fitted' ? needed : withSpare(needed);
    sds.allocate(target, sdsHeaderFor(sdsHeader, capacity), capacity);
    sds.trim(target);
    return sds;
  }

  /** The content, without a copy. */
  view(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  /** Makes room for `extra` more bytes, and with `greedy` for as many again as the string then has. */
  makeRoom(runtime: Runtime, extra: number, greedy = true): void {
    const needed = this.length + extra;
    if (needed > this.bytes.length) this.enlargeBuffer(runtime, needed);
    if (needed <= this.capacity) return;
    const { target, tracer } = runtime;
    const [before, capacityBefore] = [this.allocated(target), this.capacity];
    const wanted = greedy ? withSpare(needed) : needed;
    this.allocate(target, Math.max(SdsHeader.TYPE_8, sdsHeaderFor(target.profile.sdsHeader, wanted)), wanted);
    tracer?.note(
      'sds-growth',
      `capacity ${capacityBefore} → ${this.capacity}, to hold ${needed} bytes`,
      this.allocated(target) - before,
    );
  }

  /** Sets the length within the room that there is. New bytes are whatever the buffer held. */
  setLength(runtime: Runtime, length: number): void {
    if (length > this.bytes.length) this.enlargeBuffer(runtime, length);
    this.length = length;
    // The smallest header has no `alloc`, so it forgets the room that it gives up.
    if (this.header === SdsHeader.TYPE_5) this.capacity = length;
  }

  /** Lengthens the string to at least `length` bytes, with zeros. */
  growZeroed(runtime: Runtime, length: number): void {
    if (length <= this.length) return;
    this.makeRoom(runtime, length - this.length);
    this.bytes.fill(0, this.length, length);
    this.length = length;
  }

  append(runtime: Runtime, text: string): void {
    this.makeRoom(runtime, text.length);
    writeLatin1(this.bytes, this.length, text);
    this.length += text.length;
  }

  /** Records an allocation for `capacity` bytes under `header`, as the target rounds it. */
  allocate({ profile, allocator }: Target, header: number, capacity: number): void {
    this.header = header;
    this.capacity = capacity;
    if (!profile.sdsKeepsRounding || header === SdsHeader.TYPE_5) return;
    const usable = allocator.usable(header + capacity + 1);
    const overflows = usable - header - 1 > sdsLargestCapacity(header);
    if (overflows && profile.sdsHeader === 'by-allocation') this.header = WIDER[header];
    this.capacity = Math.min(usable - this.header - 1, sdsLargestCapacity(this.header));
  }

  /** Gives up the spare capacity if that is over a tenth of the length. The header stays. */
  trim(target: Target): void {
    if (this.capacity - this.length <= Math.floor(this.length / LENGTH_PER_TOLERATED_SPARE)) return;
    if (target.profile.trimKeepsRounding) this.allocate(target, this.header, this.length);
    else this.capacity = this.length;
  }

  /** Lists the allocation, and returns what `MEMORY USAGE` counts for it. */
  measure(meter: Meter): number {
    return meterSds(meter, 'value', this.header, this.length, this.capacity, 1);
  }

  private allocated({ allocator }: Target): number {
    return allocator.usable(this.header + this.capacity + 1);
  }

  /** This process doubles its buffer at any size, which keeps a run of appends linear. */
  private enlargeBuffer({ guard }: Runtime, needed: number): void {
    const size = Math.max(needed, 2 * this.bytes.length);
    guard.spend(size);
    const larger = Buffer.allocUnsafe(size);
    this.bytes.copy(larger);
    this.bytes = larger;
  }
}
