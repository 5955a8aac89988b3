/**
 * Splits a line into words by the quoting rules that redis-cli, redis.conf, inline commands and AOF manifests share.
 *
 *     plain  "double: \n \r \t \b \a \xHH, and \ before anything else"  'single: only \' is an escape'
 *
 * A quote may open in the middle of a word, but a space or the end of the line must follow the one that closes it.
 * Lines and words are latin1 strings, one character a byte.
 */

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', a: '\x07' };
const HEX_PAIR = /^[0-9a-f]{2}$/i;
const SPACE = 32;
const TAB = 9;
const CARRIAGE_RETURN = 13;
const DOUBLE_QUOTE = 34;
const SINGLE_QUOTE = 39;
const BACKSLASH = 92;

const isSpace = (code: number): boolean => code === SPACE || (code >= TAB && code <= CARRIAGE_RETURN);

/** The index of the quote that closes the one at `open`, or -1. */
function closingQuote(line: string, open: number): number {
  const quote = line.charCodeAt(open);
  for (let at = open + 1; at < line.length; at++) {
    const code = line.charCodeAt(at);
    if (code === quote) return at;
    if (code === BACKSLASH && (quote === DOUBLE_QUOTE || line.charCodeAt(at + 1) === SINGLE_QUOTE)) at++;
  }
  return -1;
}

function unescapeDoubleQuoted(text: string): string {
  let at = text.indexOf('\\');
  if (at < 0) return text;
  const bytes = Buffer.allocUnsafe(text.length);
  let length = bytes.write(text.slice(0, at), 'latin1');
  for (; at < text.length; at++) {
    if (text.charCodeAt(at) !== BACKSLASH) {
      bytes[length++] = text.charCodeAt(at);
      continue;
    }
    const letter = text[++at];
    if (letter === 'x' && HEX_PAIR.test(text.slice(at + 1, at + 3))) {
      bytes[length++] = Number.parseInt(text.slice(at + 1, at + 3), 16);
      at += 2;
    } else {
      bytes[length++] = (ESCAPES[letter] ?? letter).charCodeAt(0);
    }
  }
  return bytes.toString('latin1', 0, length);
}

/** The words of `line`, or null where its quotes are unbalanced. */
export function splitWords(line: string): string[] | null {
  const words: string[] = [];
  let at = 0;
  for (;;) {
    while (isSpace(line.charCodeAt(at))) at++;
    if (at >= line.length) return words;
    const start = at;
    let code = line.charCodeAt(at);
    while (at < line.length && !isSpace(code) && code !== DOUBLE_QUOTE && code !== SINGLE_QUOTE) {
      code = line.charCodeAt(++at);
    }
    let word = line.slice(start, at);
    if (code === DOUBLE_QUOTE || code === SINGLE_QUOTE) {
      const close = closingQuote(line, at);
      if (close < 0 || (close + 1 < line.length && !isSpace(line.charCodeAt(close + 1)))) return null;
      const quoted = line.slice(at + 1, close);
      word += code === DOUBLE_QUOTE ? unescapeDoubleQuoted(quoted) : quoted.replaceAll("\\'", "'");
      at = close + 1;
    }
    words.push(word);
  }
}
