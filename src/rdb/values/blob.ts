/** Reads a hash, set or sorted set that is stored as one string into its shape. */
import { decimalLength } from '../../encodings/integer.js';
import { INTSET_HEADER, intsetHeaderFault, intsetLengthAt, intsetMemberAt } from '../../encodings/intset.js';
import { type PackKind, PackSurvey } from '../../encodings/pack-survey.js';
import type { ValueShape } from '../../memory/shape.js';
import type { RdbInput } from '../input.js';

const survey = new PackSurvey();

/** Loads the next string and checks that it is a pack. The result is overwritten by the next call. */
export function surveyPack(input: RdbInput, kind: PackKind, scored: boolean): PackSurvey {
  const { offset } = input;
  input.string();
  const fault = survey.walk(kind, input.block.bytes, input.start, input.end, scored);
  if (fault !== null) input.fail(fault, offset);
  return survey;
}

export function readPack(input: RdbInput, type: 'hash' | 'set' | 'zset', kind: PackKind, shape: ValueShape): void {
  const { entries, payload, longest } = surveyPack(input, kind, type === 'zset');
  if (type !== 'set' && entries % 2 === 1) input.fail(`the ${kind} of a ${type} has an odd number of entries`);
  shape.begin(type, kind);
  shape.length = type === 'set' ? entries : entries / 2;
  shape.largestElement = longest;
  shape.holdBlob(input.block.bytes, input.start, input.end - input.start, payload);
}

function memberLength(bytes: Buffer, start: number, index: number): number {
  const member = intsetMemberAt(bytes, start, index);
  return typeof member === 'number' ? decimalLength(member) : String(member).length;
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
  if (length > 0)
    shape.largestElement = Math.max(memberLength(bytes, start, 0), memberLength(bytes, start, length - 1));
  shape.holdBlob(bytes, start, end - start, end - start - INTSET_HEADER);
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
