/** Turns a text file, however it was saved, into UTF-8 with no byte-order mark. */
import { isUtf8 } from 'node:buffer';
import type { ByteStream } from '../../base/byte-stream.js';
import { AnatomyError } from '../../base/error.js';
import { printable, quote } from '../../base/text.js';
import { legacyCodecs, markedEncoding, WESTERN_CODE_PAGE } from '../../base/text-encoding.js';
import { countLineEnds } from '../../encodings/resp.js';
import type { Input } from './input.js';
import { QueuedStream, readChunk, readUpTo } from './queued-stream.js';

/** For `--encoding`: the bytes as they are. */
export const BINARY = 'binary';
const CHUNK_BYTES = 64 * 1024;
const LONGEST_UTF8_CHARACTER = 4;
const [LF, CR] = Buffer.from('\n\r');

class DecodedStream extends QueuedStream {
  private readonly decoder: { write(bytes: Buffer): string; end(): string | undefined };
  private ended = false;

  constructor(
    private readonly encoded: ByteStream,
    encoding: string,
  ) {
    super();
    const codecs = legacyCodecs();
    if (!codecs.encodingExists(encoding)) {
      const names = 'utf-8, windows-1252, windows-1251, shift_jis, gbk or binary';
      throw new AnatomyError(`Unknown encoding "${printable(encoding)}". --encoding takes names such as ${names}.`);
    }
    this.decoder = codecs.getDecoder(encoding);
  }

  /** The first half of a surrogate pair, held back until its second half comes. */
  private half = '';

  protected produce(): boolean {
    if (this.ended) return false;
    const chunk = readChunk(this.encoded, CHUNK_BYTES);
    this.ended = chunk.length === 0;
    const text = this.half + (this.ended ? (this.decoder.end() ?? '') : this.decoder.write(chunk));
    this.half = !this.ended && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    this.queue.push(Buffer.from(text.slice(0, text.length - this.half.length)));
    return true;
  }
}

export interface TextRules {
  /** From `--encoding`. */
  readonly encoding?: string;
  /** Whether bytes that are no text are data, as in a script, or a fault, as in a table. */
  readonly keepsBytes: boolean;
  warn(warning: string): void;
}

const UTF8_CHARACTER_OR_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
/**
 * Western text has its accents and punctuation by ones and twos among ASCII. Other scripts have longer runs, and
 * binary data has control characters, or bytes that the code page leaves unassigned.
 */
const NOT_WESTERN = /[\xc0-\xff]{4}|[\x80-\xff]{5}|[\x81\x8d\x8f\x90\x9d]|[^\t\r\n -\xff]|([\x82-\x9f][@-\xff]){3}/;

/** Passes UTF-8 through, and deals with each line that is not. */
class RepairedStream extends QueuedStream {
  private held: Buffer = Buffer.alloc(0);
  private line = 1;
  private readonly warned = new Set<'western' | 'bytes'>();

  constructor(
    private readonly input: Input,
    private readonly rules: TextRules,
  ) {
    super();
  }

  protected produce(): boolean {
    const chunk = readChunk(this.input.stream, CHUNK_BYTES);
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    const end = chunk.length === 0 ? bytes.length : bytes.lastIndexOf(LF) + 1 || lastCharacterStart(bytes);
    const whole = bytes.subarray(0, end);
    this.held = bytes.subarray(end);
    if (isUtf8(whole)) this.queue.push(whole);
    else
      this.queue.push(
        Buffer.concat(
          whole
            .toString('latin1')
            .split(/(?<=\n)/)
            .map(this.repair, this),
        ),
      );
    this.line += countLineEnds(new DataView(whole.buffer), whole.byteOffset, whole.byteOffset + end);
    return chunk.length > 0;
  }

  private repair(line: string, linesBefore: number): Buffer {
    const bytes = Buffer.from(line, 'latin1');
    if (isUtf8(bytes)) return bytes;
    const place = `${this.input.name}, line ${this.line + linesBefore}, is not UTF-8`;
    const { keepsBytes, encoding } = this.rules;
    if (encoding === undefined && !NOT_WESTERN.test(line) && !this.warned.has('bytes')) {
      const choices = keepsBytes ? `name it with --encoding; --encoding ${BINARY} keeps the bytes` : 'use --encoding';
      this.warnOnce('western', `${place}, and was read as ${WESTERN_CODE_PAGE}. For another code page, ${choices}.`);
      return Buffer.from(line.replace(UTF8_CHARACTER_OR_BYTE, fromWestern), 'latin1');
    }
    const advice = 'save it as UTF-8, or name its code page, such as --encoding windows-1251, shift_jis or gbk.';
    if (!keepsBytes) throw new AnatomyError(`${place}: ${quote(bytes)}. Either ${advice}`);
    this.warnOnce('bytes', `${place}. Its bytes were kept, as redis-cli would send them. If it is text, ${advice}`);
    return bytes;
  }

  private warnOnce(kind: 'western' | 'bytes', warning: string): void {
    if (!this.warned.has(kind)) this.rules.warn(warning);
    this.warned.add(kind);
  }
}

/** A whole UTF-8 character stays, since a file edited on two systems has both kinds. */
function fromWestern(character: string): string {
  const bytes = Buffer.from(character, 'latin1');
  return isUtf8(bytes) ? character : Buffer.from(legacyCodecs().decode(bytes, WESTERN_CODE_PAGE)).toString('latin1');
}

function lastCharacterStart(bytes: Buffer): number {
  const earliest = Math.max(0, bytes.length - LONGEST_UTF8_CHARACTER);
  for (let at = bytes.length - 1; at >= earliest; at--) if ((bytes[at] & 0xc0) !== 0x80) return at;
  return bytes.length;
}

function withLineFeeds(stream: ByteStream): ByteStream {
  return {
    read(into: Uint8Array, offset: number, length: number): number {
      const count = stream.read(into, offset, length);
      for (let at = offset; at < offset + count; at++) if (into[at] === CR) into[at] = LF;
      return count;
    },
  };
}

function decodedStream(input: Input, rules: TextRules): ByteStream {
  const marked = markedEncoding(input.head);
  readUpTo(input.stream, marked?.markLength ?? 0);
  if (marked && marked.name !== 'utf-8') return new DecodedStream(input.stream, marked.name);
  const { encoding, keepsBytes } = rules;
  if (encoding === BINARY && keepsBytes) return input.stream;
  if (marked || encoding === undefined || /^(utf-?8|binary)$/i.test(encoding)) return new RepairedStream(input, rules);
  return new DecodedStream(input.stream, encoding);
}

/** The input as UTF-8. The lone carriage returns of an old Mac file become line feeds. */
export function textStream(input: Input, rules: TextRules): ByteStream {
  const stream = decodedStream(input, rules);
  const endsLinesWithReturns = input.head.subarray(0, -1).includes(CR) && !input.head.includes(LF);
  return endsLinesWithReturns ? withLineFeeds(stream) : stream;
}

/** The first lines as text, for a look at what the input is. What is not UTF-8 in them is only roughly right. */
export function headText({ head }: Input, encoding?: string): string {
  const marked = markedEncoding(head);
  const name = marked?.name ?? encoding ?? 'utf-8';
  const body = head.subarray(marked?.markLength ?? 0);
  if (name !== 'utf-8' && legacyCodecs().encodingExists(name)) return legacyCodecs().decode(body, name);
  if (isUtf8(body.subarray(0, lastCharacterStart(body)))) return body.toString();
  return Buffer.from(body.toString('latin1').replace(UTF8_CHARACTER_OR_BYTE, fromWestern), 'latin1').toString();
}
