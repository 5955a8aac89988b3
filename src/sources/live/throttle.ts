/** Decides how long a scan waits between requests to one node: as the user asked, and longer when the node slows. */
import type { LiveOptions } from './options.js';

/** redis-cli's `-i` pauses after 100 SCAN calls of about 10 keys each. */
const KEYS_PER_INTERVAL = 1000;
const LARGEST_PAGE = 1000;
/** With `--rate`, a second's keys are spread over this many pages. */
const PAGES_PER_SECOND = 10;
/** Latency counts as risen above twice the best seen plus this. */
const LATENCY_ALLOWANCE_MS = 10;
const NEWEST_LATENCY_WEIGHT = 0.3;
const PAUSE_PER_EXCESS_MS = 10;
const LONGEST_BACKOFF_MS = 2000;

export class Throttle {
  backedOffMs = 0;
  /** How many keys to ask SCAN for. */
  readonly pageSize: number;
  private keysSincePause = 0;
  /** When the keys so far are paid for at the allowed rate. */
  private paidAt: number | null = null;
  private bestLatency = Number.POSITIVE_INFINITY;
  private recentLatency = 0;

  constructor(private readonly options: Pick<LiveOptions, 'interval' | 'rate'>) {
    this.pageSize = Math.min(LARGEST_PAGE, Math.ceil((options.rate ?? Number.POSITIVE_INFINITY) / PAGES_PER_SECOND));
  }

  /** Takes the time of one request whose work is always the same. */
  observe(latencyMs: number): void {
    this.bestLatency = Math.min(this.bestLatency, latencyMs);
    this.recentLatency += (latencyMs - this.recentLatency) * NEWEST_LATENCY_WEIGHT;
  }

  /** Whether the scan has to pause at all, and so should not read ahead. */
  get holdsBack(): boolean {
    return Boolean(this.options.interval || this.options.rate) || this.excessMs > 0;
  }

  private get excessMs(): number {
    return Math.max(0, this.recentLatency - (2 * this.bestLatency + LATENCY_ALLOWANCE_MS));
  }

  /** The milliseconds to wait at `now`, after work worth `keys` keys. */
  pauseAfter(keys: number, now: number): number {
    const { interval, rate } = this.options;
    this.keysSincePause += keys;
    const intervals = Math.floor(this.keysSincePause / KEYS_PER_INTERVAL);
    this.keysSincePause -= intervals * KEYS_PER_INTERVAL;
    let pause = intervals * (interval ?? 0) * 1000;
    if (rate) {
      // Time lost to a stall is not made up for in a burst.
      const start = Math.max(this.paidAt ?? now, now - 1000 / PAGES_PER_SECOND);
      this.paidAt = start + (keys / rate) * 1000;
      pause = Math.max(pause, this.paidAt - now);
    }
    const backoff = Math.min(LONGEST_BACKOFF_MS, this.excessMs * PAUSE_PER_EXCESS_MS);
    this.backedOffMs += backoff;
    return pause + backoff;
  }
}
