/** What the entries of an expanded hash, set or sorted set point to. */
import type { Elements } from '../elements.js';
import { meterField } from '../hash.js';
import type { KeyType } from '../key-record.js';
import type { Meter } from '../meter.js';
import type { History } from '../shape.js';
import { type ElementForm, elementForm, loadsIntoEmbstr, meterElement, sharesIntegers } from '../string.js';
import { meterExpectedNodes, meterSkiplistMember } from '../zset.js';

/** Members are tallied by their length up to here, since sizing one length is dearer than counting it. */
const TALLIED_LENGTHS = 64;
const tally = new Float64Array(TALLIED_LENGTHS);

function meterMember(meter: Meter, type: KeyType, length: number, form: ElementForm, count: number): void {
  if (type === 'set') meterElement(meter, 'member', length, form, count);
  else if (meter.profile.skiplistEmbedsMember) meterExpectedNodes(meter, length, count);
  else meterSkiplistMember(meter, length, form, count);
}

/** From element `loadedFrom` on, the elements come straight from a dump, and not out of a pack that was converted. */
export function meterMembers(
  meter: Meter,
  type: KeyType,
  elements: Elements,
  history: History,
  loadedFrom: number,
): void {
  const { profile } = meter;
  const { elementsAreObjects, skiplistEmbedsMember } = profile;
  const { count, lengths, integers } = elements;
  const sharing = elementsAreObjects && sharesIntegers(meter.target, history === 'loaded');
  const formAt = (at: number): ElementForm =>
    !elementsAreObjects || (at >= loadedFrom && loadsIntoEmbstr(profile, integers[at]))
      ? 'text'
      : elementForm(integers[at], sharing);
  if (type === 'hash') {
    for (let at = 0; at < count; at += 2)
      meterField(meter, lengths[at], formAt(at), lengths[at + 1], formAt(at + 1), 1);
    return;
  }
  let longest = 0;
  for (let at = 0; at < count; at++) {
    const length = lengths[at];
    if (elementsAreObjects || length >= TALLIED_LENGTHS) {
      meterMember(meter, type, length, formAt(at), 1);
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
