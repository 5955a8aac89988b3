/** One numbered database: its keys, their expiry times, and lazy expiry on every lookup. */
import { WRONG_TYPE } from './errors.js';
import type { Runtime } from './runtime.js';
import type { Value } from './value.js';

export class Database {
  private readonly keys = new Map<string, Value>();
  private readonly expires = new Map<string, number>();
  private readonly watched = new Set<string>();

  constructor(
    readonly runtime: Runtime,
    public index: number,
  ) {}

  /** The key's value of any type. A key whose time has come is deleted first. */
  lookup(key: string): Value | undefined {
    if ((this.expires.get(key) ?? Number.POSITIVE_INFINITY) < this.runtime.now) this.delete(key);
    return this.keys.get(key);
  }

  /** The same, but refuses a value of another type: `db.get<HashValue>(key, 'hash')`. */
  get<T extends Value>(key: string, type: T['type']): T | undefined {
    const value = this.lookup(key);
    if (value !== undefined && value.type !== type) throw WRONG_TYPE;
    return value as T | undefined;
  }

  /** Adds a key that a lookup has just found missing, and returns `value`. */
  add<T extends Value>(key: string, value: T): T {
    this.keys.set(key, value);
    return value;
  }

  /** Adds or overwrites a key and drops its TTL, as `SET` and the `…STORE` commands do. */
  set(key: string, value: Value): void {
    this.keys.set(key, value);
    this.expires.delete(key);
  }

  /** Overwrites the value of a key that exists, and keeps its TTL. */
  replace(key: string, value: Value): void {
    this.keys.set(key, value);
  }

  delete(key: string): boolean {
    this.expires.delete(key);
    return this.keys.delete(key);
  }

  /** Has the active cycle call `expireFields` on the key's value, for as long as that returns true. */
  watchFields(key: string): void {
    this.watched.add(key);
  }
}
