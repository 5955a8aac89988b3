/** Redis 3 holds each element of an expanded collection as a whole object. How depends on where it came from. */
import { type ElementForm, elementForm, loadsIntoEmbstr, sharesIntegers } from '../../memory/string.js';
import { parseInt64 } from '../arguments.js';
import type { Database } from '../database.js';
import type { Runtime } from '../runtime.js';
import type { Value } from '../value.js';

/** An element is made from a client's argument, from a pack's entry, or by a load. */
export type ElementOrigin = 'argument' | 'pack' | 'load';

/**
 * An integer that arrives as text keeps its `embstr`, unless a shared object can replace it. One that arrives as a
 * number needs only a header, and points to a shared object even under an eviction policy.
 */
export function formOfElement({ profile, target, loading }: Runtime, text: string, origin: ElementOrigin): ElementForm {
  if (!profile.elementsAreObjects) return 'text';
  const integer = Number(parseInt64(text) ?? Number.NaN);
  const asText = origin === 'argument' || (origin === 'load' && loadsIntoEmbstr(profile, integer));
  const form = elementForm(integer, !asText || sharesIntegers(target, false));
  // The arguments of an append-only file are never `embstr`, so there is nothing to keep.
  const keepsText = asText && !(loading && origin === 'argument');
  return keepsText && form === 'integer' ? 'text' : form;
}

/** Whether `value` is still stored under `key`. It takes no rehash step, and no TTL counts. */
export function isStored(db: Database, key: string, value: Value): boolean {
  return [...db.keys.tables.values()].some((keys) => keys.peek(key)?.value.value === value);
}

/** The length that the server holds against a limit when it has an integer as a number: none. */
export const textLength = (element: string): number => (parseInt64(element) === null ? element.length : 0);
