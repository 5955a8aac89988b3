/** The keyspace's tables on one target, from every key's name as it goes by. Only cluster mode looks at the names. */
import { SLOT_COUNT, slotOfBytes } from '../encodings/key-slot.js';
import type { Target } from '../target/target.js';
import { ExpiringHashTally } from './field-expiry-keyspace.js';
import { hasSlotTables, type KeyspaceUse, settledTableBytes } from './keyspace.js';
import type { DatabaseCount } from './scan-summary.js';
import { SlotIndexTally } from './slot-index.js';

/** What a dump says of a database before its keys. A load sizes the tables by it. */
export type SizeHint = Readonly<Record<KeyspaceUse, number>>;

/** A table that holds less than an eighth of its hint is shrunk soon after the load. */
const MOST_HINTED = 8;

export class KeyspaceTally {
  readonly expiringHashes: ExpiringHashTally;
  private current: DatabaseCount = { db: -1, keys: 0, expires: 0 };
  private readonly slots: Record<KeyspaceUse, Uint32Array> | null;
  private readonly index: SlotIndexTally | null;

  /** `loaded` says whether the keys reach the target by a load, or by writes. */
  constructor(
    private readonly target: Target,
    private readonly loaded: boolean,
    private readonly counts = new Map<number, DatabaseCount>(),
  ) {
    this.expiringHashes = new ExpiringHashTally(target);
    const perSlot = hasSlotTables(target);
    this.slots = perSlot ? { keys: new Uint32Array(SLOT_COUNT), expires: new Uint32Array(SLOT_COUNT) } : null;
    this.index = target.settings.clusterEnabled && !perSlot ? new SlotIndexTally(target, loaded) : null;
  }

  /** Whether the keys have to be added to a tally that `on` has made. */
  get needsNames(): boolean {
    return this.target.settings.clusterEnabled;
  }

  /** The tally of the same keys on another target. It shares this one's counts where those are all that it needs. */
  on(target: Target): KeyspaceTally {
    return new KeyspaceTally(target, this.loaded, target.settings.clusterEnabled ? undefined : this.counts);
  }

  add(db: number, bytes: Buffer, start: number, end: number, expires: boolean): void {
    if (db !== this.current.db) {
      this.current = this.counts.get(db) ?? { db, keys: 0, expires: 0 };
      this.counts.set(db, this.current);
    }
    this.current.keys++;
    if (expires) this.current.expires++;
    if (this.slots !== null) {
      const slot = slotOfBytes(bytes, start, end);
      this.slots.keys[slot]++;
      if (expires) this.slots.expires[slot]++;
    } else this.index?.add(slotOfBytes(bytes, start, end), bytes, start, end);
  }

  databases(): DatabaseCount[] {
    return [...this.counts.values()].sort((a, b) => a.db - b.db);
  }

  /** Without `hints`, a load is taken to know each table's size in advance, as it does from RDB 7 on. */
  bytes(hints?: ReadonlyMap<number, SizeHint>): number {
    let bytes = (this.index?.bytes() ?? 0) + this.expiringHashes.bytes();
    for (const use of ['keys', 'expires'] as const) {
      if (this.slots !== null) bytes += this.slotTableBytes(use, this.slots[use]);
      else {
        for (const count of this.counts.values()) {
          const hinted =
            hints === undefined ? count[use] : Math.min(hints.get(count.db)?.[use] ?? 0, MOST_HINTED * count[use]);
          bytes += settledTableBytes(this.target, use, count[use], this.loaded ? hinted : 0);
        }
      }
    }
    return Math.round(bytes);
  }

  private slotTableBytes(use: KeyspaceUse, counts: Uint32Array): number {
    const known = new Map<number, number>();
    let bytes = 0;
    for (const count of counts) {
      if (!known.has(count)) known.set(count, settledTableBytes(this.target, use, count, this.loaded ? count : 0));
      bytes += known.get(count) ?? 0;
    }
    return bytes;
  }
}
