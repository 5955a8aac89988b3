/** Tells how a text file was saved from its first bytes, and decodes it. */
import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type iconv from 'iconv-lite';

export const WESTERN_CODE_PAGE = 'windows-1252';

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

/** The decoders of every encoding but UTF-8. They are large, and loaded only for a file that needs one. */
export function legacyCodecs(): typeof iconv {
  return createRequire(import.meta.url)('iconv-lite');
}

/** The text of a small file of settings. What is neither marked nor UTF-8 is read as Windows' Western code page. */
export function decodeText(bytes: Buffer): string {
  const marked = markedEncoding(bytes);
  const body = bytes.subarray(marked?.markLength ?? 0);
  if (marked && marked.name !== 'utf-8') return legacyCodecs().decode(body, marked.name);
  return isUtf8(body) ? body.toString() : legacyCodecs().decode(body, WESTERN_CODE_PAGE);
}
