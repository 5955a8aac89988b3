/**
 * The requests of the Redis protocol, as clients send them and append-only files keep them.
 *
 *     *3 CRLF                  the number of arguments
 *     $3 CRLF  SET CRLF        each with its length in bytes, and so free to hold any byte
 *     $1 CRLF  k   CRLF
 *     $5 CRLF  hello CRLF
 *
 * Whatever does not begin with `*` is a line of text: an inline command, or an annotation such as `#TS:1700000000`.
 * The parser takes bytes as they come and keeps only the argument or line that is not yet whole.
 */
import type { ByteStream } from '../base/byte-stream.js';

export interface RespLimits {
  readonly argumentBytes: number;
  readonly argumentCount: number;
  /** The arguments of one command together. */
  readonly commandBytes: number;
  readonly lineBytes: number;
}

/** Bytes that break the protocol or a limit. The parser cannot go on after one. */
export class ProtocolError extends Error {
  constructor(
    /** As a server words it. */
    message: string,
    /** For a person who has the file. */
    readonly detail: string,
  ) {
    super(message);
  }
}

const READ_BYTES = 64 * 1024;
/** V8 copies a slice that is shorter than this. A longer one would keep the whole window alive. */
export const SHORTEST_SHARED_SLICE = 13;
/** More digits than any length within the limits has. */
const LONGEST_NUMBER = 20;
const INCOMPLETE = -1;
const [LF, CR, DOLLAR, STAR, ZERO] = Buffer.from('\n\r$*0');
const FOUR_LFS = 0x0a0a0a0a;
const LOW_BITS = 0x7f7f7f7f;

