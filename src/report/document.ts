/**
 * A report as a list of blocks, which `terminal.ts` and `markdown.ts` both draw. All text is given raw: the renderers
 * escape it, so a key can never act as markup or as a control code.
 */

export type Tone = 'strong' | 'faint' | 'good' | 'warn' | 'bad' | 'accent';

/** A run of text. `code` marks a key, a pattern or something to type. */
export type Span = string | { readonly text: string; readonly tone?: Tone; readonly code?: boolean };

/** A share between 0 and 1, drawn as a bar. */
export interface Bar {
  readonly bar: number;
  readonly tone?: Tone;
}

export type Cell = Span | Bar;

export interface Column {
  readonly title: string;
  /**
   * `figure` is set to the right. `name` holds keys or patterns, and is shortened in the middle where room is short.
   * `bar` takes the room that is left.
   */
  readonly kind: 'text' | 'figure' | 'name' | 'bar';
  /** A narrow terminal leaves out optional columns, the highest number first. */
  readonly optional?: number;
}

export interface TableBlock {
  readonly kind: 'table';
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
}

export type Block =
  { readonly kind: 'title' | 'heading' | 'paragraph' | 'item'; readonly spans: readonly Span[] } | TableBlock;

export const title = (...spans: Span[]): Block => ({ kind: 'title', spans });
export const heading = (...spans: Span[]): Block => ({ kind: 'heading', spans });
export const paragraph = (...spans: Span[]): Block => ({ kind: 'paragraph', spans });
/** An entry of a bulleted list. */
export const item = (...spans: Span[]): Block => ({ kind: 'item', spans });
export const table = (columns: readonly Column[], rows: TableBlock['rows']): Block => ({
  kind: 'table',
  columns,
  rows,
});

export const toned = (tone: Tone, text: string): Span => ({ text, tone });
export const code = (text: string): Span => ({ text, code: true });

export const isBar = (cell: Cell): cell is Bar => typeof cell !== 'string' && 'bar' in cell;
export const spanText = (span: Span): string => (typeof span === 'string' ? span : span.text);

const EIGHTHS = ' ▏▎▍▌▋▊▉';

/** At most `width` characters. Any share above zero leaves a mark. */
export function drawBar(share: number, width: number): string {
  if (!(share > 0)) return '';
  const eighths = Math.max(1, Math.round(Math.min(share, 1) * width * 8));
  return '█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7].trim();
}
