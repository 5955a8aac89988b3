/** What a scan of a live server learns beside its keys. Plain data, saved with the report. */
import type { KeyType } from './key-record.js';

export interface LiveFacts {
  topology: 'single' | 'sentinel' | 'cluster';
  /** One for each node that was scanned. */
  shards: LiveShard[];
  /** The data of the largest shard over that of the mean one. Null outside a cluster. */
  skew: number | null;
  heaviestSlots: { slot: number; node: string; keys: number; allocated: number }[];
  heaviestTags: { tag: string; slot: number; keys: number; allocated: number }[];
  /** Which way the figures came: one row for each `method` of the key rows. */
  methods: { method: string; keys: number; allocated: number }[];
  /** Keys that SCAN named and that were gone by the time we asked about them. */
  vanished: number;
  /** Names that SCAN returned a second time. Each was counted once. */
  repeated: number;
  /** Milliseconds spent waiting because a server's latency had risen. */
  backedOffMs: number;
  reconnections: number;
  sample: LiveSample | null;
  /** Keys that were too small to be among the largest, and so were counted but not visited. */
  skimmed: SkimmedKeys[];
  /** Null where INFO is refused, or where the figures are for another target than the server itself. */
  account: MemoryAccount | null;
  /** What `--resume` takes, after an interrupted scan. */
  resume: string | null;
}

export interface LiveShard {
  node: string;
  role: 'primary' | 'replica';
  /** Such as `redis-7.2.6`. */
  server: string | null;
  /** How many hash slots it serves. Null outside a cluster. */
  slots: number | null;
  /** In a sampled scan, `keys` is counted and `allocated` is estimated. */
  keys: number;
  allocated: number;
  usedMemory: number | null;
  maxmemory: number | null;
  /** False where the scan stopped before the node's last key. */
  finished: boolean;
}

/** `allocated` and `length` are estimated from measured keys of equal size. */
export interface SkimmedKeys {
  type: KeyType;
  keys: number;
  keyBytes: number;
  memoryUsage: number;
  allocated: number;
  length: number;
}

/** An estimate, and the half-width of its 95% confidence interval. */
export interface Estimate {
  estimate: number;
  margin: number;
}

export interface LiveSample {
  /** The share of keys that was asked for, from 0 to 1. */
  fraction: number;
  /** Every name is seen, so this is a count and no estimate. */
  keysSeen: number;
  keysMeasured: number;
  allocated: Estimate;
  memoryUsage: Estimate | null;
}

/** How many keys each measured one stands for. Null without a sample, or where it has measured none. */
export const weightOfSample = (sample: LiveSample | null | undefined): number | null =>
  sample?.keysMeasured ? sample.keysSeen / sample.keysMeasured : null;

/** `used_memory`, summed over the nodes and split into rows that add up to it. */
export interface MemoryAccount {
  usedMemory: number;
  /** A part that the server does not tell is null, and so lies in the remainder. */
  parts: Record<AccountPart, number | null>;
  /** What the operating system has given the process. */
  resident: number | null;
  /** `resident` less `usedMemory`, and its causes as far as the server tells them. */
  fragmentation: { total: number; insidePages: number | null; keptPages: number | null } | null;
}

export const ACCOUNT_PARTS = [
  'data',
  'keyspaceTables',
  'clients',
  'replicationBacklog',
  'scripts',
  'aofBuffer',
  'clusterLinks',
  'startup',
  'remainder',
] as const;
export type AccountPart = (typeof ACCOUNT_PARTS)[number];
