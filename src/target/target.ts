import type { Allocator } from './allocator.js';
import type { Profile } from './profile.js';
import type { Settings } from './settings.js';

/** The server that figures are computed for. Immutable: a changed setting makes a new target. */
export interface Target {
  readonly profile: Profile;
  readonly allocator: Allocator;
  readonly settings: Settings;
  /** The settings that were given and bear on memory, in the target's own spelling. */
  readonly config: Readonly<Record<string, string>>;
}

/** What the user asked for. A source fills in the rest. Plain data, so that it can go to a worker thread. */
export interface TargetRequest {
  /** Such as `redis-7.2` or `valkey-9.0`. By default the source's own version. */
  readonly server?: string;
  readonly allocator?: string;
  /** Settings under their redis.conf names, such as `{ 'hash-max-listpack-entries': '1024' }`. */
  readonly config?: Readonly<Record<string, string>>;
}

/** A target as reports name it. */
export interface TargetName {
  readonly server: string;
  readonly allocator: string;
  readonly config: Readonly<Record<string, string>>;
}

export function nameOf(target: Target): TargetName {
  return { server: target.profile.name, allocator: target.allocator.name, config: target.config };
}
