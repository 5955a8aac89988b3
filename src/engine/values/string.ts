/**
 * A string value.
 *
 *     int      | robj: the number in place of the pointer |      0 to 9999 may be one object that all keys share
 *     embstr   | robj | SDS |                                    one allocation, never edited
 *     raw      | robj | ─► | SDS |
 */
import { decimalLength } from '../../encodings/integer.js';
import { Holds } from '../../memory/key.js';
import type { Meter } from '../../memory/meter.js';
import { isSharable, meterNewSds, sharesIntegers } from '../../memory/string.js';
import { RdbType } from '../../rdb/format.js';
import type { RdbWriter } from '../../rdb/writer.js';
import type { Target } from '../../target/target.js';
import { type Int64, parseInt64 } from '../arguments.js';
import type { Database } from '../database.js';
import type { Runtime } from '../runtime.js';
import type { Value } from '../value.js';
import { Sds } from './sds.js';

/** `trimmed` is a `raw` string whose SDS was asked to give up its spare capacity. */
export type StringForm = 'shared' | 'int' | 'embstr' | 'raw' | 'trimmed';

const ENCODINGS: Readonly<Record<StringForm, 'int' | 'embstr' | 'raw'>> = {
  shared: 'int',
  int: 'int',
  embstr: 'embstr',
  raw: 'raw',
  trimmed: 'raw',
};
/** From this length on, a server keeps the buffer that it read an argument into. */
const LONG_ARGUMENT = 32 * 1024;

export class StringValue implements Value {
  private constructor(
    public form: StringForm,
    /** A number for a safe integer, an `Sds` once it has been edited, and otherwise one character a byte. */
    public content: string | number | Sds,
    /** For an `int` that still has the allocation of the `embstr` it came as: that string's length. Otherwise 0. */
    readonly formerLength = 0,
  ) {}

  /** As `SET` stores its argument: an integer if it is one. */
  static fromArgument(runtime: Runtime, text: string): StringValue {
    // An append-only file's arguments never pass through an `embstr` or an input buffer.
    if (text.length < LONG_ARGUMENT || runtime.loading) return StringValue.encoded(runtime, text, !runtime.loading);
    return new StringValue('raw', Sds.ofInputBuffer(runtime.target, Buffer.from(text, 'latin1')));
  }

  /** As a dump's string is loaded. `storedAsInteger` says that the dump held it as one. */
  static loaded(runtime: Runtime, text: string, storedAsInteger: boolean): StringValue {
    return storedAsInteger ? StringValue.ofInteger(runtime, Number(text)) : StringValue.encoded(runtime, text, true);
  }

  /** `embstr` or `raw`, even if the text is an integer. */
  static ofText({ profile }: Runtime, text: string): StringValue {
    return new StringValue(text.length <= profile.embstrLimit ? 'embstr' : 'raw', text);
  }

  /** The result of arithmetic. */
  static ofInteger(runtime: Runtime, integer: Int64): StringValue {
    return StringValue.integer(integer, sharesIntegers(runtime.target, true), 0);
  }

  /** `raw` at any length, with no more room than the allocator's rounding. It takes `content` over. */
  static raw({ target }: Runtime, content: Buffer | Sds): StringValue {
    return new StringValue('raw', content instanceof Sds ? content : new Sds(target, content));
  }

  /** The string of zeros that `SETRANGE` and `SETBIT` make for a new key. */
  static zeroed(runtime: Runtime, length: number): StringValue {
    runtime.guard.spend(length);
    const sds = new Sds(runtime.target, Buffer.alloc(runtime.profile.zeroedStringsGrow ? 0 : length));
    sds.growZeroed(runtime, length);
    return new StringValue('raw', sds);
  }

  private static encoded({ target, profile }: Runtime, text: string, asEmbstr: boolean): StringValue {
    const integer = parseInt64(text);
    if (integer !== null) {
      return StringValue.integer(
        integer,
        sharesIntegers(target, false),
        asEmbstr && profile.integersKeepEmbstr ? text.length : 0,
      );
    }
    if (text.length <= profile.embstrLimit) return new StringValue('embstr', text);
    return new StringValue(profile.trimsShortStrings ? 'trimmed' : 'raw', text);
  }

  private static integer(integer: Int64, sharing: boolean, formerLength: number): StringValue {
    if (typeof integer === 'bigint') return new StringValue('int', String(integer), formerLength);
    if (sharing && isSharable(integer)) return new StringValue('shared', integer);
    return new StringValue('int', integer, formerLength);
  }

  get type(): 'string' {
    return 'string';
  }

  get encoding(): string {
    return ENCODINGS[this.form];
  }

  get length(): number {
    return typeof this.content === 'number' ? decimalLength(this.content) : this.content.length;
  }

  /** What the key's object holds: one of `Holds`, or the length of the embedded string. */
  get holds(): number {
    if (this.form === 'embstr') return this.length;
    if (this.form === 'int') return this.formerLength || Holds.INTEGER;
    return this.form === 'shared' ? Holds.SHARED_INTEGER : Holds.POINTER;
  }

  /** The bytes from `start` up to `end`, one character each. */
  text(start = 0, end: number = this.length): string {
    const { content } = this;
    if (content instanceof Sds) return content.bytes.toString('latin1', start, Math.min(end, content.length));
    return String(content).slice(start, end);
  }

  /** The bytes, to read. For many small reads of a long string, `byteAt` spares the copy. */
  bytes(): Buffer {
    return this.content instanceof Sds ? this.content.view() : Buffer.from(this.text(), 'latin1');
  }

  /** Zero past the end. */
  byteAt(index: number): number {
    if (index >= this.length) return 0;
    return this.content instanceof Sds ? this.content.bytes[index] : String(this.content).charCodeAt(index);
  }

  /** The SDS that a `raw` string has, or that another would get. */
  sds(target: Target): Sds {
    if (this.content instanceof Sds) return this.content;
    const sds = new Sds(target, this.bytes());
    if (this.form === 'trimmed') sds.trim(target);
    return sds;
  }

  /** The string of `key`, which must hold this value, to edit in place. An `int` or `embstr` becomes `raw` for good. */
  unshare(db: Database, key: string): Sds {
    if (this.content instanceof Sds) return this.content;
    const sds = this.sds(db.runtime.target);
    if (this.encoding === 'raw') this.content = sds;
    else db.convert(key, new StringValue('raw', sds), 'it is edited in place');
    return sds;
  }

  largestElement(): null {
    return null;
  }

  copy(): StringValue {
    return new StringValue(ENCODINGS[this.form], this.content instanceof Sds ? this.text() : this.content);
  }

  measure(meter: Meter): void {
    if (this.encoding !== 'raw') return;
    meter.subject = this;
    const { content } = this;
    meter.reported += content instanceof Sds ? content.measure(meter) : meterNewSds(meter, 'value', this.length, 1);
  }

  rdbType(): number {
    return RdbType.STRING;
  }

  serialize(writer: RdbWriter): void {
    if (this.content instanceof Sds) writer.blob(this.content.view());
    else writer.string(String(this.content));
  }
}
