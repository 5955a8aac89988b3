/**
 * A sorted set. One that has outgrown its pack stays a skiplist, however small it gets.
 *
 *     ziplist or listpack ── past zset-max-listpack-entries or -value, or a SORT ──► skiplist
 */
import { PACK_SAFE_BYTES } from '../../../encodings/pack.js';
import { prevlenSize, ziplistStringSize } from '../../../encodings/ziplist.js';
import type { Meter } from '../../../memory/meter.js';
import { RdbType } from '../../../rdb/format.js';
import type { RdbWriter } from '../../../rdb/writer.js';
import type { Profile } from '../../../target/profile.js';
import type { Runtime } from '../../runtime.js';
import type { Value } from '../../value.js';
import { textLength } from '../element-object.js';
import { PackedZset } from './packed-zset.js';
import { SkiplistZset } from './skiplist-zset.js';
import { byScoreThenMember, type Scored, type ZsetStore } from './zset-store.js';

/** Why `count` members, the longest of `length` bytes, are no pack. Null if they can be one. */
function excess({ profile, settings }: Runtime, count: number, length: number): string | null {
  const { zsetMaxEntries, zsetMaxValue } = settings;
  if (count > zsetMaxEntries) return `${count} members are over zset-max-${profile.pack}-entries ${zsetMaxEntries}`;
  return length > zsetMaxValue
    ? `a ${length}-byte member is over zset-max-${profile.pack}-value ${zsetMaxValue}`
    : null;
}

function fitPack(runtime: Runtime, members: readonly Scored[]): boolean {
  let longest = 0;
  let total = 0;
  for (const { member } of members) {
    longest = Math.max(longest, runtime.profile.elementsAreObjects ? textLength(member) : member.length);
    total += member.length;
  }
  return total <= PACK_SAFE_BYTES && excess(runtime, members.length, longest) === null;
}

export class ZsetValue implements Value {
  /** Commands read, rescore and remove through the store. Whatever adds goes through this class. */
  constructor(public store: ZsetStore) {}

  /** An empty sorted set that expects `count` members, one of them of `length` bytes. */
  static for(runtime: Runtime, count: number, length: number): ZsetValue {
    if (excess(runtime, count, length) === null) return new ZsetValue(PackedZset.of(runtime.profile, []));
    return new ZsetValue(new SkiplistZset(runtime, runtime.profile.presizesConvertedZset ? count : 0));
  }

  /** A value that is made whole, from distinct members: a pack if they fit in one, else what `expanded` builds. */
  static of(runtime: Runtime, members: readonly Scored[], expanded: () => SkiplistZset): ZsetValue {
    if (!fitPack(runtime, members)) return new ZsetValue(expanded());
    return new ZsetValue(PackedZset.of(runtime.profile, [...members].sort(byScoreThenMember)));
  }

  /**
   * The pack that adding `members` one by one to nothing would end in, made in one step. Null if they would not stay a
   * pack, or if the way there could show: a repeated member, or one so long that it widens a ziplist's prevlen.
   */
  static packedAtOnce(runtime: Runtime, members: readonly Scored[]): ZsetValue | null {
    let longest = 0;
    for (const { member } of members) longest = Math.max(longest, member.length);
    if (excess(runtime, members.length, longest) !== null || prevlenSize(1 + ziplistStringSize(longest)) > 1)
      return null;
    const distinct = new Set<string>();
    for (const { member } of members) distinct.add(member);
    if (distinct.size < members.length) return null;
    return new ZsetValue(PackedZset.of(runtime.profile, [...members].sort(byScoreThenMember)));
  }

  get type(): 'zset' {
    return 'zset';
  }

  get encoding(): string {
    return this.store.encoding;
  }

  get length(): number {
    return this.store.count;
  }

  /** Every member, in order. */
  members(): Scored[] {
    return this.store.slice(0, this.length);
  }

  /** Converts a pack at once if it could not hold `count` members, one of them of `length` bytes. */
  prepareFor(runtime: Runtime, count: number, length: number): void {
    const cause = this.store instanceof PackedZset ? excess(runtime, count, length) : null;
    if (cause !== null) this.expand(runtime, count, cause);
  }

  /** Adds a member that `store.score` has just found missing. */
  add(runtime: Runtime, member: string, score: number): void {
    const { store } = this;
    if (!(store instanceof PackedZset)) {
      store.add(runtime, member, score);
      return;
    }
    const count = store.count + 1;
    const tooLarge = store.pack.size + member.length > PACK_SAFE_BYTES;
    const cause = tooLarge ? 'the pack would be over 1 GiB' : excess(runtime, count, member.length);
    if (cause === null || runtime.profile.zsetConvertsAfterAdding) {
      store.add(runtime, member, score);
      if (cause !== null) this.expand(runtime, count, cause);
      return;
    }
    this.expand(runtime, count, cause);
    // The server starts again and looks for the member in the new table, which takes a step of any rehash.
    this.store.score(member);
    this.store.add(runtime, member, score);
  }

  /** Makes a pack a skiplist, with room for `capacity` members on releases that plan ahead. */
  expand(runtime: Runtime, capacity: number, cause: string): void {
    if (!(this.store instanceof PackedZset)) return;
    const { tracer, profile } = runtime;
    const expanded = new SkiplistZset(runtime, profile.presizesConvertedZset ? capacity : 0);
    expanded.putAll(runtime, this.members(), 'pack');
    tracer?.note('conversion', `${this.encoding} → skiplist: ${cause}`, tracer.sizeOf(expanded) - tracer.sizeOf(this));
    this.store = expanded;
  }

  largestElement(): number {
    return this.store.longest();
  }

  copy(runtime: Runtime): ZsetValue {
    return new ZsetValue(this.store.copy(runtime));
  }

  measure(meter: Meter): void {
    this.store.measure(meter);
  }

  rdbType(profile: Profile): number {
    if (this.store instanceof SkiplistZset) return profile.savesBinaryScores ? RdbType.ZSET_2 : RdbType.ZSET;
    return profile.pack === 'ziplist' ? RdbType.ZSET_ZIPLIST : RdbType.ZSET_LISTPACK;
  }

  serialize(writer: RdbWriter): void {
    this.store.serialize(writer);
  }
}
