/** Reads a hash, set or sorted set that is stored as one string into its shape. */
import {
  INTSET_HEADER,
  intsetHeaderFault,
  intsetLengthAt,
  intsetMemberAt,
  intsetMemberLength,
  intsetWidthFor,
} from '../../encodings/intset.js';
import { packPayload } from '../../encodings/pack.js';
import { claimedEntries, type PackKind, PackSurvey, packHeaderBytes } from '../../encodings/pack-survey.js';
import type { UnreadPack, ValueShape } from '../../memory/shape.js';
import type { RdbInput } from '../input.js';

const survey = new PackSurvey();

function surveyLoaded(input: RdbInput, kind: PackKind, scored: boolean, offset: number): PackSurvey {
  const fault = survey.walk(kind, input.block.bytes, input.start, input.end, scored);
  if (fault !== null) input.fail(fault, offset);
  return survey;
}

/** Loads the next string and checks that it is a pack. The result is overwritten by the next call. */
export function surveyPack(input: RdbInput, kind: PackKind, scored: boolean): PackSurvey {
  const { offset } = input;
  input.string();
  return surveyLoaded(input, kind, scored, offset);
}

/** The pack that is a whole value, which stays in the input's window until the next key. */
export class HeldPack implements UnreadPack {
  private input!: RdbInput;
  private kind: PackKind = 'listpack';
  private offset = 0;

  /** Passes over the pack, notes its size in the shape, and returns its entries. */
  open(input: RdbInput, kind: PackKind, shape: ValueShape): number {
    this.input = input;
    this.kind = kind;
    this.offset = input.offset;
    const size = input.open();
    const header = packHeaderBytes(kind);
    const hasHeader = size > header && input.storedLength > 0;
    if (hasHeader) input.peek(header);
    let entries = hasHeader ? claimedEntries(kind, input.block.words, input.start, size) : -1;
    input.hold();
    if (entries >= 0) shape.unread = this;
    else entries = this.readInto(shape);
    shape.blobBytes = size;
    shape.blobPayload = packPayload(size, header, entries);
    return entries;
  }

  readInto(shape: ValueShape): number {
    const { input } = this;
    input.loadHeld();
    const { entries, longest } = surveyLoaded(input, this.kind, shape.type === 'zset', this.offset);
    shape.largestElement = longest;
    if (shape.type === 'list') shape.nodes.borrow(input.block.bytes, input.start);
    else shape.holdBlob(input.block.bytes, input.start);
    return entries;
  }
}

export function readPack(
  input: RdbInput,
  type: 'hash' | 'set' | 'zset',
  kind: PackKind,
  shape: ValueShape,
  pack: HeldPack,
): void {
  shape.begin(type, kind);
  const entries = pack.open(input, kind, shape);
  if (type !== 'set' && entries % 2 === 1) input.fail(`the ${kind} of a ${type} has an odd number of entries`);
  shape.length = type === 'set' ? entries : entries >> 1;
}

export function readIntset(input: RdbInput, shape: ValueShape): void {
  const { offset } = input;
  input.string();
  const { start, end } = input;
  const { bytes } = input.block;
  const fault = intsetHeaderFault(bytes, start, end);
  if (fault !== null) input.fail(fault, offset);
  shape.begin('set', 'intset');
  const length = intsetLengthAt(bytes, start);
  shape.length = length;
  if (length > 0) {
    const [lowest, highest] = [intsetMemberAt(bytes, start, 0), intsetMemberAt(bytes, start, length - 1)];
    shape.largestElement = Math.max(intsetMemberLength(lowest), intsetMemberLength(highest));
    shape.narrowestWidth = Math.max(intsetWidthFor(lowest), intsetWidthFor(highest));
  }
  shape.blobBytes = end - start;
  shape.blobPayload = end - start - INTSET_HEADER;
  shape.holdBlob(bytes, start);
}

export function readZipmap(input: RdbInput, shape: ValueShape): void {
  const { offset } = input;
  input.string();
  shape.begin('hash', 'zipmap');
  const { elements } = shape;
  const fault = elements.addZipmap(input.block.bytes, input.start, input.end);
  if (fault !== null) input.fail(fault, offset);
  shape.length = elements.count / 2;
  shape.largestElement = elements.longest();
}
