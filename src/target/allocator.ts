/**
 * What an allocator really hands out for a request. `used_memory` is the sum of these usable sizes.
 *
 * jemalloc has size classes: steps of one quantum at first, then four classes for each doubling.
 *
 *     quantum 8  (bundled)   8 16 24 32 40 48 56 64 | 80 96 112 128 | 160 192 224 256 | 320 …
 *     quantum 16 (system)    8 16    32    48    64 | 80 96 112 128 | 160 192 224 256 | 320 …
 *
 * jemalloc 3 has the classes of quantum 16 up to 3,584 bytes only, then whole pages, then whole 4 MiB chunks.
 * glibc rounds a chunk to 16 bytes, 8 of which are its own header.
 */
export const ALLOCATOR_NAMES = ['jemalloc', 'jemalloc-system', 'libc'] as const;
export type AllocatorName = (typeof ALLOCATOR_NAMES)[number];

/** The size classes of the jemalloc that a release bundles. */
export type JemallocClasses = 'pages-above-3584' | 'four-per-doubling';

const PAGE = 4096;
const JEMALLOC_3_LARGEST_SMALL = 3584;
const JEMALLOC_3_CHUNK = 4 * 1024 * 1024;
/** A chunk less the six pages of its own header. */
const JEMALLOC_3_LARGEST_RUN = JEMALLOC_3_CHUNK - 6 * PAGE;
const GLIBC_HEADER = 8;
const GLIBC_SMALLEST = 24;
/** Requests up to this size are answered from a table. */
const TABLE_LIMIT = 16384;

const roundUp = (size: number, step: number): number => Math.ceil(size / step) * step;

function jemallocClass(size: number, quantum: number): number {
  if (size <= 8) return 8;
  const doubling = size <= 2 ** 31 ? 31 - Math.clz32(size - 1) : Math.ceil(Math.log2(size)) - 1;
  return roundUp(size, Math.max(quantum, 2 ** (doubling - 2)));
}

function jemalloc3Class(size: number): number {
  if (size <= JEMALLOC_3_LARGEST_SMALL) return jemallocClass(size, 16);
  return roundUp(size, size <= JEMALLOC_3_LARGEST_RUN ? PAGE : JEMALLOC_3_CHUNK);
}

function ruleFor(name: AllocatorName, bundled: JemallocClasses): (size: number) => number {
  if (name === 'libc') return (size) => Math.max(GLIBC_SMALLEST, roundUp(size + GLIBC_HEADER, 16) - GLIBC_HEADER);
  if (name === 'jemalloc-system') return (size) => jemallocClass(size, 16);
  return bundled === 'pages-above-3584' ? jemalloc3Class : (size) => jemallocClass(size, 8);
}

export class Allocator {
  /** False for glibc, which may hand out a larger free chunk than the one computed here. */
  readonly exact: boolean;
  private readonly rule: (size: number) => number;
  /** Every class is a multiple of 8, so one slot serves eight request sizes. */
  private readonly table = new Int32Array(TABLE_LIMIT / 8 + 1);

  constructor(
    readonly name: AllocatorName,
    bundled: JemallocClasses,
  ) {
    this.exact = name !== 'libc';
    this.rule = ruleFor(name, bundled);
    for (let slot = 0; slot < this.table.length; slot++) this.table[slot] = this.rule(slot * 8);
  }

  /** The bytes that a request for `size` bytes takes. */
  usable(size: number): number {
    return size <= TABLE_LIMIT ? this.table[(size + 7) >> 3] : this.rule(size);
  }
}
