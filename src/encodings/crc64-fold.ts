/**
 * Shortens a long input to a few kilobytes with the same CRC-64, by XOR alone.
 *
 * A message keeps its CRC when a multiple of the polynomial is added to it. `TERMS` is a multiple with few terms, and
 * it stays one when each x is read as a step of 16 bytes. So a block can be cleared by adding it to twelve later ones:
 *
 *     | block | … | + block | … | + block | … | + block |     ─►     | zeros … | the last 534 blocks, changed |
 *
 * Leading zeros do not move a register that is zero. JavaScript cannot XOR 16 bytes at once, so the loop is a few
 * WebAssembly instructions, which are assembled here.
 */
const TERMS = [534, 449, 424, 62, 58, 52, 45, 43, 24, 23, 19, 18, 0];
const BLOCK = 16;
/** The bytes that are left of any input. */
const FOLDED_BYTES = TERMS[0] * BLOCK;
/** The most bytes that one call takes. */
const LONGEST_FOLD = 256 * 1024;
const PAGE_BYTES = 65536;

const Op = {
  LOOP: [0x03, 0x40],
  END: 0x0b,
  BRANCH_IF: 0x0d,
  GET: 0x20,
  SET: 0x21,
  CONSTANT: 0x41,
  LESS: 0x49,
  ADD: 0x6a,
  LOAD_128: [0xfd, 0x00],
  STORE_128: [0xfd, 0x0b],
  XOR_128: [0xfd, 0x51],
} as const;
const Section = { TYPES: 1, FUNCTIONS: 3, MEMORIES: 5, EXPORTS: 7, CODE: 10 } as const;
const Type = { I32: 0x7f, FUNCTION: 0x60 } as const;
const Export = { FUNCTION: 0, MEMORY: 2 } as const;
const PREAMBLE = [...Buffer.from('\0asm'), 1, 0, 0, 0];

const unsigned = (number: number): number[] =>
  number < 0x80 ? [number] : [0x80 | (number & 0x7f), ...unsigned(number >>> 7)];
const sized = (bytes: readonly number[]): number[] => [...unsigned(bytes.length), ...bytes];
const section = (id: number, ...entries: number[][]): number[] => [id, ...sized([entries.length, ...entries.flat()])];

/** `fold(from, into, end)`: until `into` reaches `end`, adds to its block the block of each lower term from `from`. */
function assemble(): Uint8Array<ArrayBuffer> {
  const [from, into, end] = [0, 1, 2];
  const blockAt = (offset: number): number[] => [Math.log2(BLOCK), ...unsigned(offset)];
  const load = (local: number, offset: number): number[] => [Op.GET, local, ...Op.LOAD_128, ...blockAt(offset)];
  const advance = (local: number): number[] => [Op.GET, local, Op.CONSTANT, BLOCK, Op.ADD, Op.SET, local];
  const body = [
    ...Op.LOOP,
    ...[Op.GET, into, ...load(into, 0)],
    ...TERMS.slice(1).flatMap((term) => [...load(from, term * BLOCK), ...Op.XOR_128]),
    ...[...Op.STORE_128, ...blockAt(0)],
    ...[...advance(from), ...advance(into)],
    ...[Op.GET, into, Op.GET, end, Op.LESS, Op.BRANCH_IF, 0],
    Op.END,
  ];
  const pages = Math.ceil((LONGEST_FOLD + 2 * FOLDED_BYTES) / PAGE_BYTES);
  return Uint8Array.from([
    ...PREAMBLE,
    ...section(Section.TYPES, [Type.FUNCTION, ...sized([Type.I32, Type.I32, Type.I32]), ...sized([])]),
    ...section(Section.FUNCTIONS, [0]),
    ...section(Section.MEMORIES, [0, pages]),
    ...section(
      Section.EXPORTS,
      [...sized([...Buffer.from('fold')]), Export.FUNCTION, 0],
      [...sized([...Buffer.from('memory')]), Export.MEMORY, 0],
    ),
    ...section(Section.CODE, sized([...sized([]), ...body, Op.END])),
  ]);
}

interface Kernel {
  readonly fold: (from: number, into: number, end: number) => void;
  readonly memory: WebAssembly.Memory;
}

export class Folder {
  private readonly bytes: Buffer;

  private constructor(private readonly kernel: Kernel) {
    this.bytes = Buffer.from(kernel.memory.buffer);
  }

  /** Null where WebAssembly is turned off, or a limit on the address space refuses its memory. */
  static create(): Folder | null {
    try {
      return new Folder(new WebAssembly.Instance(new WebAssembly.Module(assemble())).exports as unknown as Kernel);
    } catch {
      return null;
    }
  }

  /** How many of `available` bytes one call takes, or 0 if folding them would not pay. */
  static takes(available: number): number {
    return available < 3 * FOLDED_BYTES ? 0 : Math.min(available - (available % BLOCK), LONGEST_FOLD);
  }

  /**
   * The `FOLDED_BYTES` whose CRC from zero is that of `input` from `register`. They are good until the next call.
   *
   *     memory:  | zeros | the input but its tail | zeros | the tail |
   */
  fold(input: Uint8Array, register: Int32Array): Buffer {
    const { bytes, kernel } = this;
    const cleared = input.length - FOLDED_BYTES;
    const gap = FOLDED_BYTES + cleared;
    const tail = gap + FOLDED_BYTES;
    bytes.set(input.subarray(0, cleared), FOLDED_BYTES);
    bytes.fill(0, gap, tail);
    bytes.set(input.subarray(cleared), tail);
    for (const [half, bits] of register.entries()) {
      const at = FOLDED_BYTES + half * Int32Array.BYTES_PER_ELEMENT;
      bytes.writeInt32LE(bytes.readInt32LE(at) ^ bits, at);
    }
    kernel.fold(0, FOLDED_BYTES, gap);
    kernel.fold(cleared, tail, tail + FOLDED_BYTES);
    return bytes.subarray(tail, tail + FOLDED_BYTES);
  }
}
