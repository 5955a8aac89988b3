/** Measures and shortens text by the columns that it takes in a terminal, where a CJK character or an emoji takes two. */
import { createRequire } from 'node:module';
import type StringWidth from 'string-width';

/** Text that is known to take one column a character: ASCII, and the marks and bars that reports draw. */
const NARROW = /^[ -~·…→▀-▏]*$/;
/** No more of a long key than this is ever looked at, for each column to fill. */
const CHARACTERS_PER_COLUMN = 8;

/** Loaded for the first wide text, since its tables take as long to set up as a small dump takes to read. */
let stringWidth: typeof StringWidth | undefined;

export const isNarrow = (text: string): boolean => NARROW.test(text);

export function widthOf(text: string): number {
  if (isNarrow(text)) return text.length;
  // The same release that cli-table3 pads with, so that the two agree.
  stringWidth ??= createRequire(import.meta.url)('string-width') as typeof StringWidth;
  return stringWidth(text);
}

function graphemes(text: string): string[] {
  return NARROW.test(text) ? [...text] : Array.from(new Intl.Segmenter().segment(text), (part) => part.segment);
}

function take(parts: string[], width: number): string[] {
  let used = 0;
  const end = parts.findIndex((part) => {
    used += widthOf(part);
    return used > width;
  });
  return end < 0 ? parts : parts.slice(0, end);
}

/** Cuts the middle out of `text`, since keys tend to differ at their ends. */
export function shorten(text: string, width: number): string {
  const reach = width * CHARACTERS_PER_COLUMN;
  if (text.length <= reach && widthOf(text) <= width) return text;
  const tail = take(graphemes(text.slice(-reach)).reverse(), Math.floor((width - 1) / 3))
    .reverse()
    .join('');
  return `${take(graphemes(text.slice(0, reach)), width - 1 - widthOf(tail)).join('')}…${tail}`;
}
