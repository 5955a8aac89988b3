/** What was read of a value without DUMP, written in the dump format so that the sizer and the engine can read it. */
import type { ByteStream } from '../../base/byte-stream.js';
import { Crc64 } from '../../encodings/crc64.js';
import { RdbWriter } from '../../rdb/writer.js';
import type { Profile } from '../../target/profile.js';

export interface Excerpt {
  readonly rdbType: number;
  /** How many elements, or bytes of a string, were read, and how many the value has. */
  readonly read: number;
  readonly length: number;
  /** A value of `count` elements, made by repeating those that were read. The last chunk may run past its end. */
  chunks(count: number): Iterable<Uint8Array>;
}

/** Repetitions are handed out in pieces of at least this size. */
const PIECE_BYTES = 16 * 1024;
const VERSION_BYTES = 2;

/** Collects what is written in the dump format. */
export class Notebook {
  readonly writer: RdbWriter;
  private pages: Buffer[] = [];

  constructor(profile: Profile) {
    this.writer = new RdbWriter(profile, false, (bytes) => this.pages.push(Buffer.from(bytes)));
  }

  /** Returns what `write` writes. */
  bytesOf(write: (writer: RdbWriter) => void): Buffer {
    write(this.writer);
    this.writer.flush();
    const bytes = this.pages.length === 1 ? this.pages[0] : Buffer.concat(this.pages);
    this.pages = [];
    return bytes;
  }
}

/** A value that is its length and then its elements, of which `pages` hold `read`. */
export function plainExcerpt(
  notebook: Notebook,
  rdbType: number,
  pages: readonly Buffer[],
  read: number,
  length: number,
): Excerpt {
  function* chunks(count: number): Iterable<Uint8Array> {
    yield notebook.bytesOf((writer) => writer.length(count));
    const size = pages.reduce((sum, page) => sum + page.length, 0);
    const times = count > read ? Math.min(Math.ceil(PIECE_BYTES / size), Math.ceil(count / read)) : 1;
    const piece = times > 1 ? [Buffer.alloc(times * size, Buffer.concat(pages))] : pages;
    for (let given = 0; given < count; given += times * read) yield* piece;
  }
  return { rdbType, read, length, chunks };
}

/** The value at its full length. */
export function streamOfExcerpt(excerpt: Excerpt): ByteStream {
  const chunks = excerpt.chunks(excerpt.length)[Symbol.iterator]();
  let left: Uint8Array = new Uint8Array(0);
  return {
    read(into: Uint8Array, offset: number, length: number): number {
      while (left.length === 0) {
        const { done, value } = chunks.next();
        if (done) return 0;
        left = value;
      }
      const count = Math.min(length, left.length);
      into.set(left.subarray(0, count), offset);
      left = left.subarray(count);
      return count;
    },
  };
}

/** The elements that were read, as DUMP would give them. */
export function payloadOfExcerpt(excerpt: Excerpt, profile: Profile): Buffer {
  const version = Buffer.alloc(VERSION_BYTES);
  version.writeUInt16LE(profile.rdbVersion);
  const body = Buffer.concat([Uint8Array.of(excerpt.rdbType), ...excerpt.chunks(excerpt.read), version]);
  return Buffer.concat([body, new Crc64().update(body).digest()]);
}
