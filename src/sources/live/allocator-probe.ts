/**
 * Tells the bundled jemalloc from a distribution's, which INFO names alike. The bundled one has size classes of 24, 40
 * and 56 bytes; the other rounds those up to multiples of 16. No probe touches the data.
 */
import type { AllocatorName } from '../../target/allocator.js';
import { ownProfile } from '../../target/choose-profile.js';
import { CLIENT_NAME, type Connection } from './connection.js';
import { ServerInfo } from './server-info.js';
import { type Answer, encode } from './wire.js';

const SYSTEM_QUANTUM = 16;
/** Other clients and the server's own timers can disturb one reading. */
const READINGS = 3;

/** Commands that read `used_memory` twice, with a short string of ours alive at the first reading only. */
interface Probe {
  /** Two strings, whose objects differ by an odd number of steps of 8 where there are such classes, else by 16. */
  readonly strings: readonly [string, string];
  readonly commands: (text: string) => string[];
}

const MEMORY = encode('INFO', 'memory');
const PROBES: readonly Probe[] = [
  {
    strings: [CLIENT_NAME, `${CLIENT_NAME}-probes-its-size-classes`],
    commands: (text) => [encode('CLIENT', 'SETNAME', text), MEMORY, encode('CLIENT', 'SETNAME', CLIENT_NAME), MEMORY],
  },
  // From Redis 7 on, INFO takes several sections and ignores one that it does not know.
  { strings: ['x'.repeat(12), 'x'.repeat(13)], commands: (text) => [encode('INFO', 'memory', text), MEMORY] },
];

const usedMemoryIn = (answer: Answer): number | null => ServerInfo.parse(`${answer}`).number('used_memory');

/** One write is executed without another client in between, so the difference is ours alone. */
async function heldBytes(connection: Connection, commands: string[]): Promise<number | null> {
  const answers = await connection.pipeline(commands.join(''), commands.length);
  if (!answers.every((answer) => typeof answer === 'string')) return null;
  const [first, second] = answers.map(usedMemoryIn).filter((used) => used !== null);
  return second === undefined ? null : first - second;
}

async function runProbe(connection: Connection, { strings, commands }: Probe): Promise<AllocatorName | null> {
  const votes = { jemalloc: 0, 'jemalloc-system': 0 };
  for (let reading = 0; reading < READINGS; reading++) {
    const shorter = await heldBytes(connection, commands(strings[0]));
    const longer = shorter === null ? null : await heldBytes(connection, commands(strings[1]));
    if (shorter === null || longer === null) return null;
    // Something that only speaks the protocol may show no difference at all.
    if (longer !== shorter) votes[(longer - shorter) % SYSTEM_QUANTUM === 0 ? 'jemalloc-system' : 'jemalloc']++;
  }
  return (['jemalloc', 'jemalloc-system'] as const).find((name) => votes[name] > READINGS / 2) ?? null;
}

/** The server's allocator, or null if it is none that we model or the server will not say. */
export async function findAllocator(connection: Connection, info: ServerInfo): Promise<AllocatorName | null> {
  const name = info.text('mem_allocator');
  if (name === 'libc') return 'libc';
  if (name !== null && !name.startsWith('jemalloc')) return null;
  // The oldest bundled jemalloc has no steps of 8 either, so its version is all that tells it.
  const bundlesOldest = ownProfile(info.server, null).profile.jemalloc === 'pages-above-3584';
  if (bundlesOldest && name?.startsWith('jemalloc-3.')) return 'jemalloc';
  for (const probe of PROBES) {
    const found = await runProbe(connection, probe);
    if (found) return found;
  }
  // Last, because writing these statistics takes the server milliseconds.
  const quantum = /Quantum size: (\d+)/.exec(`${await connection.call('MEMORY', 'MALLOC-STATS')}`);
  if (!quantum) return null;
  return Number(quantum[1]) === SYSTEM_QUANTUM ? 'jemalloc-system' : 'jemalloc';
}
