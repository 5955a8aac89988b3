/**
 * One node of a quicklist.
 *
 *     packed   | prev | next | … | ─► a ziplist or listpack       or, for either, compressed:
 *     plain    | prev | next | … | ─► one large element           ─► | length | LZF data |
 */
import { lzfCompress, lzfDecompress } from '../../../encodings/lzf.js';
import type { Pack } from '../../../encodings/pack.js';
import { loadPack } from '../../../encodings/packs.js';
import { meterQuicklistNode } from '../../../memory/list.js';
import type { Meter } from '../../../memory/meter.js';
import { keepsCompression, triesCompression } from '../../../memory/quicklist-rules.js';
import { Container } from '../../../rdb/format.js';
import type { RdbWriter } from '../../../rdb/writer.js';
import type { Profile } from '../../../target/profile.js';
import { PackedList } from './packed-list.js';

/** A node's contents while they are compressed, with what can be known of them without expanding them. */
export class Compressed {
  constructor(
    /** The LZF data, one character a byte. */
    readonly data: string,
    readonly size: number,
    readonly count: number,
    readonly plain: boolean,
  ) {}

  expand(profile: Profile): PackedList | string {
    const bytes = lzfDecompress(Buffer.from(this.data, 'latin1'), this.size);
    return this.plain ? bytes.toString('latin1') : new PackedList(loadPack(bytes, profile.pack, profile) as Pack);
  }
}

export class QuicklistNode {
  previous: QuicklistNode | null = null;
  next: QuicklistNode | null = null;
  /** Whether it was expanded only to be used, and is to be compressed again afterwards. */
  borrowed = false;

  /** A string is the element of a plain node. */
  constructor(public contents: PackedList | string | Compressed) {}

  get count(): number {
    return typeof this.contents === 'string' ? 1 : this.contents.count;
  }

  /** The bytes before compression. */
  get size(): number {
    const { contents } = this;
    return contents instanceof PackedList
      ? contents.pack.size
      : typeof contents === 'string'
        ? contents.length
        : contents.size;
  }

  get plain(): boolean {
    return this.contents instanceof Compressed ? this.contents.plain : typeof this.contents === 'string';
  }

  /** The elements, leaving the node as it is. */
  peek(profile: Profile): PackedList | string {
    return this.contents instanceof Compressed ? this.contents.expand(profile) : this.contents;
  }

  /** The elements, to read or to edit. */
  borrow(profile: Profile): PackedList | string {
    if (this.contents instanceof Compressed) {
      this.contents = this.contents.expand(profile);
      this.borrowed = true;
    }
    return this.contents;
  }

  expand(profile: Profile): void {
    if (!(this.contents instanceof Compressed)) return;
    this.contents = this.contents.expand(profile);
    this.borrowed = false;
  }

  /** Compresses the node if that saves enough. */
  compress(profile: Profile): void {
    const { contents, size } = this;
    if (contents instanceof Compressed) return;
    if (profile.quicklistAlwaysRecompresses) this.borrowed = false;
    if (!triesCompression(size)) return;
    const data = lzfCompress(
      typeof contents === 'string' ? Buffer.from(contents, 'latin1') : contents.pack.bytes(),
      size,
    );
    if (data === null || !keepsCompression(size, data.length)) return;
    this.contents = new Compressed(data.toString('latin1'), size, this.count, this.plain);
    this.borrowed = false;
  }

  /** Gives up this process's own room to grow. It changes nothing that a server would hold. */
  rest(): void {
    if (this.contents instanceof PackedList) this.contents.pack.rest();
  }

  copy(): QuicklistNode {
    return new QuicklistNode(this.contents instanceof PackedList ? this.contents.copy() : this.contents);
  }

  measure(meter: Meter): void {
    const { contents, size } = this;
    meter.subject = this;
    meterQuicklistNode(meter, {
      name: this.plain ? 'plain' : meter.profile.pack,
      elements: this.count,
      size,
      requested: size,
      payload: contents instanceof PackedList ? contents.pack.payload() : size,
      compressed: contents instanceof Compressed ? contents.data.length : 0,
    });
  }

  serialize(writer: RdbWriter): void {
    const { contents } = this;
    if (writer.profile.pack === 'listpack') writer.length(this.plain ? Container.PLAIN : Container.PACKED);
    if (contents instanceof Compressed) writer.compressed(Buffer.from(contents.data, 'latin1'), contents.size);
    else if (typeof contents === 'string') writer.string(contents);
    else writer.blob(contents.pack.bytes());
  }
}
