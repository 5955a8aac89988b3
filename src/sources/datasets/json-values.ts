/** Builds values from JSON text as it comes, and lets each go as soon as it is whole. Any number may follow another. */
import { Tokenizer, TokenizerError, TokenType } from '@streamparser/json';
import { DEEPEST_JSON } from '../../base/source-limits.js';
import { countLineEnds } from '../../encodings/resp.js';
import { type Cell, Literal, Row } from './row.js';

/** Text that is not JSON, or is beyond a limit. */
export class JsonFault extends Error {}

export interface OpenValue {
  readonly value: Row | Cell[];
  /** Its name in the object that holds it. */
  readonly name: string | undefined;
}

/** Told of a whole value, which `open` holds. Returns true to have it taken out of its parent. */
export type ValueListener = (value: Cell, name: string | undefined, open: readonly OpenValue[]) => boolean;

/** Likely causes, by the character that the tokenizer stumbled on. */
const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^[/#]/, 'JSON has no comments'],
  [/^`/, 'remove the code fence around the JSON'],
  [/^['“”]/, 'JSON has only straight double quotes'],
  [/^(NaN|Infinity)/, 'JSON has no NaN or Infinity. Write null'],
  [/^(None|True|False)/, "this is Python's notation. Write the file with json.dump"],
  [/^[\r\n]/, 'a string is not closed on its line'],
];
const SHOWN_BYTES = 20;

class SpellingTokenizer extends Tokenizer {
  spelling = '';

  protected override parseNumber(spelling: string): number {
    this.spelling = spelling;
    return 0;
  }
}

export class JsonValues {
  /** The values that have begun and not ended, outermost first. Each is in its parent already. */
  readonly open: OpenValue[] = [];
  /** Where the latest token began. */
  offset = 0;
  private readonly tokenizer = new SpellingTokenizer();
  private expected: 'value' | 'name' | 'colon' | 'comma' = 'value';
  private name: string | undefined;
  private chunk: Buffer = Buffer.alloc(0);
  private chunkOffset = 0;
  private countedTo = 0;
  private lineAtCounted = 1;

  constructor(private readonly listener: ValueListener) {
    this.tokenizer.onToken = ({ token, value, offset }) => {
      this.offset = offset;
      this.take(token, value);
    };
  }

  /** The line of the latest token. */
  get line(): number {
    return this.countLinesTo(this.offset - this.chunkOffset);
  }

  write(chunk: Buffer): void {
    this.countLinesTo(this.chunk.length);
    this.chunkOffset += this.chunk.length;
    this.chunk = chunk;
    this.countedTo = 0;
    try {
      this.tokenizer.write(chunk);
    } catch (error) {
      throw error instanceof TokenizerError ? this.faultOf(error) : error;
    }
  }

  end(): void {
    try {
      this.tokenizer.end();
    } catch (error) {
      if (!(error instanceof TokenizerError)) throw error;
      throw new JsonFault('the file is cut off inside a value');
    }
    if (this.open.length > 0) throw new JsonFault('the file is cut off before its closing bracket');
  }

  private countLinesTo(position: number): number {
    const { buffer, byteOffset } = this.chunk;
    if (position > this.countedTo) {
      this.lineAtCounted += countLineEnds(new DataView(buffer), byteOffset + this.countedTo, byteOffset + position);
      this.countedTo = position;
    }
    return this.lineAtCounted;
  }

  private faultOf(error: TokenizerError): JsonFault {
    const at = Number(/chunk position "(\d+)"/.exec(error.message)?.[1] ?? 0);
    this.offset = this.chunkOffset + at;
    const text = this.chunk.toString('utf8', at, at + SHOWN_BYTES);
    const cause = CAUSES.find(([pattern]) => pattern.test(text))?.[1];
    return new JsonFault(
      `it is not JSON at ${JSON.stringify(text.split(/(?<=.)[\r\n]/)[0])}${cause ? `: ${cause}` : ''}`,
    );
  }

  /** A comma before a closing bracket, or between values at the top, changes no meaning and is let pass. */
  private take(token: TokenType, value: unknown): void {
    const parent = this.open.at(-1)?.value;
    const inObject = parent instanceof Row;
    const next = inObject ? 'name' : 'value';
    if (token === (inObject ? TokenType.RIGHT_BRACE : TokenType.RIGHT_BRACKET) && parent) {
      if (this.expected !== 'comma' && this.expected !== next) throw this.unexpected(value);
      const closed = this.open.pop() as OpenValue;
      this.finish(closed.value, closed.name);
    } else if (token === TokenType.COMMA && (this.expected === 'comma' || !parent)) {
      this.expected = next;
    } else if (token === TokenType.COLON && this.expected === 'colon') {
      this.expected = 'value';
    } else if (token === TokenType.STRING && this.expected === 'name') {
      this.name = value as string;
      this.expected = 'colon';
    } else if (this.expected === 'value') {
      this.begin(this.cellOf(token, value), parent);
    } else {
      throw this.unexpected(value);
    }
  }

  private cellOf(token: TokenType, value: unknown): Cell {
    switch (token) {
      case TokenType.STRING:
      case TokenType.NULL:
        return value as string | null;
      case TokenType.NUMBER:
        return new Literal(this.tokenizer.spelling);
      case TokenType.TRUE:
      case TokenType.FALSE:
        return new Literal(String(value));
      case TokenType.LEFT_BRACE:
        return new Row([], []);
      case TokenType.LEFT_BRACKET:
        return [];
      default:
        throw this.unexpected(value);
    }
  }

  private begin(value: Cell, parent: OpenValue['value'] | undefined): void {
    const name = parent instanceof Row ? this.name : undefined;
    if (parent instanceof Row) parent.names.push(name as string);
    (parent instanceof Row ? parent.cells : parent)?.push(value);
    if (value instanceof Row || Array.isArray(value)) {
      if (this.open.length === DEEPEST_JSON) throw new JsonFault(`values are nested over ${DEEPEST_JSON} deep`);
      this.open.push({ value, name });
      this.expected = value instanceof Row ? 'name' : 'value';
    } else {
      this.finish(value, name);
    }
  }

  private finish(value: Cell, name: string | undefined): void {
    const parent = this.open.at(-1)?.value;
    this.expected = parent ? 'comma' : 'value';
    if (!this.listener(value, name, this.open)) return;
    if (parent instanceof Row) parent.names.pop();
    (parent instanceof Row ? parent.cells : parent)?.pop();
  }

  private unexpected(value: unknown): JsonFault {
    const wanted = this.expected === 'comma' ? 'comma or a closing bracket' : this.expected;
    const found = typeof value === 'number' ? this.tokenizer.spelling : String(value).slice(0, SHOWN_BYTES);
    return new JsonFault(`it is not JSON: a ${wanted} should come before ${JSON.stringify(found)}`);
  }
}
