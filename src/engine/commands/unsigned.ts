/** Stream ids and array indexes are unsigned, and read more loosely than other integers: as C's `strtoull` does. */
import { UINT64_MAX } from '../../encodings/stream-id.js';
import { parseInt64 } from '../arguments.js';

const LOOSE_INTEGER = /^[ \t-\r]*([+-]?)(\d+)$/;

export function parseUint64(text: string): bigint | null {
  const plain = parseInt64(text);
  if (plain !== null) return plain < 0 ? null : BigInt(plain);
  const [, sign, digits] = LOOSE_INTEGER.exec(text) ?? [];
  if (digits === undefined || BigInt(digits) > UINT64_MAX) return null;
  return BigInt.asUintN(64, BigInt(sign + digits));
}
