/** What a server has answered about one key. */
import { KEY_TYPES, type KeyType } from '../../memory/key-record.js';
import type { Profile } from '../../target/profile.js';
import { type Excerpt, payloadOfExcerpt } from './excerpt.js';
import { type Setback, setbackOf } from './inquiry.js';
import { type Answer, Refusal } from './wire.js';

/** What is known of a key after TYPE and a quick MEMORY USAGE. */
export interface Glance {
  /** The name, as latin1. */
  readonly key: string;
  /** As TYPE names it. */
  readonly typeName: string;
  readonly usage: number | null;
}

/** The answers about one key. Whatever the server would not tell is null. */
export interface Finding {
  readonly glance: Glance;
  readonly type: KeyType;
  usage: number | null;
  encoding: string | null;
  access: number | null;
  /** As the expiry question was answered. */
  expiry: Answer;
  length: number | null;
  /** A DUMP payload as latin1, or what was read in its place. */
  value: string | Excerpt | null;
}

const COMPACT_ENCODINGS: ReadonlySet<string | null> = new Set(['ziplist', 'listpack', 'listpackex', 'intset']);

export const isCompact = (encoding: string | null): boolean => COMPACT_ENCODINGS.has(encoding);

/** Lists and streams are made of packs, which MEMORY USAGE and DUMP take whole. */
export const isMadeOfPacks = (type: KeyType): boolean => type === 'list' || type === 'stream';

export const keyTypeOf = (typeName: string): KeyType => KEY_TYPES.find((type) => type === typeName) ?? 'module';

export const numberOr = (answer: Answer): number | null => (typeof answer === 'number' ? answer : null);

export function glanceOf(key: string, type: Answer, usage: Answer): Glance | Setback {
  if (type instanceof Refusal) return setbackOf(type);
  return type === 'none' ? 'vanished' : { key, typeName: type as string, usage: numberOr(usage) };
}

export const hasAllBytes = ({ value }: Finding): boolean =>
  value !== null && (typeof value === 'string' || value.read === value.length);

/** Whether the sizes of all the value's parts are known. Those of a string follow from its length. */
export const wasReadWhole = (finding: Finding): boolean =>
  finding.type === 'string' ? finding.value !== null : hasAllBytes(finding);

/** As much of the value as was read, as DUMP gives it. */
export function payloadOf({ value }: Finding, profile: Profile): Buffer | null {
  if (value === null) return null;
  return typeof value === 'string' ? Buffer.from(value, 'latin1') : payloadOfExcerpt(value, profile);
}
