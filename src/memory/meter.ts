/**
 * A structure lists its allocations once, to a meter. `Meter` adds them up; `KeepingMeter` also keeps each one.
 *
 *     |<------------------- allocated ------------------->|
 *     |<------------- requested ------------>|
 *     | headers and pointers | payload | spare | rounding |
 */

import type { Profile } from '../target/profile.js';
import type { Target } from '../target/target.js';
import { FIRST_USAGE_RULES, type UsageRules } from '../target/traits/usage.js';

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
  /** The part of that answer which the server averages over `samples` elements, and the part that it adds last. */
  sampled = 0;
  samples = 0;
  reportedLast = 0;
  /** The live structure that the next allocations belong to. Only a `KeepingMeter` looks at it. */
  subject: unknown = null;

  readonly profile: Profile;
  /** The target's rules for `MEMORY USAGE`; any rules where it has none, since the answer is then dropped. */
  readonly usage: UsageRules;

  constructor(readonly target: Target) {
    super();
    this.profile = target.profile;
    this.usage = target.profile.usage ?? FIRST_USAGE_RULES;
  }

  /** Starts a key. */
  reset(): void {
    this.allocated = this.payload = this.spare = this.rounding = 0;
    this.reported = this.sampled = this.samples = this.reportedLast = 0;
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

  /** Adds all that another meter of the same target has taken since its reset. */
  absorb(other: Meter): void {
    this.allocated += other.allocated;
    this.payload += other.payload;
    this.spare += other.spare;
    this.rounding += other.rounding;
    this.reported += other.reported;
    this.sampled += other.sampled;
    this.samples += other.samples;
    this.exact &&= other.exact;
  }

  /** Ends a key: rounds expected values to whole bytes and fills in `headers` and `memoryUsage`. */
  finish(): void {
    this.allocated = Math.round(this.allocated);
    this.payload = Math.round(this.payload);
    this.spare = Math.round(this.spare);
    this.rounding = Math.round(this.rounding);
    this.headers = this.allocated - this.payload - this.spare - this.rounding;
    const sum = Math.round(this.sampled);
    const averaged = this.samples > 0 && this.usage.averages !== 'never' ? (sum / this.samples) * this.samples : sum;
    const reported = Math.trunc(Math.round(this.reported) + averaged) + Math.round(this.reportedLast);
    this.memoryUsage = this.profile.usage === null ? null : reported;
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
