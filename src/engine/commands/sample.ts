/** The picks of `SRANDMEMBER` and `HRANDFIELD` with a count. */
import { LARGEST_SAMPLE } from '../../base/limits.js';
import { INT64_MAX, rangeArgument } from '../arguments.js';
import { Unimplemented } from '../reply.js';
import type { Runtime } from '../runtime.js';

/** Drawing until enough different elements have come up pays while at most one in this many is wanted. */
const SPARSE_SAMPLE = 3;

export const sampleCount = (text: string): number => rangeArgument(text, -INT64_MAX, INT64_MAX);

/**
 * Up to `count` different elements of `size`, in their own order where `all` is used; a negative count allows repeats.
 * `any` draws one element without listing them all, where the encoding can do that.
 */
export function sample<T>(
  { random }: Runtime,
  count: number,
  size: number,
  all: () => T[],
  any: (() => T) | null,
): T[] {
  if (count < -LARGEST_SAMPLE) throw new Unimplemented(`a reply of more than ${LARGEST_SAMPLE} random elements`);
  if (any !== null && count < 0) return Array.from({ length: -count }, any);
  if (any !== null && count * SPARSE_SAMPLE <= size) {
    const picked = new Set<T>();
    while (picked.size < count) picked.add(any());
    return [...picked];
  }
  const elements = all();
  if (count < 0) return Array.from({ length: -count }, () => elements[random.below(size)]);
  const picked: T[] = [];
  for (const [index, element] of elements.entries())
    if (random.below(size - index) < count - picked.length) picked.push(element);
  return picked;
}
