/** Building HTML so that text stays text: whatever goes into an `html` template is escaped unless it is `Markup`. */
import { printable } from '../../base/text.js';

export class Markup {
  constructor(readonly source: string) {}
}

/** `false`, `null` and `undefined` leave nothing, so that a part can be written as `condition && html`…``. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&#34;',
  "'": '&#39;',
};
/** The most characters of a key or a pattern that a page shows. */
const NAME_LIMIT = 160;

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (content === false || content === null || content === undefined) return '';
  return printable(String(content)).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A line break in the template and the indentation after it become one space, or nothing beside a tag. */
export function html(template: TemplateStringsArray, ...contents: Content[]): Markup {
  const tight = (part: string): string => part.replace(/(?<=>)\n\s*|\n\s*(?=<)/g, '').replace(/\n\s*/g, ' ');
  return new Markup(template.map((part, index) => tight(part) + sourceOf(contents[index])).join(''));
}

/** A key or a pattern, cut to a length that a page can hold thousands of. */
export function clip(name: string): string {
  const characters = [...name.slice(0, 2 * NAME_LIMIT + 1)];
  return characters.length > NAME_LIMIT ? `${characters.slice(0, NAME_LIMIT).join('')}…` : name;
}

export const code = (name: string): Markup =>
  name === '' ? html`<i>(empty name)</i>` : html`<code>${clip(name)}</code>`;

/** Attributes that explain an element on hover and on keyboard focus. The first line is the heading. */
export const tip = (...lines: string[]): Markup => new Markup(`data-tip="${lines.map(sourceOf).join('&#10;')}"`);

/** `part` of `whole` as a CSS percentage. */
export const cssShare = (part: number, whole: number): string =>
  `${whole > 0 ? Number(((100 * part) / whole).toFixed(3)) : 0}%`;
