/** Reports a ziplist's prevlen cascade, the one way in which editing an entry resizes those behind it. */
import type { Pack } from '../../encodings/pack.js';
import type { Runtime } from '../runtime.js';

/** A prevlen grows from 1 byte to 5. */
const WIDENING = 4;

/** Call it after an edit, with what `pack.cascaded` was before. */
export function traceCascade({ tracer, target }: Runtime, pack: Pack, cascadedBefore: number): void {
  if (tracer === null || pack.cascaded === cascadedBefore) return;
  const entries = pack.cascaded - cascadedBefore;
  const { allocator } = target;
  tracer.note(
    'prevlen-cascade',
    `an entry reached 254 bytes, and ${entries} more behind it widened their prevlen from 1 byte to 5`,
    allocator.usable(pack.size) - allocator.usable(pack.size - WIDENING * entries),
  );
}
