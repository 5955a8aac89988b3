/** Sets coloured pieces of text in lines of a given width. */
import { widthOf } from '../text-width.js';

export type Ink = (text: string) => string;

export interface Piece {
  readonly painted: string;
  readonly width: number;
  /** Given where the piece may be broken anywhere if it fits no line. */
  readonly source?: { readonly text: string; readonly ink: Ink };
}

export const piece = (text: string, ink: Ink = String): Piece => ({
  painted: ink(text),
  width: widthOf(text),
  source: { text, ink },
});

export const wordsOf = (text: string, ink: Ink): Piece[] => text.split(' ').map((word) => piece(word, ink));

/** Fills a column of `width`, and adds a space to the one that `pack` sets between pieces. */
export function padded(part: Piece, width: number): Piece {
  const padding = ' '.repeat(1 + Math.max(0, width - part.width));
  return { ...part, painted: part.painted + padding, width: part.width + padding.length };
}

function* broken(whole: Piece, width: number): Generator<Piece> {
  if (whole.source === undefined || whole.width <= width + 1) {
    yield whole;
    return;
  }
  const { text, ink } = whole.source;
  let [part, used] = ['', 0];
  for (const character of text) {
    const columns = widthOf(character);
    if (used + columns > width) {
      yield piece(part, ink);
      [part, used] = ['', 0];
    }
    part += character;
    used += columns;
  }
  yield piece(part, ink);
}

/** Joins the pieces with spaces. Every line but the first starts `hang` columns in. */
export function pack([first, ...rest]: readonly Piece[], width: number, hang: number): string[] {
  const lines = [first.painted];
  let used = first.width;
  for (const whole of rest) {
    for (const { painted, width: columns } of broken(whole, width - hang)) {
      const fits = used + 1 + columns <= width + Number(painted.endsWith(' '));
      if (fits) lines[lines.length - 1] += ` ${painted}`;
      else lines.push(' '.repeat(hang) + painted);
      used = (fits ? used + 1 : hang) + columns;
    }
  }
  return lines;
}
