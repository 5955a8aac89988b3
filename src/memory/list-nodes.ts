/** The pieces in which a dump stores a list, kept until the list is sized or they grow too many. */
import type { PackKind } from '../encodings/pack-survey.js';

/** A pack of elements, a node that is one large element, or one element of a list that was stored without nodes. */
export type PieceKind = PackKind | 'plain' | 'element';

export class ListPiece {
  kind: PieceKind = 'element';
  /** Where its bytes begin in `ListNodes.bytes`. A large element's are only kept if a target would compress them. */
  start = NOT_KEPT;
  size = 0;
  entries = 0;
  payload = 0;
  /** The integer that an element spells, or NaN. */
  integer = Number.NaN;
  /** Its size under LZF in the dump, or 0. */
  compressed = 0;
}

export const NOT_KEPT = -1;
const FIRST_CAPACITY = 64 * 1024;
/** Below this size a loop is quicker than a call into the runtime. */
const SHORT_COPY = 48;

export class ListNodes {
  /** Reused from list to list. Only the first `count` are this list's. */
  readonly pieces = [new ListPiece()];
  count = 0;
  bytes: Buffer = Buffer.allocUnsafe(FIRST_CAPACITY);
  used = 0;
  private own = this.bytes;

  clear(): void {
    this.count = this.used = 0;
    this.bytes = this.own;
  }

  /** Adds a piece of one element, without bytes. */
  add(kind: PieceKind, size: number): ListPiece {
    if (this.count === this.pieces.length) this.pieces.push(new ListPiece());
    const piece = this.pieces[this.count++];
    piece.kind = kind;
    piece.start = NOT_KEPT;
    piece.size = piece.payload = size;
    piece.entries = 1;
    piece.integer = Number.NaN;
    piece.compressed = 0;
    return piece;
  }

  /** Gives the list's only piece the bytes where they are. They must stay there until the list has been sized. */
  borrow(bytes: Buffer, start: number): void {
    this.bytes = bytes;
    this.pieces[0].start = start;
  }

  /** Gives a piece a copy of its bytes. */
  keep(piece: ListPiece, bytes: Buffer, start: number): void {
    const { size } = piece;
    if (this.used + size > this.own.length) {
      const larger = Buffer.allocUnsafe(Math.max(2 * this.own.length, this.used + size));
      this.own.copy(larger, 0, 0, this.used);
      this.bytes = this.own = larger;
    }
    if (size > SHORT_COPY) bytes.copy(this.own, this.used, start, start + size);
    else for (let i = 0; i < size; i++) this.own[this.used + i] = bytes[start + i];
    piece.start = this.used;
    this.used += size;
  }
}
