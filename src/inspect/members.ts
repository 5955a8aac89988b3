/** What a format can say of one field, apart from its place and its width. */
import { printable, quote } from '../base/text.js';
import type { FieldValue, Role } from './inspection.js';

export interface Member {
  readonly role: Role;
  readonly about: string;
  readonly value: FieldValue;
  /** The bytes as a little-endian integer, or null if they cannot be known. */
  readonly raw: bigint | null;
  readonly chance?: true;
}

type Integer = number | bigint;

/** The bytes of an element that are shown where it only names something. */
const LONGEST_LABEL = 24;

export const shownInteger = (value: Integer): FieldValue =>
  Number.isSafeInteger(Number(value)) ? Number(value) : String(value);

export function integer(role: Role, value: Integer, about: string, shown: FieldValue = shownInteger(value)): Member {
  return { role, about, value: shown, raw: BigInt(value) };
}

export const size = (value: Integer, about: string): Member => integer('size', value, about);
export const state = (value: Integer, about: string): Member => integer('state', value, about);
export const tag = (value: Integer, name: string, about: string): Member => integer('tag', value, about, name);
export const flag = (set: boolean, about: string): Member => integer('tag', Number(set), about);
export const unknown = (role: Role, about: string): Member => ({ role, about, value: null, raw: null });

/** Only a null pointer has bytes that can be known. */
export function pointer(to: string | null, about: string): Member {
  return to === null ? integer('pointer', 0, about, 'NULL') : { role: 'pointer', about, value: `→ ${to}`, raw: null };
}

export function double(value: number, about: string): Member {
  const [raw] = new BigUint64Array(Float64Array.of(value).buffer);
  return { role: 'data', about, value: Number.isFinite(value) ? value : value > 0 ? 'inf' : '-inf', raw };
}

/** Marks a member as one outcome of a hash seed or of a skiplist's dice. */
export const byChance = (member: Member, applies = true): Member => (applies ? { ...member, chance: true } : member);

export const RUNNING_TOTAL: Member = unknown('state', "the server's running total of bytes");

/** The start of an element, in quotes. It has one character for each byte. */
export function label(element: string): string {
  const start = quote(Buffer.from(element.slice(0, 2 * LONGEST_LABEL), 'latin1'), LONGEST_LABEL);
  return printable(start.replace(/ \(\d+ bytes\)$/, ''));
}
