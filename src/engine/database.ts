/** One numbered database: its keys, their expiry times, and lazy expiry on every lookup. */
import { newAccess, touched } from './access.js';
import type { Int64 } from './arguments.js';
import { WRONG_TYPE } from './errors.js';
import type { Runtime } from './runtime.js';
import { holdsOf, StoredKey } from './stored-key.js';
import { KeyTables } from './tables/key-tables.js';
import type { Value } from './value.js';

export class Database {
  keys: KeyTables<StoredKey>;
  expires: KeyTables<StoredKey>;
  /** The keys whose values may have fields with a TTL. */
  readonly watched = new Set<string>();
  /** Where the active cycle goes on in `expires`. */
  expiryCursor = 0;

  constructor(
    readonly runtime: Runtime,
    public index: number,
    /** Told of each key just before the clock deletes it. */
    private readonly onExpiry: (key: string, stored: StoredKey) => void,
  ) {
    this.keys = new KeyTables(runtime, 'keys');
    this.expires = new KeyTables(runtime, 'expires');
  }

  /** As `DBSIZE` counts: with expired keys that nothing has deleted yet. */
  get size(): number {
    return this.keys.size;
  }

  /** The key with its TTL, without counting as an access. A key whose time has come is deleted first. */
  inspect(key: string): StoredKey | undefined {
    const stored = this.find(key);
    if (stored === undefined || !this.hasExpired(stored)) return stored;
    this.expire(key, stored);
    return undefined;
  }

  /** The key's value of any type. A key whose time has come is deleted first. */
  lookup(key: string): Value | undefined {
    const stored = this.inspect(key);
    if (stored === undefined) return undefined;
    stored.access = touched(this.runtime, stored.access);
    return stored.value;
  }

  /** The same, but refuses a value of another type: `db.get<HashValue>(key, 'hash')`. */
  get<T extends Value>(key: string, type: T['type']): T | undefined {
    const value = this.lookup(key);
    if (value !== undefined && value.type !== type) throw WRONG_TYPE;
    return value as T | undefined;
  }

  /** Adds a key that a lookup has just found missing, and returns `value`. */
  add<T extends Value>(key: string, value: T): T {
    this.insert(key, value, newAccess(this.runtime), false);
    return value;
  }

  /** Adds a missing key together with its TTL, as a load does. A value whose fields have all expired is not added. */
  restore(
    key: string,
    value: Value,
    expiresAt: Int64 | null,
    access: number = newAccess(this.runtime),
  ): StoredKey | undefined {
    const { runtime } = this;
    const hasFieldTtls = value.expireFields?.(runtime);
    if (hasFieldTtls !== undefined && value.length === 0) return undefined;
    const stored = this.insert(key, value, access, expiresAt !== null && !runtime.profile.loadAddsExpiryLater);
    if (expiresAt !== null) this.setDeadline(key, stored, expiresAt);
    if (hasFieldTtls) this.watchFields(key);
    return stored;
  }

  /** Adds or overwrites a key, as `SET` and the `…STORE` commands do. */
  set(key: string, value: Value, keepTtl = false): void {
    const stored = this.inspect(key);
    if (stored === undefined) this.add(key, value);
    else this.overwrite(key, stored, value, keepTtl);
  }

  /** Overwrites the value of a key that exists, and keeps its TTL. */
  replace(key: string, value: Value): void {
    this.set(key, value, true);
  }

  /** The same for a value that is the old one in another encoding, which a trace shows with `reason`. */
  convert(key: string, value: Value, reason: string): void {
    const { tracer } = this.runtime;
    const stored = tracer === null ? undefined : this.inspect(key);
    if (tracer === null || stored === undefined) this.replace(key, value);
    else tracer.noteChange(key, stored, reason, () => this.replace(key, value));
  }

  delete(key: string): boolean {
    const stored = this.inspect(key);
    if (stored !== undefined) this.remove(key, stored);
    return stored !== undefined;
  }

  /** Moves a key that exists to a name that is free, with its TTL. */
  transfer(key: string, destination: Database, name: string): void {
    const stored = this.find(key);
    if (stored === undefined) return;
    const { value, expiresAt, access } = stored;
    this.remove(key, stored);
    destination.restore(name, value, expiresAt, access);
  }

  /** Gives a key a TTL. A time that has passed deletes it. */
  expireAt(key: string, deadline: Int64): void {
    const stored = this.inspect(key);
    if (stored === undefined) return;
    const { runtime } = this;
    if (deadline <= runtime.now && !runtime.loading) this.expire(key, stored);
    else if (runtime.tracer === null || holdsOf(stored.value) < 0) this.setDeadline(key, stored, deadline);
    else {
      const reason = 'an expiry leaves no room for it in the key object';
      runtime.tracer.noteChange(key, stored, reason, () => this.setDeadline(key, stored, deadline));
    }
  }

  /** Returns whether the key had a TTL. */
  persist(key: string): boolean {
    const stored = this.inspect(key);
    if (stored === undefined || stored.expiresAt === null) return false;
    this.dropDeadline(key, stored);
    return true;
  }

  hasExpired({ expiresAt }: StoredKey): boolean {
    return expiresAt !== null && expiresAt < this.runtime.now && !this.runtime.loading;
  }

  /** Deletes a key because its time has come. */
  expire(key: string, stored: StoredKey): void {
    this.onExpiry(key, stored);
    this.remove(key, stored);
  }

  /** Has the active cycle call `expireFields` on the key's value, for as long as that returns true. */
  watchFields(key: string): void {
    this.watched.add(key);
  }

  /** Gives the tables the sizes that a load which knows its keys in advance gives them. */
  fitTables(): void {
    this.keys.fit();
    this.expires.fit();
  }

  clear(): void {
    this.keys = new KeyTables(this.runtime, 'keys');
    this.expires = new KeyTables(this.runtime, 'expires');
    this.watched.clear();
    this.expiryCursor = 0;
  }

  private find(key: string): StoredKey | undefined {
    this.runtime.tracer?.focus(this.index, key);
    return this.keys.find(key)?.value;
  }

  private insert(key: string, value: Value, access: number, withExpiry: boolean): StoredKey {
    const stored = new StoredKey(value, access, !this.runtime.loading);
    stored.makeObject(this.runtime, key, withExpiry);
    this.keys.add(key, stored);
    return stored;
  }

  private overwrite(key: string, stored: StoredKey, value: Value, keepTtl: boolean): void {
    const { runtime } = this;
    const swaps = stored.canSwapFor(runtime, value);
    const expiring = stored.expiresAt !== null;
    stored.value = value;
    if (!swaps) stored.makeObject(runtime, key, expiring && (keepTtl || runtime.profile.overwriteKeepsExpirySlot));
    if (expiring && !keepTtl) this.dropDeadline(key, stored);
  }

  private setDeadline(key: string, stored: StoredKey, deadline: Int64): void {
    if (stored.expiresAt === null) {
      stored.makeRoomForExpiry(this.runtime, key);
      this.expires.add(key, stored);
    }
    stored.expiresAt = deadline;
  }

  private dropDeadline(key: string, stored: StoredKey): void {
    this.expires.remove(key);
    stored.expiresAt = null;
  }

  private remove(key: string, stored: StoredKey): void {
    if (stored.expiresAt !== null) this.expires.remove(key);
    this.keys.remove(key);
    if (this.watched.size > 0) this.watched.delete(key);
  }
}
