/** Tells how a text file was saved from its first bytes. */

export interface MarkedEncoding {
  readonly name: 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';
  /** The bytes of the byte-order mark, which are not part of the text. */
  readonly markLength: number;
}

const MARKS: readonly (readonly [MarkedEncoding['name'], readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const SAMPLE_UNITS = 256;

/** UTF-16 without a mark: mostly ASCII text has a zero in every other byte, and next to none in the rest. */
function unmarkedUtf16(head: Uint8Array): MarkedEncoding | null {
  const units = Math.min(head.length >> 1, SAMPLE_UNITS);
  let [littleEndian, bigEndian] = [0, 0];
  for (let at = 0; at < units * 2; at += 2) {
    if (head[at] === 0 && head[at + 1] === 0) return null;
    if (head[at + 1] === 0) littleEndian++;
    if (head[at] === 0) bigEndian++;
  }
  const [most, fewest] = [Math.max(littleEndian, bigEndian), Math.min(littleEndian, bigEndian)];
  if (most * 2 <= units || fewest * 8 > most) return null;
  return { name: littleEndian > bigEndian ? 'utf-16le' : 'utf-16be', markLength: 0 };
}

/** Null where nothing marks the encoding: the text is then UTF-8 or a legacy code page. */
export function markedEncoding(head: Uint8Array): MarkedEncoding | null {
  const marked = MARKS.find(([, mark]) => mark.every((byte, at) => head[at] === byte));
  return marked ? { name: marked[0], markLength: marked[1].length } : unmarkedUtf16(head);
}
