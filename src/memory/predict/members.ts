/** What the entries of an expanded hash, set or sorted set point to. */
import type { Elements } from '../elements.js';
import { meterField } from '../hash.js';
import type { KeyType } from '../key-record.js';
import type { Meter } from '../meter.js';
import type { History } from '../shape.js';
import { type ElementForm, elementForm, meterElement, sharesIntegers } from '../string.js';
import { meterExpectedNodes, meterSkiplistMember } from '../zset.js';

/** Members are tallied by their length up to here, since sizing one length is dearer than counting it. */
const TALLIED_LENGTHS = 64;
const tally = new Float64Array(TALLIED_LENGTHS);

function meterMember(meter: Meter, type: KeyType, length: number, form: ElementForm, count: number): void {
  if (type === 'set') meterElement(meter, 'member', length, form, count);
  else if (meter.profile.skiplistEmbedsMember) meterExpectedNodes(meter, length, count);
  else meterSkiplistMember(meter, length, form, count);
}

function meterFields(meter: Meter, { count, lengths, integers }: Elements, sharing: boolean): void {
  for (let at = 0; at < count; at += 2) {
    const fieldForm = elementForm(integers[at], sharing);
    meterField(meter, lengths[at], fieldForm, lengths[at + 1], elementForm(integers[at + 1], sharing), 1);
  }
}

export function meterMembers(meter: Meter, type: KeyType, elements: Elements, history: History): void {
  const { elementsAreObjects, skiplistEmbedsMember } = meter.profile;
  const sharing = elementsAreObjects && sharesIntegers(meter.target, history === 'loaded');
  if (type === 'hash') {
    meterFields(meter, elements, sharing);
    return;
  }
  const { count, lengths, integers } = elements;
  let longest = 0;
  for (let at = 0; at < count; at++) {
    const length = lengths[at];
    if (elementsAreObjects || length >= TALLIED_LENGTHS) {
      meterMember(meter, type, length, elementForm(integers[at], sharing), 1);
    } else {
      tally[length]++;
      longest = Math.max(longest, length);
    }
  }
  for (let length = 0; length <= longest; length++) {
    if (tally[length] > 0) meterMember(meter, type, length, 'text', tally[length]);
    tally[length] = 0;
  }
  if (type === 'zset' && !skiplistEmbedsMember) meterExpectedNodes(meter, 0, count);
}
