import type { TargetName } from '../target/target.js';
import type { LiveFacts } from './live-facts.js';

/** What a source knows once its last key has gone by. Plain data, so that it can cross threads and be saved. */
export interface ScanSummary {
  /** The source as the user named it, without any password. */
  name: string;
  kind: 'dump' | 'commands' | 'dataset' | 'live';
  target: TargetName;
  /** The clock that TTLs are measured from, in Unix milliseconds. */
  now: number;
  /** The bytes of the keyspace's own tables, which belong to no key. */
  keyspaceTables: number;
  /** The same after a load on each target of the scan's `alsoFor`, where the source has seen every name. */
  otherTables?: number[];
  databases: DatabaseCount[];
  /** Keys that the clock has expired. They are not visited. */
  expired: { keys: number; allocated: number };
  /** Keys that the target cannot hold. They are not visited. */
  leftOut: { reason: string; keys: number; example: string }[];
  warnings: string[];
  /** Why reading stopped before the end, or null if the source was read whole. */
  partial: string | null;
  /** The commands that we do not implement, so that their effect is missing. */
  incomplete: { command: string; count: number }[];
  dump?: DumpFacts;
  live?: LiveFacts;
}

export interface DatabaseCount {
  db: number;
  keys: number;
  expires: number;
}

/** What a dump says of itself and of the server that wrote it. */
export interface DumpFacts {
  rdbVersion: number;
  /** Such as `redis-7.2.6`; null in dumps older than RDB 7. */
  writtenBy: string | null;
  createdAt: number | null;
  /** The writer's own `used_memory`. */
  usedMemory: number | null;
  bytes: number;
  checksum: 'verified' | 'absent' | 'unread';
  functionLibraries: number;
  /** Settings that the contents prove to have differed from the target's, each with a value that fits. */
  provenSettings: ProvenSetting[];
}

export interface ProvenSetting {
  name: string;
  value: string;
  evidence: string;
}
