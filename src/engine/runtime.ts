/** What a structure may know of the server that it lives in. */
import type { Profile } from '../target/profile.js';
import type { Settings } from '../target/settings.js';
import type { Target } from '../target/target.js';
import type { MemoryGuard } from './memory-guard.js';
import type { Random } from './random.js';
import type { Tracer } from './tracer.js';

export interface Runtime {
  /** `CONFIG SET` replaces the target and its settings, so read them anew each time. */
  readonly target: Target;
  readonly settings: Settings;
  readonly profile: Profile;
  /** The virtual clock, in Unix milliseconds. */
  readonly now: number;
  readonly random: Random;
  /** Null unless the replay is traced. */
  readonly tracer: Tracer | null;
  /** Whether a child process is saving. Tables then put off resizing, to spare the pages that the two share. */
  readonly forked: boolean;
  /** Whether a dump or an append-only file is being read. Nothing expires meanwhile. */
  readonly loading: boolean;
  /** To be told before a large allocation that no argument accounts for. */
  readonly guard: MemoryGuard;
  /** The server's seeded hash of a key, as a signed 32-bit integer. */
  hash(key: string): number;
}
