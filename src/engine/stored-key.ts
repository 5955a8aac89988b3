/** What a database holds for one key: the value, and what the server keeps in the object header around it. */
import { Holds, meterKey, startsWithExpirySlot, staysEmbedded } from '../memory/key.js';
import type { Meter } from '../memory/meter.js';
import { isSharable } from '../memory/string.js';
import { countsFrequency, tracksIdleTime } from './access.js';
import type { Int64 } from './arguments.js';
import type { Runtime } from './runtime.js';
import type { Value } from './value.js';
import { StringValue } from './values/string.js';

export const holdsOf = (value: Value): number => (value instanceof StringValue ? value.holds : Holds.POINTER);

export class StoredKey {
  /** Unix milliseconds. */
  expiresAt: Int64 | null = null;
  /** Where the object holds the key's name: whether it was made with room for an expiry. */
  expirySlot = false;

  constructor(
    public value: Value,
    /** The LRU clock or the LFU counter; see access.ts. */
    public access: number,
    /** Whether the name was copied from a client's argument, with that string's header. */
    readonly nameFromArgument: boolean,
  ) {}

  /** Makes the object anew. Where it holds the name too, an `embstr` that no longer fits in it becomes `raw`. */
  makeObject({ profile }: Runtime, name: string, withExpiry: boolean): void {
    if (profile.keyspaceEntry !== 'kvobj') return;
    const { value } = this;
    this.expirySlot = withExpiry;
    if (!(value instanceof StringValue) || value.form !== 'embstr') return;
    if (!staysEmbedded(profile, name.length, value.length, withExpiry)) value.form = 'raw';
  }

  /** Whether the object takes `value` in and stays. It does unless either string is embedded, or the new one shared. */
  canSwapFor(runtime: Runtime, value: Value): boolean {
    if (holdsOf(this.value) >= 0 || holdsOf(value) >= 0) return false;
    const isSmall = value instanceof StringValue && typeof value.content === 'number' && isSharable(value.content);
    const evicts = runtime.settings.maxmemory > 0 && (countsFrequency(runtime) || tracksIdleTime(runtime));
    return !(isSmall && runtime.profile.integersArriveShared && !evicts && !runtime.loading);
  }

  /** Makes the object anew if it has no room for an expiry. */
  makeRoomForExpiry(runtime: Runtime, name: string): void {
    if (runtime.profile.keyspaceEntry !== 'kvobj' || this.expirySlot) return;
    if (!startsWithExpirySlot(runtime.target, name.length, holdsOf(this.value))) this.makeObject(runtime, name, true);
  }

  /** Sizes the whole key, from `reset` to `finish`. */
  measure(meter: Meter, name: string): void {
    meter.reset();
    meter.subject = this;
    meter.encoding = this.value.encoding;
    meterKey(meter, name.length, holdsOf(this.value), this.expiresAt !== null, this.expirySlot, this.nameFromArgument);
    this.value.measure(meter);
    meter.finish();
  }
}
