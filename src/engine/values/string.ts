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
import { type Int64, parseInt64 } from '../arguments.js';
import type { Database } from '../database.js';
import type { Runtime } from '../runtime.js';
import type { Value } from '../value.js';
import { Sds } from './sds.js';

export type StringForm = 'shared' | 'int' | 'embstr' | 'raw';

export class StringValue implements Value {
  private constructor(
    public form: StringForm,
    /** A number for a safe integer, an `Sds` once it has been edited, and otherwise one character a byte. */
    public content: string | number | Sds,
  ) {}

  /** As `SET` stores its argument: an integer if it is one. */
  static fromArgument(runtime: Runtime, text: string): StringValue {
    const integer = parseInt64(text);
    return integer === null ? StringValue.ofText(runtime, text) : StringValue.encodedInteger(runtime, integer, false);
  }

  /** As a dump's string is loaded. `storedAsInteger` says that the dump held it as one. */
  static loaded(runtime: Runtime, text: string, storedAsInteger: boolean): StringValue {
    return storedAsInteger ? StringValue.ofInteger(runtime, Number(text)) : StringValue.fromArgument(runtime, text);
  }

  /** `embstr` or `raw`, even if the text is an integer. */
  static ofText({ profile }: Runtime, text: string): StringValue {
    return new StringValue(text.length <= profile.embstrLimit ? 'embstr' : 'raw', text);
  }

  /** The result of arithmetic. */
  static ofInteger(runtime: Runtime, integer: Int64): StringValue {
    return StringValue.encodedInteger(runtime, integer, true);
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

  private static encodedInteger({ target }: Runtime, integer: Int64, computed: boolean): StringValue {
    if (typeof integer === 'bigint') return new StringValue('int', String(integer));
    return new StringValue(isSharable(integer) && sharesIntegers(target, computed) ? 'shared' : 'int', integer);
  }

  get type(): 'string' {
    return 'string';
  }

  get encoding(): string {
    return this.form === 'shared' ? 'int' : this.form;
  }

  get length(): number {
    return typeof this.content === 'number' ? decimalLength(this.content) : this.content.length;
  }

  /** What the key's object holds: one of `Holds`, or the length of the embedded string. */
  get holds(): number {
    if (this.form === 'embstr') return this.length;
    return this.form === 'raw' ? Holds.POINTER : this.form === 'int' ? Holds.INTEGER : Holds.SHARED_INTEGER;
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

  /** The string of `key`, which must hold this value, to edit in place. An `int` or `embstr` becomes `raw` for good. */
  unshare(db: Database, key: string): Sds {
    if (this.content instanceof Sds) return this.content;
    const sds = new Sds(db.runtime.target, this.bytes());
    if (this.form === 'raw') this.content = sds;
    else db.convert(key, new StringValue('raw', sds), 'a string that is edited in place needs an SDS of its own');
    return sds;
  }

  largestElement(): null {
    return null;
  }

  copy(): StringValue {
    return new StringValue(
      this.form === 'shared' ? 'int' : this.form,
      this.content instanceof Sds ? this.text() : this.content,
    );
  }

  measure(meter: Meter): void {
    if (this.form !== 'raw') return;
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
