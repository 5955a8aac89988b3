/** What the keyspace needs of a value. There is one class for each type, which changes its encoding in place. */
import type { KeyType } from '../memory/key-record.js';
import type { Meter } from '../memory/meter.js';
import type { RdbWriter } from '../rdb/writer.js';
import type { Profile } from '../target/profile.js';
import type { Runtime } from './runtime.js';

export interface Value {
  readonly type: KeyType;
  /** As `OBJECT ENCODING` names it. */
  readonly encoding: string;
  /** Bytes of a string; elements of anything else. */
  readonly length: number;
  /** Bytes of the longest field, value, member or element. Null where that has no meaning. */
  largestElement(): number | null;
  /** The value that `COPY` makes. */
  copy(runtime: Runtime): Value;
  /**
   * Lists all that the object header points to, and adds to `meter.reported` what `MEMORY USAGE` counts for it. The
   * header and the key are the keyspace's. Sets `meter.subject` to the structure behind each allocation.
   */
  measure(meter: Meter): void;
  /** The byte that stands for this value's type and encoding in a dump. */
  rdbType(profile: Profile): number;
  /** Writes what follows the type and the key in a dump. */
  serialize(writer: RdbWriter): void;
  /** What `DEBUG OBJECT` adds for this encoding, with a leading space. */
  debugDetails?(): string;
  /**
   * Drops the fields whose time has come, and tells whether any field still has a TTL. The active cycle calls it for
   * the keys given to `Database.watchFields`, and deletes a value that it leaves empty.
   */
  expireFields?(runtime: Runtime): boolean;
}
