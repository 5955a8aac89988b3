/** Collects the turning points of a replay: the moments at which one write changes what a key costs by a step. */
import { Meter } from '../memory/meter.js';
import type { Target } from '../target/target.js';
import type { StoredKey } from './stored-key.js';

export type TurningPointKind =
  'conversion' | 'intset-upgrade' | 'prevlen-cascade' | 'sds-growth' | 'rehash-start' | 'rehash-end' | 'node-split';

export interface TurningPoint {
  readonly kind: TurningPointKind;
  readonly db: number;
  /** Null for the keyspace's own tables. */
  readonly key: string | null;
  /** Such as `listpack → hashtable: a 65-byte value is over hash-max-listpack-value 64`. */
  readonly detail: string;
  /** The change in allocated bytes. */
  readonly bytes: number;
  /** Whether it was the cron job's doing, and no command's. */
  readonly byCron: boolean;
}

export class Tracer {
  /** The key that was last looked up, which is the one that a structure is working on. */
  db = 0;
  key: string | null = null;
  byCron = false;
  private readonly meter: Meter;

  constructor(
    target: Target,
    private readonly listener: (point: TurningPoint) => void,
  ) {
    this.meter = new Meter(target);
  }

  focus(db: number, key: string | null): void {
    this.db = db;
    this.key = key;
  }

  /** Runs `change`, and notes a conversion if the key has another encoding afterwards. */
  noteChange(key: string, stored: StoredKey, reason: string, change: () => void): void {
    const { meter } = this;
    stored.measure(meter, key);
    const { encoding, allocated } = meter;
    change();
    stored.measure(meter, key);
    if (meter.encoding === encoding) return;
    this.note('conversion', `${encoding} → ${meter.encoding}: ${reason}`, meter.allocated - allocated);
  }

  note(kind: TurningPointKind, detail: string, bytes: number): void {
    this.listener({ kind, db: this.db, key: this.key, detail, bytes, byCron: this.byCron });
  }

  noteKeyspace(kind: TurningPointKind, detail: string, bytes: number): void {
    this.listener({ kind, db: this.db, key: null, detail, bytes, byCron: this.byCron });
  }

  /** The bytes that a structure holds now. Call it before and after a conversion: it walks every element. */
  sizeOf(structure: { measure(meter: Meter): void }): number {
    this.meter.reset();
    structure.measure(this.meter);
    return Math.round(this.meter.allocated);
  }
}
