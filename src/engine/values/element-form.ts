/** Which object an element of an expanded hash or set becomes, on the releases where elements are objects. */
import { packedForm } from '../../encodings/pack.js';
import { type ElementForm, elementForm, loadsIntoEmbstr, sharesIntegers } from '../../memory/string.js';
import type { Target } from '../../target/target.js';

/** A client's argument, a number (out of a pack, an intset or an increment), or a string of a dump. */
export type Origin = 'argument' | 'number' | 'dump';

/** The element as an integer for sizing, or NaN. */
export function integerOf(element: string): number {
  const packed = packedForm(element);
  return typeof packed === 'string' ? Number.NaN : Number(packed);
}

export function formOf(target: Target, element: string, origin: Origin): ElementForm {
  if (!target.profile.elementsAreObjects) return 'text';
  const integer = integerOf(element);
  if (origin === 'dump' && loadsIntoEmbstr(target.profile, integer)) return 'text';
  if (origin !== 'argument') return elementForm(integer, true);
  // An argument that is not exchanged for a shared object stays in the `embstr` that it came in.
  return elementForm(integer, sharesIntegers(target, false)) === 'shared' ? 'shared' : 'text';
}
