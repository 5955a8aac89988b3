/** Reads a list into its shape, a piece at a time. */
import type { PackKind } from '../../encodings/pack-survey.js';
import type { ListPiece } from '../../memory/list-nodes.js';
import type { ValueShape } from '../../memory/shape.js';
import { Container, RdbType } from '../format.js';
import type { RdbInput } from '../input.js';
import { surveyPack } from './blob.js';

/** The pieces that are kept before they are sized and dropped. */
const KEPT_BYTES = 1024 * 1024;
const KEPT_PIECES = 16384;

export interface ListReading {
  /** Whether any target compresses nodes, and so needs the bytes of single elements. */
  readonly compresses: boolean;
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
function readNode(input: RdbInput, kind: PackKind, shape: ValueShape, isOnly: boolean): ListPiece | null {
  const { entries, payload, longest } = surveyPack(input, kind, false);
  if (entries === 0) return null;
  const piece = shape.nodes.add(kind, input.end - input.start);
  piece.entries = entries;
  piece.payload = payload;
  shape.length += entries;
  shape.largestElement = Math.max(shape.largestElement, longest);
  if (isOnly) shape.nodes.borrow(piece, input.block.bytes, input.start);
  else shape.nodes.keep(piece, input.block.bytes, input.start);
  return piece;
}

function readPiece(
  input: RdbInput,
  rdbType: number,
  shape: ValueShape,
  isOnly: boolean,
  withBytes: boolean,
): ListPiece | null {
  if (rdbType === RdbType.LIST) return readElement(input, 'element', shape, withBytes);
  if (rdbType !== RdbType.LIST_QUICKLIST_2) return readNode(input, 'ziplist', shape, isOnly);
  const container = input.length();
  if (container === Container.PACKED) return readNode(input, 'listpack', shape, isOnly);
  if (container !== Container.PLAIN) input.fail(`a list has a node of unknown kind ${container}`);
  return readElement(input, 'plain', shape, withBytes);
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
    const piece = readPiece(input, rdbType, shape, count === 1, reading.compresses);
    if (piece !== null && input.compressed) piece.compressed = input.storedLength;
  }
  if (isBlob) shape.blobBytes = input.stringLength;
}
