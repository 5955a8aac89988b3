/** The size of a ziplist or listpack while entries are appended to it, without its bytes. */
import { formatDouble } from '../../encodings/double.js';
import { LISTPACK_EMPTY, listpackIntegerSize, listpackStringSize } from '../../encodings/listpack.js';
import { PACK_SAFE_BYTES, packedForm, packPayload } from '../../encodings/pack.js';
import { packHeaderBytes } from '../../encodings/pack-survey.js';
import { prevlenSize, ZIPLIST_EMPTY, ziplistIntegerSize, ziplistStringSize } from '../../encodings/ziplist.js';
import type { Profile } from '../../target/profile.js';
import type { Meter } from '../meter.js';
import { meterPack } from '../pack.js';
import type { History, ValueShape } from '../shape.js';

/** Every release writes a whole score of this size as an integer. */
const PLAIN_SCORE = 2 ** 52 - 1;

export class PackForecast {
  size = 0;
  entries = 0;
  private profile!: Profile;
  private previous = 0;

  begin(profile: Profile): this {
    this.profile = profile;
    this.size = profile.pack === 'listpack' ? LISTPACK_EMPTY : ZIPLIST_EMPTY;
    this.entries = this.previous = 0;
    return this;
  }

  get payload(): number {
    return packPayload(this.size, packHeaderBytes(this.profile.pack), this.entries);
  }

  /** Appends an element of `length` bytes, which is stored as `integer` unless that is NaN. */
  add(length: number, integer: number): void {
    const isText = Number.isNaN(integer);
    if (this.profile.pack === 'listpack') {
      this.size += isText ? listpackStringSize(length, this.profile) : listpackIntegerSize(integer);
    } else {
      const body = isText ? ziplistStringSize(length) : ziplistIntegerSize(integer);
      this.previous = prevlenSize(this.previous) + body;
      this.size += this.previous;
    }
    this.entries++;
  }

  addScore(score: number): void {
    if (Number.isInteger(score) && Math.abs(score) < PLAIN_SCORE && !Object.is(score, -0)) {
      this.add(0, score);
      return;
    }
    const text = formatDouble(score, this.profile.scoreFormat);
    const packed = packedForm(text);
    this.add(text.length, typeof packed === 'string' ? Number.NaN : Number(packed));
  }
}

const forecast = new PackForecast();

/** Whether the target is given the value's stored blob. One that is too old for the format has it written afresh. */
export function loadsBlob(profile: Profile, shape: ValueShape, history: History): boolean {
  return history === 'loaded' && (shape.stored === 'ziplist' || shape.stored === profile.pack);
}

function keepsBlob(profile: Profile, shape: ValueShape, history: History): boolean {
  if (shape.stored !== profile.pack) return false;
  return history === 'loaded' || shape.type !== 'zset' || shape.scoreFormat === profile.scoreFormat;
}

/**
 * Lists the value as one pack of the target's kind, in at least `reserved` bytes. Returns false, and lists nothing, if
 * that would be more than a server packs.
 */
export function meterPacked(meter: Meter, shape: ValueShape, history: History, reserved = 0): boolean {
  const { profile } = meter;
  if (keepsBlob(profile, shape, history)) meterPack(meter, profile.pack, shape.blobBytes, shape.blobPayload);
  else {
    const { count, lengths, integers, scores, scoreLengths } = shape.elements;
    // A load that rewrites a ziplist as a listpack copies the text of each score.
    const copiesScores = loadsBlob(profile, shape, history);
    forecast.begin(profile);
    for (let index = 0; index < count; index++) {
      forecast.add(lengths[index], integers[index]);
      if (shape.type !== 'zset') continue;
      if (copiesScores) forecast.add(scoreLengths[index], scoreLengths[index] > 0 ? Number.NaN : scores[index]);
      else forecast.addScore(scores[index]);
    }
    if (forecast.size > PACK_SAFE_BYTES) return false;
    meterPack(meter, profile.pack, forecast.size, forecast.payload, Math.max(forecast.size, reserved));
  }
  meter.encoding = profile.pack;
  return true;
}
