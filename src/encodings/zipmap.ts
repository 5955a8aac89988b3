/**
 * A zipmap: the small hash of Redis 2.4 and older. It survives only in dumps, and a server converts it on loading.
 *
 *     +-------+-----+-------+-----+------+-------+--------+-----+------+
 *     | zmlen | len | field | len | free | value | unused | ... | 0xff |
 *     +-------+-----+-------+-----+------+-------+--------+-----+------+
 *
 *     zmlen   1 byte: the number of pairs. From 254 on they have to be counted.
 *     len     1 byte up to 253; otherwise 254 and then 4 bytes, little-endian
 *     free    1 byte: how many unused bytes follow the value
 */

const BIG_LENGTH = 254;
const BIG_LENGTH_BYTES = 5;
const END = 0xff;

/**
 * Hands each field and each value of the zipmap `bytes[start … end)` to `visit`, in turn, as a range of `bytes`.
 * Returns why the bytes are not a zipmap, or null if they are one. No range reaches outside them.
 */
export function walkZipmap(
  bytes: Buffer,
  start: number,
  end: number,
  visit: (from: number, to: number) => void,
): string | null {
  const last = end - 1;
  if (last <= start || bytes[last] !== END) return 'a zipmap lacks its end marker';
  let strings = 0;
  for (let at = start + 1; at < last; strings++) {
    const isValue = strings % 2 === 1;
    const overrun = (): string => `string ${strings} of a zipmap runs past its end`;
    let length = bytes[at];
    if (length === END) return `a zipmap has an end marker ${last - at} bytes before its end`;
    if (length === BIG_LENGTH) {
      if (at + BIG_LENGTH_BYTES > last) return overrun();
      length = bytes.readUInt32LE(at + 1);
      at += BIG_LENGTH_BYTES;
    } else at++;
    const unused = isValue ? bytes[at++] : 0;
    if (at + length + unused > last) return overrun();
    visit(at, at + length);
    at += length + unused;
  }
  if (strings % 2 === 1) return 'the last field of a zipmap has no value';
  const claimed = bytes[start];
  if (claimed < BIG_LENGTH && claimed !== strings / 2)
    return `a zipmap claims ${claimed} pairs and holds ${strings / 2}`;
  return null;
}
