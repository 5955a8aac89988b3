/**
 * One value as a dump stores it, reduced to what its size depends on, so that it can be sized on any target. A reader
 * fills the same shape again for the next key.
 */
import { textOf } from '../base/text.js';
import type { DoubleFormat } from '../encodings/double.js';
import type { PackKind } from '../encodings/pack-survey.js';
import { ArrayShape } from './array-shape.js';
import { Elements } from './elements.js';
import { FieldExpiryShape } from './field-expiry-shape.js';
import type { KeyType } from './key-record.js';
import { ListNodes } from './list-nodes.js';
import type { Overflow } from './predict/overflow.js';
import { StreamShape } from './stream-shape.js';

/** One blob of that kind, a list's nodes of either kind, or element by element. */
export type StoredAs = PackKind | 'intset' | 'zipmap' | 'ziplist-nodes' | 'listpack-nodes' | 'elements';

/**
 * How the value reaches the target. A load keeps much of what the dump's writer chose. `afresh` is the value written
 * one element at a time to an empty key, once every rehash has ended.
 */
export type History = 'loaded' | 'afresh';

export const LONGEST_KEPT_FIELD = 32;

/** A pack of which only the header has been read. */
export interface UnreadPack {
  /** Expands and checks it, and completes the shape. */
  readInto(shape: ValueShape): void;
}

export class ValueShape {
  type: KeyType = 'string';
  stored: StoredAs = 'elements';
  /** `hyperloglog`, or the name of a module's type. */
  subtype: string | null = null;
  /** Bytes of a string or of a serialized module value; elements of anything else. */
  length = 0;
  /** The integer that a string spells, or NaN. */
  integer = Number.NaN;
  /** A blob's size, and the data in it. */
  blobBytes = 0;
  blobPayload = 0;
  /** The least width that holds the members of an intset. */
  narrowestWidth = 0;
  /** How the scores in a blob are written, where the dump's writer is known. */
  scoreFormat: DoubleFormat | null = null;
  /** What the earlier parts of a very large value cost. `elements` and `nodes` then hold only its last part. */
  overflow: Overflow | null = null;
  readonly nodes = new ListNodes();
  readonly stream = new StreamShape();
  readonly array = new ArrayShape();
  readonly fieldExpiry = new FieldExpiryShape();

  /** In a hash that was stored field by field: the field whose value is the largest element, if its name is short. */
  readonly fieldName = Buffer.alloc(LONGEST_KEPT_FIELD);
  fieldNameLength = 0;

  /** Most packs are sized by their header alone. The rest is read if someone asks what is in it. */
  unread: UnreadPack | null = null;

  private longest = 0;
  private readonly listed = new Elements();
  /** A blob whose elements nobody has asked for yet. */
  private blob: Buffer | null = null;
  private blobStart = 0;

  begin(type: KeyType, stored: StoredAs): void {
    this.type = type;
    this.stored = stored;
    this.subtype = this.overflow = this.blob = this.unread = this.fieldExpiry.stored = null;
    this.length = this.longest = this.listed.count = this.fieldNameLength = 0;
  }

  /** The bytes must stay where they are for as long as the shape is used. */
  holdBlob(bytes: Buffer, start: number): void {
    this.blob = bytes;
    this.blobStart = start;
  }

  /** Reads what has been left unread. The bytes of a list's only node need this first. */
  complete(): this {
    const { unread } = this;
    if (unread === null) return this;
    this.unread = null;
    unread.readInto(this);
    return this;
  }

  get largestElement(): number {
    return this.complete().longest;
  }

  set largestElement(bytes: number) {
    this.longest = bytes;
  }

  largestField(): string | null {
    return this.fieldNameLength > 0 ? textOf(this.fieldName.subarray(0, this.fieldNameLength)) : null;
  }

  /** The fields and values of a hash, or the members of a set or sorted set. A blob is decoded at the first call. */
  get elements(): Elements {
    this.complete();
    const { blob, blobStart, stored, listed } = this;
    if (blob === null) return listed;
    this.blob = null;
    if (stored === 'intset') listed.addIntset(blob, blobStart);
    else listed.addPack(stored as PackKind, blob, blobStart, blobStart + this.blobBytes, this.type === 'zset');
    return listed;
  }
}
