/**
 * A value as `DUMP` gives it.
 *
 *     | type:1 | the value as in a dump | RDB version:2 | CRC-64 of all before:8 |
 */
import { createHash } from 'node:crypto';
import { Crc64 } from '../encodings/crc64.js';
import { RdbWriter } from '../rdb/writer.js';
import type { Profile } from '../target/profile.js';
import type { Value } from './value.js';

type Sink = (bytes: Uint8Array) => void;

/** Keeps its writers from one value to the next, since each holds a buffer. */
export class Serializer {
  private sink: Sink = () => {};
  private readonly plain: RdbWriter;
  private readonly compressing: RdbWriter;

  constructor(private readonly profile: Profile) {
    this.plain = new RdbWriter(profile, false, (bytes) => this.sink(bytes));
    this.compressing = new RdbWriter(profile, true, (bytes) => this.sink(bytes));
  }

  payload(value: Value, compress: boolean): Buffer {
    const pieces: Buffer[] = [];
    this.writePayload(value, compress, (bytes) => pieces.push(Buffer.from(bytes)));
    return Buffer.concat(pieces);
  }

  /** The SHA-1 of the uncompressed payload, in hexadecimal. */
  sha1(value: Value): string {
    const hash = createHash('sha1');
    this.writePayload(value, false, (bytes) => hash.update(bytes));
    return hash.digest('hex');
  }

  /** The bytes that the value takes in a dump, as `DEBUG OBJECT` gives them. */
  length(value: Value, compress: boolean): number {
    const writer = this.start(compress, () => {});
    const before = writer.written;
    value.serialize(writer);
    writer.flush();
    return writer.written - before;
  }

  private writePayload(value: Value, compress: boolean, sink: Sink): void {
    const crc = new Crc64();
    const writer = this.start(compress, (bytes) => {
      crc.update(bytes);
      sink(bytes);
    });
    writer.byte(value.rdbType(this.profile) & 0xff);
    value.serialize(writer);
    writer.byte(this.profile.rdbVersion);
    writer.byte(0);
    writer.flush();
    sink(crc.digest());
  }

  private start(compress: boolean, sink: Sink): RdbWriter {
    this.sink = sink;
    return compress ? this.compressing : this.plain;
  }
}
