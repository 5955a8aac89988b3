/** Stops a replay with a message before the heap or the machine runs out, which would end it with a crash. */
import { existsSync, readFileSync } from 'node:fs';
import { freemem, totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { AnatomyError } from '../base/error.js';

const KIB = 1024;
const MIB = 1024 * KIB;
const LIMITS_FILE = '/proc/self/limits';
/** The share of the machine's memory at which to stop. The rest is for the next table that doubles. */
const STOP_AT = 0.88;
/** V8 aborts once several full collections in a row leave more than 80% of the heap in use. */
const STOP_AT_HEAP = 0.76;
/** The heap's limit includes the young generation, which holds nothing for long. */
const YOUNG_GENERATION = 48 * MIB;
const SMALLEST_RESERVE = 128 * MIB;
/** Looking reads several system files, so it is done once for about this many bytes of new data. */
const BYTES_PER_LOOK = 8 * MIB;

export interface MemoryReading {
  readonly heapUsed: number;
  readonly heapLimit: number;
  readonly resident: number;
  /** The resident size that the machine, or its container, has room for. */
  readonly residentLimit: number;
}

/** What `ulimit -v` leaves of the address space. Only Linux tells. */
function addressSpaceLeft(): number {
  if (!existsSync(LIMITS_FILE)) return Infinity;
  const limit = /^Max address space +(\d+)/m.exec(readFileSync(LIMITS_FILE, 'latin1'));
  const used = limit && /^VmSize:\s+(\d+) kB/m.exec(readFileSync('/proc/self/status', 'latin1'));
  return limit && used ? Number(limit[1]) - Number(used[1]) * KIB : Infinity;
}

function readMemory(): MemoryReading {
  const heap = getHeapStatistics();
  const resident = process.memoryUsage.rss();
  // Only Linux counts the cache that it would give up as free.
  const machine = process.platform === 'linux' ? resident + freemem() : totalmem();
  return {
    heapUsed: heap.used_heap_size,
    heapLimit: heap.heap_size_limit - YOUNG_GENERATION,
    resident,
    residentLimit: Math.min(machine, process.constrainedMemory() || machine, resident + addressSpaceLeft()),
  };
}

const mebibytes = (bytes: number): string => `${Math.round(bytes / MIB)} MiB`;

export class MemoryGuard {
  private unchecked = 0;

  constructor(private readonly read: () => MemoryReading = readMemory) {}

  /** Tells the guard that about `bytes` are to be taken. It throws if that leaves too little. */
  spend(bytes: number): void {
    this.unchecked += bytes;
    if (this.unchecked < BYTES_PER_LOOK) return;
    this.unchecked = 0;
    const { heapUsed, heapLimit, resident, residentLimit } = this.read();
    const otherwise = 'replay a part of the input, or analyze a dump of the data, which is never held in memory.';
    if (residentLimit - resident - bytes < Math.min(SMALLEST_RESERVE, residentLimit * (1 - STOP_AT))) {
      throw new AnatomyError(
        `The data does not fit in this machine's memory: the engine holds ${mebibytes(resident)} of the ` +
          `${mebibytes(residentLimit)} that it can have. Use a larger machine, ${otherwise}`,
      );
    }
    if (heapUsed > heapLimit * STOP_AT_HEAP) {
      throw new AnatomyError(
        `The data does not fit in Node's heap: the engine holds ${mebibytes(heapUsed)} of ${mebibytes(heapLimit)}. ` +
          `Raise the limit with NODE_OPTIONS=--max-old-space-size=${Math.round((2 * heapLimit) / MIB)}, ${otherwise}`,
      );
    }
  }
}
