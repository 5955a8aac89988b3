/** What a replay did, as plain JSON: its commands, and the turning points that they caused. */

export interface TraceRow {
  /** Such as `conversion` or `rehash-start`. */
  kind: string;
  db: number;
  /** As in a key's row. Null for the keyspace's own tables. */
  key: string | null;
  detail: string;
  /** The change in allocated bytes. */
  bytes: number;
  /** Such as `seed.redis, line 12`, and the start of the command there. Both are null for what the cron job did. */
  place: string | null;
  command: string | null;
}

export interface ReplayFacts {
  commands: number;
  rejected: number;
  /** The first few. */
  rejections: { place: string; command: string; reason: string }[];
  saved: { file: string; bytes: number } | null;
}

export interface KindSum {
  kind: string;
  count: number;
  bytes: number;
}

/** Largest cost first. */
export function sumByKind(trace: readonly TraceRow[]): KindSum[] {
  const sums = new Map<string, KindSum>();
  for (const { kind, bytes } of trace) {
    const sum = sums.get(kind) ?? { kind, count: 0, bytes: 0 };
    sum.count++;
    sum.bytes += bytes;
    sums.set(kind, sum);
  }
  return [...sums.values()].sort((a, b) => b.bytes - a.bytes);
}
