/** Trimming, and what a deletion does about the groups that have not finished with an entry. */
import { type StreamId, streamIdKey } from '../../encodings/stream-id.js';
import type { StreamNode } from './stream-node.js';
import type { StreamValue } from './stream-value.js';

/** Leave the groups' pending entries as they are, drop them too, or spare an entry that a group still needs. */
export type DeletePolicy = 'KEEPREF' | 'DELREF' | 'ACKED';

export interface Trim {
  /** How many entries stay, or the lowest id that stays. */
  readonly keep: { readonly length: number } | { readonly from: StreamId };
  readonly approximate: boolean;
  /** The most entries to remove, or zero for any number. */
  readonly limit: number;
  readonly policy: DeletePolicy;
}

/** Applies the policy to an id that is about to be deleted, and tells whether it may go. */
export function clearForDeletion(stream: StreamValue, id: StreamId, policy: DeletePolicy): boolean {
  if (policy === 'KEEPREF') return true;
  const groups = stream.eachGroup();
  if (policy === 'ACKED') return !groups.some(({ lastId }) => lastId < id) && !stream.references?.has(streamIdKey(id));
  for (const group of groups) {
    const pending = group.find(id);
    if (pending) group.remove(pending);
  }
  return true;
}

/** Returns the number of entries removed. Whole nodes are freed; in the last one entries are only marked. */
export function trim(stream: StreamValue, request: Trim): number {
  const { keep, approximate, limit, policy } = request;
  const before = stream.length;
  const entersNodes = !approximate || (policy !== 'KEEPREF' && stream.runtime.profile.approximateTrimEntersNodes);
  for (let node = stream.nodes.first(); node !== undefined; node = stream.nodeAfter(node)) {
    if ('length' in keep && stream.length <= keep.length) break;
    if (limit > 0 && before - stream.length + node.live > limit) break;
    const whole = 'length' in keep ? stream.length - node.live >= keep.length : node.lastId() < keep.from;
    if (whole && policy === 'KEEPREF') {
      stream.removeNode(node);
      continue;
    }
    if (entersNodes) trimInside(stream, node, request);
    if (!entersNodes || !whole) break;
    if (node.live === 0) stream.removeNode(node);
  }
  if (stream.length < before || stream.length === 0) stream.findFirstId();
  return before - stream.length;
}

function trimInside(stream: StreamValue, node: StreamNode, { keep, policy }: Trim): void {
  for (const entry of node.entries(stream.firstId)) {
    if ('length' in keep ? stream.length <= keep.length : entry.id >= keep.from) return;
    if (!clearForDeletion(stream, entry.id, policy)) continue;
    node.mark(entry);
    stream.length--;
  }
}
