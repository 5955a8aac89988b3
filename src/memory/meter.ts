/**
 * A structure lists its allocations once, to a meter. `Meter` adds them up; `KeepingMeter` also keeps each one.
 *
 *     |<------------------- allocated ------------------->|
 *     |<------------- requested ------------>|
 *     | headers and pointers | payload | spare | rounding |
 */
import type { Target } from '../target/target.js';

/** What one key costs on one target. The four parts sum to `allocated`. */
export class KeyCost {
  /** As `OBJECT ENCODING` names it. */
  encoding = '';
  /** What `MEMORY USAGE key SAMPLES 0` answers, or null where the server has no such command. */
  memoryUsage: number | null = 0;
  /** The fall in `used_memory` when the key is deleted. */
  allocated = 0;
  payload = 0;
  headers = 0;
  spare = 0;
  rounding = 0;
  /** False where chance, glibc or a module has a say in the figures. */
  exact = true;
}

export class Meter extends KeyCost {
  /** The running answer of `MEMORY USAGE`. Each structure adds what the server counts for it, quirks included. */
  reported = 0;
  /** The live structure that the next allocations belong to. Only a `KeepingMeter` looks at it. */
  subject: unknown = null;

  constructor(readonly target: Target) {
    super();
  }

  /** Starts a key. */
  reset(): void {
    this.allocated = this.payload = this.spare = this.rounding = this.reported = 0;
    this.exact = this.target.allocator.exact;
  }

  /**
   * Adds `count` equal allocations and returns the allocated size of one. What is neither `payload` nor `spare` is
   * headers and pointers. A fractional `count` is an expected value.
   */
  allocate(_name: string, requested: number, payload: number, spare: number, count: number): number {
    const allocated = this.target.allocator.usable(requested);
    this.allocated += allocated * count;
    this.payload += payload * count;
    this.spare += spare * count;
    this.rounding += (allocated - requested) * count;
    return allocated;
  }

  /** Ends a key: rounds expected values to whole bytes and fills in `headers` and `memoryUsage`. */
  finish(): void {
    this.allocated = Math.round(this.allocated);
    this.payload = Math.round(this.payload);
    this.spare = Math.round(this.spare);
    this.rounding = Math.round(this.rounding);
    this.headers = this.allocated - this.payload - this.spare - this.rounding;
    this.memoryUsage = Math.round(this.reported);
  }
}

export interface KeptAllocation {
  readonly name: string;
  readonly requested: number;
  readonly allocated: number;
  readonly count: number;
  readonly subject: unknown;
}

export class KeepingMeter extends Meter {
  allocations: KeptAllocation[] = [];

  override reset(): void {
    super.reset();
    this.allocations = [];
  }

  override allocate(name: string, requested: number, payload: number, spare: number, count: number): number {
    const allocated = super.allocate(name, requested, payload, spare, count);
    if (count > 0) this.allocations.push({ name, requested, allocated, count, subject: this.subject });
    return allocated;
  }
}
