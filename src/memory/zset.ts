/**
 * An expanded sorted set, besides its table: a skiplist whose nodes have one more level with a chance of one in four.
 *
 *     zset ─► zskiplist ─► header node with every level ─► | member | score | backward | (forward, span) × levels |
 */
import { sdsHeaderFor } from '../encodings/sds.js';
import type { Meter } from './meter.js';
import { type ElementForm, meterElement, POINTER_BYTES } from './string.js';

const ZSET_BYTES = 2 * POINTER_BYTES;
export const SKIPLIST_LEVEL_BYTES = 2 * POINTER_BYTES;
const SCORE_BYTES = 8;
const NEXT_LEVEL_CHANCE = 0.25;
/** Taller nodes add less than a thousandth of a byte to an expected size. */
const LIKELY_LEVELS = 10;

export function meterSkiplistFrame(meter: Meter): void {
  const { profile, usage } = meter;
  meter.allocate('zset', ZSET_BYTES, 0, 0, 1);
  meter.reported += ZSET_BYTES;
  const fields = profile.skiplistNodeBytes - (profile.skiplistNodeBytes % POINTER_BYTES);
  const headerBytes = fields + profile.skiplistLevels * SKIPLIST_LEVEL_BYTES;
  if (profile.skiplistBytes === 0) {
    meter.allocate('zskiplist', headerBytes, 0, 0, 1);
    meter.reported += headerBytes;
    return;
  }
  const list = meter.allocate('zskiplist', profile.skiplistBytes, 0, 0, 1);
  const header = meter.allocate('header node', headerBytes, 0, 0, 1);
  if (usage.zsetFrame) meter.reported += (usage.roundsStructs ? list : profile.skiplistBytes) + header;
}

/** Lists nodes of the given height. Where a node embeds its member, `member` is that member's length. */
export function meterSkiplistNode(meter: Meter, levels: number, member: number, count: number): void {
  const { profile } = meter;
  const embedded = profile.skiplistEmbedsMember ? sdsHeaderFor(profile.sdsHeader, member) + member + 1 : 0;
  const requested = profile.skiplistNodeBytes + levels * SKIPLIST_LEVEL_BYTES + embedded;
  meter.sampled += meter.allocate('node', requested, SCORE_BYTES + (embedded > 0 ? member : 0), 0, count) * count;
  meter.exact = false;
}

/** Lists `count` nodes at their expected heights. */
export function meterExpectedNodes(meter: Meter, member: number, count: number): void {
  let left = count;
  for (let levels = 1; levels < LIKELY_LEVELS; levels++) {
    meterSkiplistNode(meter, levels, member, left * (1 - NEXT_LEVEL_CHANCE));
    left *= NEXT_LEVEL_CHANCE;
  }
  meterSkiplistNode(meter, LIKELY_LEVELS, member, left);
}

/** Lists members, unless their nodes embed them. */
export function meterSkiplistMember(meter: Meter, member: number, form: ElementForm, count: number): void {
  if (!meter.profile.skiplistEmbedsMember) meterElement(meter, 'member', member, form, count);
}
