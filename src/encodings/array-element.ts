/**
 * An element of an array: one 64-bit slot, whose two lowest bits say what the rest is.
 *
 *     …pointer…00   a string of 8 bytes or more:   | 1 | len:15 | bytes |   or, from 32 KiB,   | 0 | len:63 | bytes |
 *     …integer…01   -2^61 … 2^61 - 1
 *     …double… 10   a decimal that is spelled the same again after its two lowest bits are cleared
 *     …bytes…|len:3|11   a string of up to 7 bytes
 *
 * A slot of zero is empty. Every element reads back as the text that was written.
 */
import { formatDouble } from './double.js';
import { packedForm } from './pack.js';

/** How an element is held, numbered as a dump tags it. */
export const ElementKind = { STRING: 0, INTEGER: 1, DOUBLE: 2, SHORT_STRING: 3 } as const;

export const SLOT_BYTES = 8;
export const LONGEST_SHORT_STRING = 7;
const SLOT_INTEGER_BITS = 62;
const LONGEST_WITH_SHORT_HEADER = 0x7fff;
const TAG_MASK = 3;
/** No double is spelled with more characters. */
export const LONGEST_SLOT_TEXT = 32;

const DECIMAL = /^-?\d+\.\d+$/;
const bits = new DataView(new ArrayBuffer(8));

/** `value` as a slot holds it. */
export function slotDouble(value: number): number {
  bits.setFloat64(0, value);
  bits.setUint8(7, bits.getUint8(7) & ~TAG_MASK);
  return bits.getFloat64(0);
}

export function formatSlotDouble(value: number): string {
  const text = formatDouble(value, 'grisu');
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

export function elementKind(text: string): number {
  const packed = packedForm(text);
  if (typeof packed === 'number') return ElementKind.INTEGER;
  if (typeof packed === 'bigint' && BigInt.asIntN(SLOT_INTEGER_BITS, packed) === packed) return ElementKind.INTEGER;
  if (text.length <= LONGEST_SLOT_TEXT && DECIMAL.test(text) && formatSlotDouble(slotDouble(Number(text))) === text) {
    return ElementKind.DOUBLE;
  }
  return text.length <= LONGEST_SHORT_STRING ? ElementKind.SHORT_STRING : ElementKind.STRING;
}

/** The header of a string that a slot points to. */
export function elementHeaderBytes(length: number): number {
  return length <= LONGEST_WITH_SHORT_HEADER ? 2 : 8;
}
