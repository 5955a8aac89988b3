/**
 * Text with columns in braces.
 *
 *     user:{id}              a column
 *     user:{address.city}    a member of a nested JSON object
 *     row:{#}                the row's number
 *     cart:{{id}}            only the innermost braces name a column, so this makes a cluster hash tag
 *     \{users\}:{id}         braces that are text
 */
import { AnatomyError } from '../../base/error.js';
import { printable } from '../../base/text.js';

export const ROW_NUMBER = '#';
const PLACEHOLDER = /(?<!\\)\{([^{}"\\]+)\}/;

export class Template {
  readonly columns: readonly string[];
  /** What stands before each column, and after the last. */
  private readonly texts: readonly string[];

  private constructor(parts: readonly string[]) {
    this.columns = parts.filter((_, at) => at % 2 === 1).map((column) => column.trim());
    this.texts = parts.filter((_, at) => at % 2 === 0).map((text) => text.replace(/\\([{}])/g, '$1'));
  }

  static parse(text: string, flag: string): Template {
    const count = (brace: RegExp): number => text.match(brace)?.length ?? 0;
    if (text === '' || text.includes('{}') || count(/(?<!\\)\{/g) !== count(/(?<!\\)\}/g)) {
      throw new AnatomyError(
        `${flag} "${printable(text)}" is no template. Name each column in a pair of braces, as in 'user:{id}'.`,
      );
    }
    return new Template(text.split(PLACEHOLDER));
  }

  /** For a flag that also takes a bare column name. */
  static parseOrColumn(text: string, flag: string): Template {
    return /[{}]|^$/.test(text) ? Template.parse(text, flag) : new Template(['', text, '']);
  }

  fill(textOf: (column: string) => string): string {
    const { columns, texts } = this;
    let filled = texts[0];
    for (let at = 0; at < columns.length; at++) filled += textOf(columns[at]) + texts[at + 1];
    return filled;
  }
}
