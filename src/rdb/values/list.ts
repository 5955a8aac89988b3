/** Reads a list into its shape, a piece at a time. */
import { packPayload } from '../../encodings/pack.js';
import { type PackKind, packHeaderBytes } from '../../encodings/pack-survey.js';
import type { ListPiece, PieceKind } from '../../memory/list-nodes.js';
import type { ValueShape } from '../../memory/shape.js';
import { Container, RdbType } from '../format.js';
import type { RdbInput } from '../input.js';
import { type HeldPack, surveyPack } from './blob.js';

/** The pieces that are kept before they are sized and dropped. */
const KEPT_BYTES = 1024 * 1024;
const KEPT_PIECES = 16384;

export interface ListReading {
  /** Whether any target compresses nodes, and so needs the bytes of single elements. */
  readonly compresses: boolean;
  readonly pack: HeldPack;
  /** Sizes what the shape holds, and empties it. */
  spill(): void;
}

function readElement(input: RdbInput, kind: 'plain' | 'element', shape: ValueShape, withBytes: boolean): ListPiece {
  const piece = shape.nodes.add(kind, input.open());
  piece.integer = input.integer;
  shape.length++;
  shape.largestElement = Math.max(shape.largestElement, piece.size);
  if (withBytes) {
    input.load();
    shape.nodes.keep(piece, input.block.bytes, input.start);
  } else input.drop();
  return piece;
}

/** Null for an empty node, which a load drops. */
function readNode(input: RdbInput, kind: PackKind, shape: ValueShape): ListPiece | null {
  const { entries, longest } = surveyPack(input, kind, false);
  if (entries === 0) return null;
  const piece = shape.nodes.add(kind, input.end - input.start);
  piece.entries = entries;
  piece.payload = packPayload(piece.size, packHeaderBytes(kind), entries);
  shape.length += entries;
  shape.largestElement = Math.max(shape.largestElement, longest);
  shape.nodes.keep(piece, input.block.bytes, input.start);
  return piece;
}

function readOnlyNode(input: RdbInput, kind: PackKind, shape: ValueShape, pack: HeldPack): ListPiece {
  const piece = shape.nodes.add(kind, 0);
  piece.entries = shape.length = pack.open(input, kind, shape);
  piece.size = shape.blobBytes;
  piece.payload = shape.blobPayload;
  return piece;
}

function readPieceKind(input: RdbInput, rdbType: number): PieceKind {
  if (rdbType !== RdbType.LIST_QUICKLIST_2) return rdbType === RdbType.LIST ? 'element' : 'ziplist';
  const container = input.length();
  if (container === Container.PACKED) return 'listpack';
  return container === Container.PLAIN ? 'plain' : input.fail(`a list has a node of unknown kind ${container}`);
}

export function readList(input: RdbInput, rdbType: number, shape: ValueShape, reading: ListReading): void {
  const isBlob = rdbType === RdbType.LIST_ZIPLIST;
  const asNodes = rdbType === RdbType.LIST_QUICKLIST ? 'ziplist-nodes' : 'listpack-nodes';
  shape.begin('list', isBlob ? 'ziplist' : rdbType === RdbType.LIST ? 'elements' : asNodes);
  const { nodes } = shape;
  nodes.clear();
  const count = isBlob ? 1 : input.length();
  for (let left = count; left > 0; left--) {
    if (nodes.used >= KEPT_BYTES || nodes.count >= KEPT_PIECES) reading.spill();
    const kind = readPieceKind(input, rdbType);
    let piece: ListPiece | null;
    if (kind === 'element' || kind === 'plain') piece = readElement(input, kind, shape, reading.compresses);
    else piece = count === 1 ? readOnlyNode(input, kind, shape, reading.pack) : readNode(input, kind, shape);
    if (piece !== null && input.compressed) piece.compressed = input.storedLength;
  }
}
