/** Why a string is an `int`, an `embstr` or `raw`, and why a HyperLogLog is sparse or dense. */
import { formatCount, plural } from '../../base/figures.js';
import { densified, HIGHEST_SPARSE_RANK, HLL_DENSE_BYTES, isDense } from '../../encodings/hyperloglog.js';
import { Sds } from '../../engine/values/sds.js';
import { StringValue } from '../../engine/values/string.js';
import { staysEmbedded } from '../../memory/key.js';
import { SHARED_INTEGERS } from '../../memory/string.js';
import { isHyperLogLogValue } from '../formats/element.js';
import type { Reasons } from '../inspection.js';
import type { Case } from './case.js';

const EDITS = 'APPEND, SETRANGE or SETBIT';

/** The longest value that is embedded under this key, or -1 if its name leaves no room. */
function longestEmbedded({ engine: { profile }, key, stored }: Case): number {
  let length = profile.embstrLimit;
  while (length >= 0 && !staysEmbedded(profile, key.length, length, stored.expiresAt !== null)) length--;
  return length;
}

function embeddingRule(subject: Case, longest: number): string {
  const { profile } = subject.engine;
  if (longest === profile.embstrLimit) return `the embstr limit of ${longest} bytes`;
  const beside = subject.stored.expiresAt !== null && profile.kvobjLimitCountsExpiry ? 'name and expiry' : 'name';
  return `the ${plural(Math.max(0, longest), 'byte')} that a ${profile.kvobjEmbedLimit}-byte key object has left beside this ${beside}`;
}

function integerReasons(subject: Case, value: StringValue): Reasons {
  const why =
    value.form === 'shared'
      ? `The value is an integer from 0 to ${formatCount(SHARED_INTEGERS - 1)}, so the key points to an object that all keys share.`
      : 'The value spells a 64-bit integer, so the object holds the number in place of a pointer.';
  return { why, next: `${EDITS} would make it raw.`, limits: [], alternatives: [subject.expanded()] };
}

function embeddedReasons(subject: Case, { length }: StringValue): Reasons {
  const longest = Math.max(length, longestEmbedded(subject));
  const longer = StringValue.ofText(subject.engine, 'x'.repeat(longest + 1));
  return {
    why: `Its length of ${length} is within ${embeddingRule(subject, longest)}, so object and string are one allocation.`,
    next: `A value ${plural(longest + 1 - length, 'byte')} longer would be raw, and so would this one after ${EDITS}.`,
    limits: [{ setting: 'embstr limit (fixed)', limit: longest, used: length, of: 'bytes' }],
    alternatives: [subject.holding(longer, `At ${plural(longest + 1, 'byte')}`)],
  };
}

function rawReasons(subject: Case, value: StringValue): Reasons {
  const { length } = subject;
  const longest = longestEmbedded(subject);
  const why =
    length > longest
      ? `Its ${plural(length, 'byte')} are over ${embeddingRule(subject, longest)}, so the string is an allocation of its own.`
      : `It is short enough to embed, but a string that a command such as ${EDITS} has made or edited stays raw.`;
  const spare = value.content instanceof Sds ? value.content.capacity - value.length : 0;
  const next =
    spare > 0
      ? `It has room for ${plural(spare, 'more byte')}. Past that, it takes twice what it needs, or from 1 MiB on 1 MiB more.`
      : null;
  return { why, next, limits: [], alternatives: length > longest ? [] : subject.rewritten() };
}

function hyperLogLogReasons(subject: Case, value: StringValue): Reasons {
  const limit = subject.setting('hllSparseMaxBytes');
  const start = 'A HyperLogLog is a raw string, since it is edited in place.';
  if (isDense(value.bytes())) {
    const cause = `its runs outgrew ${limit}, a rank passed ${HIGHEST_SPARSE_RANK}, or a merge made it so`;
    const next = `It stays at ${plural(HLL_DENSE_BYTES, 'byte')}, whatever is added.`;
    return { why: `${start} It is dense: ${cause}.`, next, limits: [], alternatives: [] };
  }
  const dense = densified(value.bytes());
  const room = Math.max(0, subject.engine.settings.hllSparseMaxBytes - value.length);
  return {
    why: `${start} It is sparse: it holds runs of equal registers for as long as they fit ${limit}.`,
    next: `After ${plural(room, 'more byte')} of runs it becomes dense for good.`,
    limits: [subject.limit('hllSparseMaxBytes', value.length, 'bytes')],
    alternatives: dense ? [subject.holding(StringValue.raw(subject.engine, dense), 'Once dense')] : [],
  };
}

export function stringReasons(subject: Case, value: StringValue): Reasons {
  if (value.encoding === 'int') return integerReasons(subject, value);
  if (value.encoding === 'embstr') return embeddedReasons(subject, value);
  return isHyperLogLogValue(value) ? hyperLogLogReasons(subject, value) : rawReasons(subject, value);
}
