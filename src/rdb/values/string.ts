/** Reads a string value into its shape, without expanding more than its first bytes. */
import type { ValueShape } from '../../memory/shape.js';
import type { RdbInput } from '../input.js';

/** `HYLL`, an encoding of 0 or 1, three unused bytes and the cached count. */
const HYPERLOGLOG_HEADER = 16;
const HYPERLOGLOG_MAGIC = 0x48594c4c;
export const HYPERLOGLOG_FIRST_BYTE = HYPERLOGLOG_MAGIC >>> 24;
const MAGIC_BYTES = 4;
const HYPERLOGLOG_ENCODINGS = 2;

function isHyperLogLog(input: RdbInput): boolean {
  if (input.firstByte() !== HYPERLOGLOG_FIRST_BYTE) return false;
  input.peek(HYPERLOGLOG_HEADER);
  const { block, start } = input;
  return block.words.getUint32(start) === HYPERLOGLOG_MAGIC && block.bytes[start + MAGIC_BYTES] < HYPERLOGLOG_ENCODINGS;
}

export function readString(input: RdbInput, shape: ValueShape): void {
  shape.begin('string', 'elements');
  shape.length = input.open();
  shape.integer = input.integer;
  if (shape.length > HYPERLOGLOG_HEADER && isHyperLogLog(input)) shape.subtype = 'hyperloglog';
  input.drop();
}