/** Counts four bytes at a time: a byte of `word ^ FOUR_LFS` is zero just where a line ends. */
export function countLineEnds(view: DataView, from: number, to: number): number {
  let count = 0;
  let at = from;
  for (; at + 4 <= to; at += 4) {
    const word = view.getInt32(at, true) ^ FOUR_LFS;
    const zeros = ~(((word & LOW_BITS) + LOW_BITS) | 0 | word | LOW_BITS);
    count += Math.imul(zeros >>> 7, 0x01010101) >>> 24;
  }
  for (; at < to; at++) if (view.getUint8(at) === LF) count++;
  return count;
}

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export class RespParser {
  /** Where in the input the latest request began. */
  offset = 0;
  private bytes = Buffer.alloc(0);
  private view = viewOf(this.bytes);
  private at = 0;
  private end = 0;
  /** How many bytes of the input lie before `bytes`. */
  private dropped = 0;
  /** The latest read as a string, which begins at `bytes[windowStart]`. Short arguments are cut from it. */
  private window = '';
  private windowStart = 0;
  /** How many bytes of an unfinished line are known to hold no line end. */
  private searched = 0;
  private args: string[] = [];
  private missing = 0;
  private countedTo = 0;
  private lineAtCounted = 1;
  /** The line of the latest request, or 0 until it is asked for. */
  private requestLine = 0;

  constructor(private readonly limits: RespLimits) {}

  /** The line on which the latest request began, as an editor counts it. */
  get line(): number {
    this.requestLine ||= this.countLinesTo(this.offset - this.dropped);
    return this.requestLine;
  }

  /** The bytes of a request that has begun and is not whole. */
  get unfinished(): number {
    return this.dropped + this.end - (this.missing > 0 ? this.offset : this.dropped + this.at);
  }

  /** Takes one read's worth of bytes from `stream`, and returns how many: 0 at its end. */
  fill(stream: ByteStream): number {
    if (this.at > 0 || this.end + READ_BYTES > this.bytes.length) this.makeRoom();
    const count = stream.read(this.bytes, this.end, READ_BYTES);
    this.windowStart = this.end;
    this.end += count;
    this.window = this.bytes.toString('latin1', this.windowStart, this.end);
    return count;
  }

  /** The next command's arguments, or the next line of text without its end, or null until more bytes come. */
  next(): string[] | string | null {
    while (this.missing === 0) {
      if (this.at === this.end) return null;
      this.offset = this.dropped + this.at;
      this.requestLine = 0;
      if (this.bytes[this.at] !== STAR || this.isStarredText()) return this.nextLine();
      const count = this.number('multibulk', this.limits.argumentCount);
      if (count === INCOMPLETE) return null;
      this.at = this.numberEnd;
      this.missing = count;
      this.args = [];
    }
    return this.takeArguments() ? this.args : null;
  }

  /** At the end of the input: the last line if it lacks its line end, or null if that was a command or nothing. */
  lastLine(): string | null {
    if (this.missing > 0 || this.at === this.end || this.bytes[this.at] === STAR) return null;
    return this.takeLine(this.end, this.end);
  }

  private numberEnd = 0;

  /** A line such as `* a note`, which no client would send as a count. */
  private isStarredText(): boolean {
    return this.at + 1 < this.end && (this.bytes[this.at + 1] < ZERO || this.bytes[this.at + 1] > ZERO + 9);
  }

  private takeArguments(): boolean {
    const { bytes, args, window, windowStart, end } = this;
    for (; this.missing > 0; this.missing--) {
      if (this.at === end) return false;
      if (bytes[this.at] !== DOLLAR) throw this.notAnArgument();
      const length = this.number('bulk', this.limits.argumentBytes);
      if (length === INCOMPLETE) return false;
      const start = this.numberEnd;
      const stop = start + length;
      if (stop + 2 > end) return false;
      if (bytes[stop] !== CR || bytes[stop + 1] !== LF) throw this.wrongLength(length);
      args.push(
        length < SHORTEST_SHARED_SLICE && start >= windowStart
          ? window.slice(start - windowStart, stop - windowStart)
          : bytes.toString('latin1', start, stop),
      );
      this.at = stop + 2;
    }
    return true;
  }

  /** Reads the number after the `*` or `$` at the cursor, and sets `numberEnd` past its line end. */
  private number(kind: 'multibulk' | 'bulk', limit: number): number {
    const { bytes, end } = this;
    const first = this.at + 1;
    let value = 0;
    let at = first;
    for (; at < end && at < first + LONGEST_NUMBER && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) {
      value = value * 10 + (bytes[at] - ZERO);
    }
    if (at === end || (at + 1 === end && bytes[at] === CR)) return INCOMPLETE;
    if (at === first || bytes[at] !== CR || bytes[at + 1] !== LF || value > limit) {
      throw this.badNumber(kind, value > limit ? limit : null, at > first && bytes[at] === LF);
    }
    this.numberEnd = at + 2;
    return value;
  }

  private nextLine(): string | null {
    const stop = this.bytes.subarray(0, this.end).indexOf(LF, this.at + this.searched);
    const { lineBytes } = this.limits;
    if ((stop < 0 ? this.end : stop) - this.at > lineBytes) {
      throw new ProtocolError('too big inline request', `the line is longer than the limit of ${lineBytes} bytes`);
    }
    if (stop >= 0) return this.takeLine(stop, stop + 1);
    this.searched = this.end - this.at;
    return null;
  }

  private takeLine(stop: number, next: number): string {
    const line = this.bytes.toString(
      'latin1',
      this.at,
      stop > this.at && this.bytes[stop - 1] === CR ? stop - 1 : stop,
    );
    this.at = next;
    this.searched = 0;
    return line;
  }

  /** Drops what has been parsed. The buffer grows with the bytes that have come, never with a claimed length. */
  private makeRoom(): void {
    const { commandBytes } = this.limits;
    if (this.unfinished > commandBytes) {
      throw new ProtocolError('too big request', `the command is longer than the limit of ${commandBytes} bytes`);
    }
    this.requestLine = this.line;
    this.countLinesTo(this.at);
    const kept = this.bytes.subarray(this.at, this.end);
    const needed = kept.length + READ_BYTES;
    if (needed > this.bytes.length || needed * 4 < this.bytes.length) {
      this.bytes = Buffer.allocUnsafe(needed + kept.length);
      this.view = viewOf(this.bytes);
    }
    kept.copy(this.bytes);
    this.dropped += this.at;
    this.end -= this.at;
    this.at = 0;
    this.countedTo = 0;
  }

  private countLinesTo(position: number): number {
    this.lineAtCounted += countLineEnds(this.view, this.countedTo, position);
    this.countedTo = position;
    return this.lineAtCounted;
  }

  private badNumber(kind: 'multibulk' | 'bulk', passedLimit: number | null, bareLineFeed: boolean): ProtocolError {
    const what = kind === 'bulk' ? "an argument's length" : 'the number of arguments';
    let detail = passedLimit === null ? `${what} is not a number` : `${what} is above the limit of ${passedLimit}`;
    if (bareLineFeed && passedLimit === null) {
      detail = 'a line ends in LF where the protocol needs CR LF. An editor or Git may have changed the line ends';
    }
    return new ProtocolError(`invalid ${kind} length`, detail);
  }

  private notAnArgument(): ProtocolError {
    return new ProtocolError(
      `expected '$', got '${String.fromCharCode(this.bytes[this.at])}'`,
      `the command announces ${this.args.length + this.missing} arguments but has ${this.args.length}`,
    );
  }

  private wrongLength(length: number): ProtocolError {
    const detail = `argument ${this.args.length + 1} does not end after its stated ${length} bytes`;
    return new ProtocolError('invalid bulk length', `${detail}. A length counts bytes, not characters`);
  }
}
