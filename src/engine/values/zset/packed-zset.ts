/**
 * A small sorted set: one pack, in order. A score is an integer entry if it is whole, and text otherwise.
 *
 *     | member | score | member | score | … |
 */
import { formatDouble, strtod } from '../../../encodings/double.js';
import { NONE, type Pack, type PackValue } from '../../../encodings/pack.js';
import { newPack } from '../../../encodings/packs.js';
import type { Meter } from '../../../memory/meter.js';
import { meterPack } from '../../../memory/pack.js';
import type { RdbWriter } from '../../../rdb/writer.js';
import type { Profile } from '../../../target/profile.js';
import type { Runtime } from '../../runtime.js';
import { traceCascade } from '../cascade.js';
import type { IsBefore, Scored, ZsetStore } from './zset-store.js';

/** Only a ziplist keeps the sign of a zero. */
function packedScore(profile: Profile, score: number): PackValue {
  const whole = Number.isSafeInteger(score) && !(profile.pack === 'ziplist' && Object.is(score, -0));
  return whole ? score : formatDouble(score, profile.scoreFormat);
}

export class PackedZset implements ZsetStore {
  constructor(readonly pack: Pack) {}

  /** A pack of members that are in order. */
  static of(profile: Profile, sorted: readonly Scored[]): PackedZset {
    const pack = newPack(profile);
    const entries: PackValue[] = [];
    for (const { member, score } of sorted) entries.push(member, packedScore(profile, score));
    pack.appendAll(entries);
    return new PackedZset(pack);
  }

  get encoding(): string {
    return this.pack.kind;
  }

  get count(): number {
    return this.pack.count >> 1;
  }

  score(member: string): number | undefined {
    const at = this.pack.find(member, 1);
    return at === NONE ? undefined : this.scoreAt(this.pack.after(at));
  }

  rank(member: string): number | undefined {
    return this.pack.find(member, 1) === NONE ? undefined : this.countBefore((other) => other !== member);
  }

  countBefore(isBefore: IsBefore): number {
    const { pack } = this;
    let count = 0;
    for (let at = pack.headerSize; at < pack.end; count++) {
      const scoreAt = pack.after(at);
      if (!isBefore(pack.get(at), this.scoreAt(scoreAt))) break;
      at = pack.after(scoreAt);
    }
    return count;
  }

  slice(start: number, count: number): Scored[] {
    const { pack } = this;
    const found: Scored[] = [];
    for (let at = pack.seek(2 * start); found.length < count; ) {
      const scoreAt = pack.after(at);
      found.push({ member: pack.get(at), score: this.scoreAt(scoreAt) });
      at = pack.after(scoreAt);
    }
    return found;
  }

  add(runtime: Runtime, member: string, score: number): void {
    const { pack } = this;
    const { cascaded } = pack;
    const at = this.placeFor(member, score);
    pack.insert(at, member);
    pack.insert(pack.after(at), packedScore(runtime.profile, score));
    traceCascade(runtime, pack, cascaded);
  }

  rescore(runtime: Runtime, member: string, score: number): void {
    this.remove(runtime, member);
    this.add(runtime, member, score);
  }

  remove(runtime: Runtime, member: string): boolean {
    const at = this.pack.find(member, 1);
    if (at !== NONE) this.cut(runtime, at, 2, false);
    return at !== NONE;
  }

  removeSlice(runtime: Runtime, start: number, count: number, atOnce: boolean): void {
    this.cut(runtime, this.pack.seek(2 * start), 2 * count, atOnce);
  }

  longest(): number {
    return this.pack.longest(1);
  }

  copy(): PackedZset {
    return new PackedZset(this.pack.clone());
  }

  measure(meter: Meter): void {
    const { pack } = this;
    meter.subject = pack;
    meterPack(meter, pack.kind, pack.size, pack.payload(), pack.requested);
  }

  serialize(writer: RdbWriter): void {
    writer.blob(this.pack.bytes());
  }

  private scoreAt(at: number): number {
    const entry = this.pack.entryAt(at);
    if (entry.isInteger) return entry.integer;
    const text = this.pack.get(at);
    return Number(text) || strtod(text);
  }

  /** The offset of the first member that comes after the given one. Scores tend to rise, so it looks from the end. */
  private placeFor(member: string, score: number): number {
    const { pack } = this;
    let place = pack.end;
    for (let scoreAt = pack.last(); scoreAt !== NONE; scoreAt = pack.previous(place)) {
      const other = this.scoreAt(scoreAt);
      if (other < score) break;
      const at = pack.previous(scoreAt);
      if (other === score && pack.get(at) < member) break;
      place = at;
    }
    return place;
  }

  /** Removing a ziplist's entries one by one can widen a prevlen that a single cut would leave alone. */
  private cut(runtime: Runtime, at: number, entries: number, atOnce: boolean): void {
    const { pack } = this;
    const { cascaded } = pack;
    if (atOnce || pack.kind === 'listpack') pack.remove(at, entries);
    else for (let i = 0; i < entries; i++) pack.remove(at);
    traceCascade(runtime, pack, cascaded);
  }
}
