/** What a user should know of a dump once it has been read, besides its keys. */
import type { SettingEvidence } from '../memory/proven-settings.js';
import type { DatabaseCount } from '../memory/scan-summary.js';
import type { DumpReader } from '../rdb/dump-reader.js';
import type { Target } from '../target/target.js';

/** Diskless replication ends the stream with 40 random hex digits. */
const END_MARKER = /^[\da-f]{40}\s*$/;
const TRAILER_SAMPLE = 64;

export function proveFromOpcodes(
  evidence: SettingEvidence,
  { seen }: DumpReader,
  { profile, settings }: Target,
  databases: readonly DatabaseCount[],
): void {
  const highest = databases.at(-1)?.db ?? 0;
  if (highest >= settings.databases)
    evidence.prove('databases', String(highest + 1), `it has keys in database ${highest}`);
  if (seen.slots && !settings.clusterEnabled)
    evidence.prove('clusterEnabled', 'yes', 'it lists its keys by cluster slot');
  const policy = seen.frequencies ? 'lfu' : seen.idleTimes ? 'lru' : null;
  if (policy !== null && profile.sharedIntegers !== 'never' && !settings.maxmemoryPolicy.endsWith(policy)) {
    const kept = policy === 'lfu' ? 'LFU counters' : 'idle times';
    const effect = 'with maxmemory set too, small integers are no longer shared';
    evidence.prove('maxmemoryPolicy', `allkeys-${policy}`, `its keys have ${kept}; ${effect}`);
  }
}

function hasTrailingBytes(reader: DumpReader): boolean {
  const rest = reader.rest();
  const sample = Buffer.alloc(TRAILER_SAMPLE);
  let length = 0;
  for (let read = 1; read > 0 && length < sample.length; length += read)
    read = rest.read(sample, length, sample.length - length);
  return length > 0 && !END_MARKER.test(sample.toString('latin1', 0, length));
}

export function dumpWarnings(
  name: string,
  reader: DumpReader,
  { profile, settings }: Target,
  databases: readonly DatabaseCount[],
  isWhole: boolean,
): string[] {
  const warnings: string[] = [];
  if (reader.seen.bits32) warnings.push(`${name} was written by a 32-bit server. The figures are for a 64-bit one.`);
  if (settings.clusterEnabled && databases.some(({ db }) => db > 0)) {
    warnings.push(
      `${name} has keys outside database 0. They are counted, though a cluster node of ${profile.name} may refuse them.`,
    );
  }
  if (isWhole && hasTrailingBytes(reader)) {
    warnings.push(
      `${name} goes on after the dump's end at byte ${reader.facts.bytes}. A server ignores the rest, and so do we.`,
    );
  }
  return warnings;
}
